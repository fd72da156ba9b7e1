"""Sieve, a response of our own: find out what each variable now does, and keep only what proves good."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.lines import Line, polish, trade_off_together, trades_off
from ktdmoea.algorithms.transfer import Transfer
from ktdmoea.checks import MAX_POP_SIZE, flag, whole
from ktdmoea.jit import Array
from ktdmoea.operators.feasibility import is_penalised
from ktdmoea.operators.rays import update_hv
from ktdmoea.operators.selection import draw, update_ca
from ktdmoea.operators.variation import breed, uniform

BUDGET = 3  # times N evaluations. With the N that the optimiser spends on its new DA, a change takes at most 4N.
POLISH = 0.8  # the most that polishing spends, times N
BEFORE_CANDIDATES = 2.4  # the most that is spent before any candidate, times N
SCATTERED = 0.1  # a variable with this spread is scattered; if it is a distance variable, it gets a full search
ON_BOUNDS = 0.3  # the share of redrawn values that go to a bound, where the edges of a front lie
ROUNDS = 2
RESTART = 0.9  # the most that is restarted, times N. With much less, the converged solutions crowd the new ones out.


class Roles(NamedTuple):
    """What the variables do under the new objectives. Each set is an array of their indices."""

    position: Array  # these move a solution along the front
    distance: Array  # these move it towards the front or away
    freed: Array  # the position variables that the population varies least: one for each new objective
    fixed: Array  # the distance variables that it varies most: one for each lost objective


@dataclass(frozen=True)
class Sieve:
    """Scan the variables, polish the distance variables, build candidates, and keep the best.

        kt.run("Sieve", "F3", sequence=[2, 4, 7, 3, 5])

    The switches are for the ablation in notebook 13. The budgets are multiples of N, so with a small N the
    polish may not find the best of many basins; `budget_size=300` then spends as much as N = 300 would.

    polish: search for the best value of each distance variable.
    redraw: give position variables new values.
    adapt: in the second round, favour the kinds of candidate that survived the first.
    select: choose from everything evaluated; or return the candidates of the first kind.
    budget_size: the least N for the budgets.
    """

    polish: bool = True
    redraw: bool = True
    adapt: bool = True
    select: bool = True
    budget_size: int | None = None

    def __post_init__(self) -> None:
        for switch in ("polish", "redraw", "adapt", "select"):
            flag(switch, getattr(self, switch))
        if self.budget_size is not None:
            object.__setattr__(self, "budget_size", whole("budget_size", self.budget_size, 1, MAX_POP_SIZE))

    def __call__(self, change: Change) -> Array:
        old = change.population(change.X)
        anchor, scale, spread = central(old), typical_spread(change.unpenalised(old)), variable_spread(change)
        scans = scan(change, anchor, scale, spread)
        roles = sort_variables(change, scans, spread)
        size = max(change.size, self.budget_size or 0)
        fresh = newcomers(change, scans, roles, spread) if self.select else old.X[:0]
        best = polished(change, scans, roles.distance, spread, anchor, size) if self.polish else anchor
        change.trace |= {"anchor": anchor, "polished": best, "roles": roles}
        if not self.select:
            return self.candidates(change, old.X, roles, best, np.array([change.size, 0, 0, 0]))

        pool, survivors, shares = old, old, np.full(4, 0.25)
        if lost := min(int(is_penalised(old.F).sum()), (BUDGET * size - change.spent) // 2):
            # The feasible region has moved. Look everywhere, or the first few feasible solutions would take over.
            pool = pool.join(change.population(uniform(lost, change.lower, change.upper, change.rng)))
            survivors = pool.take(sift(change, pool.F))
        for rounds_left in range(ROUNDS, 0, -1):
            counts = (shares * min((BUDGET * size - change.spent) // rounds_left, change.size)).astype(int)
            first_new = len(pool.X)
            pool = pool.join(change.population(self.candidates(change, survivors.X, roles, best, counts)))
            kept = sift(change, pool.F)
            survivors = pool.take(kept)
            if self.adapt:
                shares = by_survival(counts, kept[kept >= first_new] - first_new)
        change.trace["pool"] = pool
        if len(fresh):
            survivors = survivors.take(update_hv(survivors.F, change.size - len(fresh)))
        return np.vstack([survivors.X, fresh])

    def candidates(self, change: Change, X: Array, roles: Roles, best: Array, counts: Array) -> Array:
        """So many of each of four kinds. The first suits a separable problem, and the others assume less."""
        rng, position = change.rng, roles.position
        bold, careful, varied = (X[rng.permutation(len(X))[:count]] for count in counts[:3])
        bred = breed(X, draw(len(X), (counts[3] // 2 + 1, 2), rng), counts[3], change.lower, change.upper, rng)
        for kind, copied in ((bold, roles.distance), (careful, roles.fixed), (bred, roles.distance)):
            kind[:, copied] = best[copied]
        if self.redraw:
            for kind in (bold, careful):
                redraw(change, kind, np.tile(roles.freed, (len(kind), 1)))
            if len(position):
                redraw(change, varied, position[draw(len(position), (len(varied), 1), rng)])
        return np.vstack([bold, careful, varied, bred])


def sift(change: Change, F: Array) -> Array:
    """The rows that survive: by the CA update, or by hypervolume if the optimiser selects so."""
    return update_hv(F, change.size) if change.by_hypervolume else update_ca(F, change.size, change.rng)[0]


def central(population: Population) -> Array:
    """The non-dominated solution that is nearest to the median in every objective. At a pole, variables do nothing."""
    X, F = population.best()
    places = np.column_stack([np.searchsorted(np.sort(f), f) + np.searchsorted(np.sort(f), f, "right") for f in F.T])
    return X[np.abs(places - len(F)).max(axis=1).argmin()]


def typical_spread(F: Array) -> Array:
    """Each objective's interquartile range; its whole range if that is 0; and 1 if it is flat."""
    known = F[np.isfinite(F).all(axis=1)]  # an infeasible solution may have no values
    least, lower, upper, most = np.quantile(known if len(known) else np.zeros(F.shape), [0, 0.25, 0.75, 1], axis=0)
    return np.where(upper - lower > 1e-6 * (most - least), upper - lower, np.where(most > least, most - least, 1))


