"""A problem: a box, and objectives whose number can change."""

import copy
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ktdmoea.checks import MAX_OBJECTIVES, MAX_VARIABLES, choose, flag, function_of, whole
from ktdmoea.jit import Array, kernel
from ktdmoea.problems.adapters import Constraints, OneByOne, Pool
from ktdmoea.problems.from_pymoo import Pymoo, variables
from ktdmoea.problems.returned import EvaluationError, as_numbers, batch_advice, require_finite
from ktdmoea.sequences import Objectives, count, parse_objectives, positions


class Problem:
    """A box-bounded problem whose objectives can change.

        def distances(X, n_obj):
            return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(4)[:n_obj]])

        problem = Problem.from_function(distances, lower=[0] * 4, upper=[1] * 4, reference=3, max_obj=4)

    `function(X, n_obj)` gets a row per solution, and returns a column for each of the first n_obj objectives.
    `lower` and `upper` bound the variables, `max_obj` limits n_obj, and `name` is its name in results.
    `integer` is true if the variables take whole numbers only, or has a true flag for each that does.
    `objective_names` lists a name for each objective, for plots and tables (default: f1, f2 and so on).

    `reference` is the reference point of HV, and `ideal` the opposite corner of the box that HV is a
    share of (default: the origin). Each is a number, one number per objective, or a function of n_obj.
    `front(n_obj)` gives points on the true front, for GD, MS and IGD. A metric without its input is left out.

    Objectives are minimised, unless `maximise` is true or has a true flag for them. Populations, `reference`,
    `ideal` and `front` are always in the function's own signs. With `vectorised=False`, the function takes
    one solution at a time.

    `constraints` takes what the objectives take, and gives a value or a row of values for each solution.
    A solution is feasible if they are all at most 0. Only an infeasible one may have values that are not finite.
    """

    code = 0  # a benchmark's number in the compiled dispatcher; 0 for all other problems
    pooled = False  # whether a stage may pick any subset of the objectives
    _as_built: Any = None
    constraints: Constraints | None = None
    constrained = False  # by `constraints`, or by those of a pymoo problem
    timed = False  # whether it is a pymoo problem that depends on time
    objective_names: tuple[str, ...] = ()

    def __init__(
        self,
        function: Callable[[Array, Any], Any],
        lower: Any,
        upper: Any,
        *,
        name: str = "custom",
        max_obj: int = MAX_OBJECTIVES,
        reference: Any = None,
        ideal: Any = None,
        front: Callable[[Any], Any] | None = None,
        maximise: Any = False,
        integer: Any = False,
        vectorised: bool = True,
        constraints: Any = None,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        function_of("function", function, "X", "n_obj")
        if front is not None:
            function_of("front", front, "n_obj")
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"name must be some text, not {name!r}")
        if not _flag("vectorised", vectorised) and not isinstance(function, Pymoo):  # pymoo loops by itself
            function = Pool(map(OneByOne, function.functions)) if isinstance(function, Pool) else OneByOne(function)
        self.function, self.name = function, name
        self.lower, self.upper, self.integer = _box(lower, upper, integer)
        self.has_integers = bool(self.integer.any())
        self.max_obj = whole("max_obj", max_obj, 2)
        self._reference, self._ideal, self._front = reference, ideal, front
        self.maximise = _flags("maximise", maximise)
        if isinstance(self.maximise, tuple):
            if len(self.maximise) < 2 or self.max_obj not in (len(self.maximise), MAX_OBJECTIVES):
                raise ValueError(f"maximise must have a flag for each objective, but has {len(self.maximise)}")
            self.max_obj = len(self.maximise)
        if constraints:
            self.constraints = Constraints(constraints, vectorised, takes_n_obj=not isinstance(function, Pool))
            self.constrained = True
        if objective_names is not None:
            self.objective_names = _names(objective_names, self.max_obj)

    @staticmethod
    def from_function(function: Callable[[Array, int], Any], lower: Any, upper: Any, **options: Any) -> "Problem":
        """From `function(X, n_obj)`, which returns shape (len(X), n_obj). `help(Problem)` has the options."""
        return Problem(function, lower, upper, **_options(options))

    @staticmethod
    def from_objectives(
        objectives: Iterable[Callable[[Array], Any]], lower: Any, upper: Any, **options: Any
    ) -> "Problem":
        """From functions `f(X)` that each return len(X) values. A stage lists the active ones' positions."""
        pool = Pool(objectives)
        problem = Problem(pool, lower, upper, **_options(options, max_obj=len(pool.functions)))
        problem.pooled = True
        return problem

    @staticmethod
    def from_pymoo(source: Any, **options: Any) -> "Problem":
        """From a pymoo problem, whose objectives form a pool, or a function of n_obj that makes one."""
        adapter = Pymoo(source)
        first = adapter.make(2)
        lower, upper, integer = variables(first)
        defaults = {"name": type(first).__name__} | ({"max_obj": first.n_obj} if adapter.pooled else {})
        problem = Problem(adapter, lower, upper, **_options(options, integer=integer, **defaults))
        if (integer & ~problem.integer).any():
            raise ValueError("integer must be true for each variable that the pymoo problem declares so; leave it out")
        problem.pooled, problem.timed = adapter.pooled, hasattr(first, "tic")
        problem.constrained |= first.has_constraints()
        return problem

    @property
    def n_var(self) -> int:
        return len(self.lower)

    @property
    def built_in(self) -> bool:
        """Whether it is one of ours and unaltered, so that stored results may know it by its name."""
        return self._as_built == self._state()

    def mark_built_in(self) -> "Problem":
        self._as_built = self._state()
        return self

    def _state(self) -> tuple[Any, ...]:
        box = self.lower.tobytes(), self.upper.tobytes(), self.integer.tobytes()
        return self.name, box, self.maximise, self.constrained

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.n_var} variables, up to {self.max_obj} objectives>"

    def check(self, n_obj: Any) -> Objectives:
        """`n_obj`, if the problem allows it."""
        objectives = parse_objectives(n_obj)
        if isinstance(objectives, tuple) and not self.pooled:
            raise ValueError(f"n_obj must be a number for {self.name}; subsets need Problem.from_objectives")
        if max(positions(objectives)) >= self.max_obj:
            remedy = ""
            if self.code:
                remedy = "; raise n_var for more"
            elif self.pooled:
                remedy = ", at positions from 0"
            raise ValueError(f"n_obj is {n_obj}, but {self.name} has at most {self.max_obj} objectives{remedy}")
        if 0 < len(self.objective_names) <= max(positions(objectives)):
            raise ValueError(f"n_obj is {n_obj}, but objective_names has only {len(self.objective_names)} names")
        if isinstance(self.function, Pymoo):
            self.function.make(objectives)
        return objectives

    def evaluate(self, X: Any, n_obj: Any) -> Array:
        """The objectives of the rows of X, which lie within the bounds."""
        objectives, X = self.check(n_obj), self.solutions("X", X)
        return self.assess(X, objectives)[0] if self.constrained else self.compute(X, objectives)

    def violation(self, X: Any, n_obj: Any) -> Array:
        """For each row of X, the sum of its constraints' values above 0. It is 0 if the row is feasible."""
        return self.assess(self.solutions("X", X), self.check(n_obj))[1]

    def solutions(self, name: str, X: Any) -> Array:
        """A copy of X, if its rows are solutions within the bounds. Integer variables take the nearest whole value."""
        try:
            X = np.array(X, dtype=float, order="C", ndmin=2)
        except (TypeError, ValueError):
            raise ValueError(f"{name} must be rows of {self.n_var} numbers") from None
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise ValueError(f"{name} must have shape (rows, {self.n_var}), not {X.shape}")
        slack = 1e-9 * (self.upper - self.lower)
        inside = ((self.lower - slack <= X) & (self.upper + slack >= X)).all(axis=1)
        if not inside.all():
            bounds = "whole bounds" if self.has_integers else "bounds"
            raise ValueError(f"{name} must lie within the {bounds} of {self.name}, unlike {X[~inside][0].tolist()}")
        return np.rint(X, out=X, where=self.integer).clip(self.lower, self.upper)

    def designs(self, X: Array) -> Array:
        """The designs that an algorithm's real-valued X stands for: what is scored, and what users get.

        An integer variable's range is cut into equal parts, one for each whole value, and each value lies in its own
        part. Rounding would give the bounds half a part. Without integer variables, X itself is returned.
        """
        if not self.has_integers:
            return X
        X = np.array(X, dtype=float, order="C")
        _make_whole(X.reshape(-1, self.n_var), self.lower, self.upper, self.integer)
        return X

    def signs(self, objectives: Objectives) -> Array:
        """The factors, 1 or -1, that turn the active objectives into ones to minimise, and back."""
        maximised = np.broadcast_to(self.maximise, self.max_obj)[positions(objectives)]
        return np.where(maximised, -1.0, 1.0)

    def names_of(self, objectives: Objectives) -> list[str]:
        """The names of the active objectives."""
        return [self.objective_names[j] if self.objective_names else f"f{j + 1}" for j in positions(objectives)]

    def compute(self, X: Array, objectives: Objectives) -> Array:
        """`evaluate` for the algorithms: it trusts its arguments, and checks what the function returns."""
        X = self.designs(X)
        return require_finite(self._call(X, objectives), X, self.name)

    def assess(self, X: Array, objectives: Objectives) -> tuple[Array, Array]:
        """`compute`, and each solution's violation. What one constraint rules out needs no other value."""
        return self.assess_fully(X, objectives)[:2]

    def assess_fully(self, X: Array, objectives: Objectives) -> tuple[Array, Array, Any]:
        """`assess`, and the row that `constraints` gives for each solution."""
        X = self.designs(X)
        if isinstance(self.function, Pymoo):
            F, G = self.function.with_constraints(X, objectives)
        elif len(X) > 1 and self.constraints and not self.constraints.vectorised:  # one simulation may serve both
            rows, violations, owns = zip(*(self.assess_fully(x[None], objectives) for x in X), strict=True)
            return np.vstack(rows), np.concatenate(violations), [own[0] for own in owns]
        else:
            F, G = self._call(X, objectives), np.empty((len(X), 0))
        own = self.constraints(X, objectives) if self.constraints else G[:, :0]
        G = np.hstack([G, own])
        violation = np.nansum(G.clip(min=0), axis=1)
        feasible = violation == 0
        require_finite(F[feasible], X[feasible], self.name)
        require_finite(G[feasible].clip(min=0), X[feasible], f"the constraints of {self.name}")
        return F, violation, own

    def _call(self, X: Array, objectives: Objectives) -> Array:
        try:
            returned = self.function(X.copy(), objectives)
        except (TypeError, ValueError, IndexError) as error:
            first = self.function.functions[0] if isinstance(self.function, Pool) else self.function
            if not isinstance(error, EvaluationError) and not isinstance(first, OneByOne | Pymoo):
                error.add_note(f"{self.name} was given X of shape {X.shape}; {batch_advice(X)}")
            raise
        return as_numbers(returned, X, (len(X), count(objectives)), self.name)

    def front(self, n_obj: Any) -> Array | None:
        """Points on the true front, or None if it is unknown."""
        objectives = self.check(n_obj)
        if self._front is None:
            return None
        front = np.array(self._front(objectives), dtype=float, order="C", ndmin=2)
        if front.shape[1:] != (count(objectives),) or not len(front) or not np.isfinite(front).all():
            raise ValueError(f"front({n_obj}) must return finite rows of {count(objectives)} values")
        return front

    def reference(self, n_obj: Any) -> Array | None:
        """The reference point of HV, or None if there is none."""
        return _point("reference", self._reference, self.check(n_obj))

    def ideal(self, n_obj: Any) -> Array | None:
        """The corner opposite the reference point, or None for the origin."""
        return _point("ideal", self._ideal, self.check(n_obj))

    def with_reference(self, reference: Any, ideal: Any = None) -> "Problem":
        """The same problem, scored against another reference point."""
        other = copy.copy(self)
        other._as_built = None
        other._reference, other._ideal = reference, self._ideal if ideal is None else ideal
        return other


