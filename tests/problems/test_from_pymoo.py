"""pymoo's problems: the shapes that they return, their variables' types, time, repairs and pools."""

import pickle
from multiprocessing.pool import ThreadPool

import numpy as np
import pytest
from pymoo.constraints.as_obj import ConstraintsAsObjective
from pymoo.core.meta import Meta
from pymoo.core.problem import Problem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.parallelization import StarmapParallelization
from pymoo.problems import get_problem
from pymoo.problems.dynamic.df import DF2
from pymoo.problems.zero_to_one import ZeroToOne

import ktdmoea as kt

WIDTHS = {"F": 3, "G": 5, "H": 2}
RIGHT = {
    "columns": np.column_stack,
    "list of columns": list,
    "list of upright columns": lambda columns: [column[:, None] for column in columns],
}
WRONG = {
    "rows": np.array,
    "rows of upright columns": lambda columns: np.array(columns)[..., None],
    "list of solutions": lambda columns: np.column_stack(columns).tolist(),
}


class Crate(Problem):
    def __init__(self, widths=WIDTHS, **forms):
        super().__init__(5, widths["F"], widths["G"], widths["H"], xl=0, xu=1)
        self.widths, self.forms, self.calls = widths, forms, 0

    def _evaluate(self, X, out, *args, **kwargs):
        self.calls += len(X)
        for key, width in self.widths.items():
            if width:
                out[key] = self.forms.get(key, np.column_stack)(list(X.T[:width]))


def points(rows, n_var=5):
    return np.random.default_rng(0).random((rows, n_var))


@pytest.mark.parametrize("rows", [2, 3, 5, 12])
@pytest.mark.parametrize("key", WIDTHS)
@pytest.mark.parametrize("form", WRONG)
def test_a_row_per_objective_or_constraint_is_refused_each_time(form, key, rows):
    problem = kt.Problem.from_pymoo(Crate(**{key: WRONG[form]}))
    assert (problem.evaluate(points(1), 3) == points(1)[:, :3]).all()  # one solution cannot be scrambled
    for _ in range(2):
        with pytest.raises(kt.EvaluationError, match=rf"{key} has shape \({WIDTHS[key]}, .*row per solution"):
            problem.evaluate(points(rows), 3)


@pytest.mark.parametrize("rows", [2, 3, 4, 12])
@pytest.mark.parametrize("wrap", [lambda problem: problem, ZeroToOne, ConstraintsAsObjective])
@pytest.mark.parametrize("form", [np.array, np.hstack])
def test_so_is_a_flat_array_and_either_inside_a_wrapper(form, wrap, rows):
    with pytest.raises(kt.EvaluationError, match="F has shape .*row per solution"):
        kt.Problem.from_pymoo(wrap(Crate(F=form))).evaluate(points(rows), 3)


def test_each_problem_of_a_function_is_checked():
    problem = kt.Problem.from_pymoo(lambda m: Crate({"F": m, "G": 0, "H": 0}, F=np.array if m == 3 else list))
    with pytest.raises(kt.EvaluationError, match=r"shape \(3, 12\) instead of \(12, 3\)"):
        kt.run("NSGA-II", problem, [2, 3], 2, 1, 12, 2)


@pytest.mark.parametrize("rows", [1, 2, 3, 5, 12])
@pytest.mark.parametrize("form", RIGHT)
def test_other_forms_work(form, rows):
    problem, X = kt.Problem.from_pymoo(Crate(**dict.fromkeys(WIDTHS, RIGHT[form]))), points(rows)
    assert (problem.evaluate(X, 3) == X[:, :3]).all()
    assert problem.violation(X, 3) == pytest.approx(X.sum(axis=1) + (X[:, :2] - 1e-4).sum(axis=1))


@pytest.mark.parametrize("form", [np.array, np.ravel])
def test_a_single_constraint_may_lie_either_way(form):
    problem = kt.Problem.from_pymoo(Crate({"F": 2, "G": 1, "H": 0}, G=form))
    assert (problem.violation(points(12), 2) == points(12)[:, 0]).all()


@pytest.mark.parametrize("algorithm", ["KTDMOEA", "Sieve-HV"])
def test_the_check_costs_a_run_nothing_and_leaves_the_problem_alone(algorithm):
    crate = Crate({"F": 4, "G": 0, "H": 0})
    scores = kt.run(algorithm, kt.Problem.from_pymoo(crate), [2, 3, 4, 2], 2, 1, 12, 2).scores
    assert crate.calls == scores.evaluations.iloc[-1] and "_evaluate" not in vars(crate)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["zdt1", "bnh", "osy", "carside", "mw4", "ctp8", "welded_beam", "dtlz7", "wrapped"])
def test_pymoos_own_problems_keep_their_values(name):
    theirs = ZeroToOne(get_problem("bnh")) if name == "wrapped" else get_problem(name)
    for rows in (2, 3, 12):
        X = theirs.xl + points(rows, theirs.n_var) * (theirs.xu - theirs.xl)
        wanted = theirs.evaluate(X, return_values_of=["F"])
        assert (kt.Problem.from_pymoo(theirs).evaluate(X, theirs.n_obj) == wanted).all()


def test_evaluate_may_set_what_the_function_reads():
    class Scaled(Crate):
        def evaluate(self, X, *args, **kwargs):
            self.factor = 2
            return super().evaluate(X, *args, **kwargs)

        def _evaluate(self, X, out, *args, **kwargs):
            super()._evaluate(X * self.factor, out)

    assert (kt.Problem.from_pymoo(Scaled()).evaluate(points(12), 3) == 2 * points(12)[:, :3]).all()