def variable_spread(change: Change) -> Array:
    """The population's mean distance from its median in each variable, as a share of that variable's range."""
    width = np.where(change.upper > change.lower, change.upper - change.lower, 1)
    return np.abs(change.X - np.median(change.X, axis=0)).mean(axis=0) / width


def scan(change: Change, anchor: Array, scale: Array, spread: Array) -> dict[int, tuple[Line, Array]]:
    """A line through the anchor for each variable, and 4 to 12 values on it.

    It spends at most N. With too many variables for that, it takes the m most scattered, and others at random.
    """
    movable = np.flatnonzero(change.upper > change.lower)
    count = min(max(3 * change.size // (5 * max(len(movable), 1)), 4), 12)  # about 0.6 N in all
    scattered, others = np.split(movable[np.argsort(-spread[movable], kind="stable")], [change.old_n_obj])
    variables = [*scattered, *change.rng.permutation(others)][: change.size // count]
    lines = [Line(change, anchor, int(variable), scale) for variable in variables]
    return {line.variable: (line, line.scan(count)) for line in lines}


def sort_variables(change: Change, scans: dict[int, tuple[Line, Array]], spread: Array) -> Roles:
    """A variable whose values mostly trade one objective against another is a position variable."""
    variables = np.array(sorted(scans, key=lambda variable: spread[variable]), dtype=int)
    moves_along = np.array([trades_off(*scans[variable]) for variable in variables], dtype=bool)
    position, distance = variables[moves_along], variables[~moves_along][::-1]
    gained = change.n_obj - change.old_n_obj
    return Roles(position, distance, position[: 0 if change.falls else max(gained, 1)], distance[: max(-gained, 0)])


def newcomers(change: Change, scans: dict[int, tuple[Line, Array]], roles: Roles, spread: Array) -> Array:
    """Random solutions that restart part of the population, if the new front may need several variables to move.

    They skip the selection, since the converged solutions would beat them. Only Sieve-HV gets them: plain Sieve has
    such solutions in DTAEA's second archive. They are evaluated here, so that they count towards the budget.
    """
    count = 0
    if change.by_hypervolume and not change.falls and scans:
        together = len(scans) if has_integers(change) else must_move_together(scans, roles, spread)
        share = RESTART * together / len(scans)
        count = min(int(share * change.size), change.size - change.n_obj - 1)
    return change.population(uniform(count, change.lower, change.upper, change.rng)).X


def has_integers(change: Change) -> bool:
    """Then a scan says too little: behind a yes-or-no choice, other variables may do nothing until it is made."""
    between = np.minimum(change.lower + 0.5, change.upper)
    return bool((change.designs(between) != between).any())


def must_move_together(scans: dict[int, tuple[Line, Array]], roles: Roles, spread: Array) -> int:
    """How many variables may lead along the new front, though neither the population nor the candidates spread them."""
    not_freed = np.setdiff1d(roles.position, roles.freed)
    count = int((spread[not_freed] < SCATTERED).sum())
    if trade_off_together([scans[variable] for variable in roles.distance]):
        count += len(roles.distance)
    return count


def polished(
    change: Change, scans: dict[int, tuple[Line, Array]], distance: Array, spread: Array, anchor: Array, size: int
) -> Array:
    """The anchor with its distance variables improved. The more scattered one is, the longer the search for it."""
    total = min(POLISH * size, BEFORE_CANDIDATES * size - change.spent)
    budgets = size / 2 * np.minimum(spread[distance] / SCATTERED, 1) ** 2
    budgets *= min(total / max(budgets.sum(), 1), 1)
    budgets += min((total - budgets.sum()) / max(len(distance), 1), 6)  # a few steps for each, if any are left
    best = anchor.copy()
    for variable, budget in zip(distance, budgets.astype(int), strict=True):
        if budget >= 4:  # three for the population's own values, and one for the check below
            line, values = scans[variable]
            own = np.quantile(change.X[:, variable], [0.1, 0.5, 0.9])
            value = polish(line, np.append(values, own), budget - 4)
            before, after = line._replace(anchor=best).at(np.array([best[variable], value])).sum(axis=1)
            if after < before:  # it is good with the earlier variables' new values too
                best[variable] = value
    return best


def redraw(change: Change, X: Array, variables: Array) -> None:
    """Give new values, in place, to the variables that each row of `variables` lists for that row of X."""
    low, high = change.lower[variables], change.upper[variables]
    share = (change.rng.random(variables.shape) - ON_BOUNDS / 2) / (1 - ON_BOUNDS)
    np.put_along_axis(X, variables, (low + share * (high - low)).clip(low, high), axis=1)


def by_survival(counts: Array, survived: Array) -> Array:
    """New shares for the kinds of candidate, which grow steeply with the rate at which each kind survived."""
    kinds = np.repeat(np.arange(len(counts)), counts)[survived]
    rates = (np.bincount(kinds, minlength=len(counts)) + 0.5) / (counts + 2)
    return rates * rates * rates / (rates * rates * rates).sum()


def transfer_and_select(change: Change) -> Array:
    """The cheap rival: KTDMOEA's transfer, and then the CA update on the old and the new solutions together."""
    pool = change.population(change.X).join(change.population(Transfer()(change)))
    return pool.X[update_ca(pool.F, change.size, change.rng)[0]]