@kernel
def _make_whole(X: Array, lower: Array, upper: Array, integer: Array) -> None:
    """floor(x + its share of the range), with the fractions added apart so that a large whole x stays itself."""
    for x in X:
        for k in range(len(x)):
            if integer[k]:
                below, share = np.floor(x[k]), (x[k] - lower[k]) / max(upper[k] - lower[k], 1.0)
                x[k] = min(max(below + np.floor(x[k] - below + share), lower[k]), upper[k])


def _options(given: dict[str, Any], **defaults: Any) -> dict[str, Any]:
    known = Problem.__init__.__kwdefaults__ or {}  # its keyword-only arguments
    aliases = {"ref": "reference", "maximize": "maximise", "vectorized": "vectorised", "names": "objective_names"}
    return defaults | {choose("option", key, known, aliases): value for key, value in given.items()}


def _flag(name: str, value: Any) -> bool:
    return bool(value) if isinstance(value, np.bool_) else flag(name, value)


def _flags(name: str, given: Any) -> bool | tuple[bool, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        return _flag(name, given)
    return tuple(_flag(f"each flag of {name}", each) for each in given)


def _names(given: Any, max_obj: int) -> tuple[str, ...]:
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str | set) else ()
    if len(names) < 2 or not all(isinstance(name, str) and name.strip() for name in names):
        raise ValueError(f"objective_names must be a list with some text for each objective, not {given!r}")
    if max_obj not in (len(names), MAX_OBJECTIVES):
        raise ValueError(f"objective_names has {len(names)} names, but the problem has {max_obj} objectives")
    for name in names:
        if names.count(name) > 1 or re.fullmatch(r"x\d+|violation", name):
            raise ValueError(f"objective_names must differ from each other, x1, x2, ... and violation, unlike {name!r}")
    return names