@pytest.mark.parametrize("constraints", [None, lambda X, m: X[:, 0] - 1])
def test_constraints_as_an_objective(constraints):
    theirs, X = ConstraintsAsObjective(get_problem("bnh")), 3 * points(12, 2)
    wanted = theirs.evaluate(X, return_values_of=["F", "G", "H"], return_as_dictionary=True)["F"]
    assert (kt.Problem.from_pymoo(theirs, constraints=constraints).evaluate(X, 3) == wanted).all()


def test_a_problem_that_depends_on_time_is_refused_with_advice_that_works():
    problem = kt.Problem.from_pymoo(theirs := DF2(n_var=5, taut=5), reference=2)
    for start in (kt.run, kt.Study):
        with pytest.raises(ValueError, match="DF2 depends on time"):
            start("NSGA-II", problem, [2, 2])
    solver = kt.Solver("NSGA-II", problem, pop_size=12)
    before = solver.F
    theirs.tic(20)
    solver.change(solver.objectives)
    assert (theirs.evaluate(solver.X) == solver.F).all() and not np.isin(solver.F, before).all()


class Recipe(Problem):
    def __init__(self, repair, **options):
        super().__init__(4, 3, xl=1, xu=9, **options)
        self.repair = repair

    def _evaluate(self, X, out, *args, **kwargs):
        out["X"] = self.repair(X)
        out["F"] = out["X"][..., :3]
        if self.n_ieq_constr:
            out["G"] = -out["X"][..., 3]


class Wrapper(Meta, Problem):
    pass


REPAIRS = {
    "in a copy": lambda X: X / X.sum(axis=-1, keepdims=True),
    "in place": lambda X: np.round(X, out=X),
    "only late in the run": lambda X: X.clip(min=1.001),
}
FORMS = {
    "vectorised": Recipe,
    "elementwise": lambda repair: Recipe(repair, elementwise=True),
    "constrained": lambda repair: Recipe(repair, n_ieq_constr=1),
    "wrapped": lambda repair: Wrapper(Recipe(repair, n_ieq_constr=1)),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("repair", REPAIRS)
def test_other_variables_may_not_be_written_back(repair, form):
    with pytest.raises(ValueError, match=r'out\["X"\]'):
        kt.run("Sieve-HV", kt.Problem.from_pymoo(FORMS[form](REPAIRS[repair])), [2, 3], 3, 1, 12, 3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_the_same_variables_may_be_written_back(form):
    X, F = kt.run("Sieve-HV", kt.Problem.from_pymoo(FORMS[form](np.copy)), [2, 3], 3, 1, 12, 3).stages[-1].last
    assert (X[:, :3] == F).all()


class Menu(Problem):
    """It indexes with its variables, which only integers or booleans can do."""

    def _evaluate(self, X, out):
        prices = np.array([3.0, 5, 11])
        out["F"] = [np.array([prices[x].sum() for x in X]), -X.sum(axis=1)]


@pytest.mark.parametrize(("vtype", "bounds"), [(int, {"xl": 0, "xu": 2}), (bool, {})])
def test_integer_and_binary_problems_get_their_own_type(vtype, bounds):
    theirs = Menu(3, 2, vtype=vtype, **bounds)
    X, F = kt.Solver("NSGA-II", kt.Problem.from_pymoo(theirs), pop_size=30).solutions
    assert set(X.flat) == set(range(bounds.get("xu", 1) + 1))
    assert np.array_equal(F, theirs.evaluate(X.astype(vtype)))
    with pytest.raises(ValueError, match="integer must be true"):
        kt.Problem.from_pymoo(theirs, integer=False)


def test_mixed_variables_come_by_name_and_a_choice_is_refused():
    class Mixed(Problem):
        def _evaluate(self, x, out):
            assert [type(value) for value in x.values()] == [int, float, bool]
            out["F"] = [x["crews"] + x["hours"], x["night"] - x["hours"]]

    named = {"crews": Integer(bounds=(1, 4)), "hours": Real(bounds=(0, 8)), "night": Binary()}
    problem = kt.Problem.from_pymoo(Mixed(n_obj=2, vars=named, elementwise=True))
    X, F = kt.Solver("NSGA-II", problem, pop_size=40).solutions
    assert set(X[:, 0]) == {1, 2, 3, 4} and set(X[:, 2]) == {0, 1} and (X[:, 1] % 1).all()
    assert np.array_equal(F, np.column_stack([X[:, 0] + X[:, 1], X[:, 2] - X[:, 1]]))
    with pytest.raises(ValueError, match="'steel' .* is categorical"):
        kt.Problem.from_pymoo(Mixed(n_obj=2, vars=named | {"steel": Choice(options=["mild", "hard"])}))


def test_a_checkpoint_leaves_out_the_pool_of_a_wrapped_problem():
    with ThreadPool(1) as pool:
        runner = StarmapParallelization(pool.starmap)
        inner = Recipe(np.copy, n_ieq_constr=1, elementwise=True, elementwise_runner=runner)
        solver = kt.Solver("NSGA-II", kt.Problem.from_pymoo(ConstraintsAsObjective(inner)), 3, pop_size=10)
        resumed = pickle.loads(pickle.dumps(solver))
        solver.step(2)
    resumed.step(2)
    assert np.array_equal(resumed.X, solver.X) and inner.elementwise_runner is runner