def _box(lower: Any, upper: Any, integer: Any) -> tuple[Array, Array, Array]:
    """The bounds, which are whole for an integer variable, and each variable's flag."""
    try:
        low, high = (np.array(bound) for bound in np.broadcast_arrays(*(np.asarray(b, float) for b in (lower, upper))))
    except (TypeError, ValueError):
        raise ValueError("lower and upper must be lists of numbers of the same length") from None
    if low.ndim != 1:
        raise ValueError("lower or upper must be a flat list with one bound per variable")
    whole("the number of variables", len(low), 1, MAX_VARIABLES)
    flags = _flags("integer", integer)
    if isinstance(flags, tuple) and len(flags) != len(low):
        raise ValueError(f"integer must have a flag for each of the {len(low)} variables, but has {len(flags)}")
    integer = np.full(len(low), flags)
    for k, (a, b) in enumerate(zip(low.tolist(), high.tolist(), strict=True)):
        if not np.isfinite(4 * (abs(a) + abs(b))):
            raise ValueError(f"lower and upper bounds must be finite; variable {k} has [{a}, {b}]")
        if a > b:
            raise ValueError(f"the bounds of variable {k} are reversed: lower {a} is above upper {b}")
        if integer[k] and np.ceil(a) > b:
            raise ValueError(f"variable {k} is an integer, but its bounds [{a}, {b}] hold no whole number")
    return np.where(integer, np.ceil(low) + 0.0, low), np.where(integer, np.floor(high), high), integer  # no -0.0


def _point(name: str, given: Any, objectives: Objectives) -> Array | None:
    if given is None:
        return None
    active = list(range(count(objectives))) if callable(given) else positions(objectives)
    value = function_of(name, given, "n_obj")(objectives) if callable(given) else given
    try:
        point = np.array(value, dtype=float)
        point = np.full(len(active), point) if point.ndim == 0 else point[active]
    except (TypeError, ValueError, IndexError):
        point = np.array(np.nan)
    if point.ndim != 1 or not np.isfinite(point).all():
        raise ValueError(f"{name} must be a finite number, or {max(active) + 1} of them; got {value!r}")
    return point
