"""Sieve-HV's optimiser, which is ours: for fronts of any shape, and Pareto sets that follow no axis."""

from typing import Any

import numpy as np

from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.optimisers import Optimiser
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import front_ranks
from ktdmoea.operators.integers import cross_uniformly, nudge, round_at_random
from ktdmoea.operators.rays import scaled, update_hv
from ktdmoea.operators.rows import repeats
from ktdmoea.operators.selection import draw, tournament
from ktdmoea.operators.variation import breed

NEIGHBOURS = 20
SHARES = 0.1, 0.5  # the least and the largest share of differential children
NUDGED = 0.5  # the largest share of the other children in which an integer variable moves by 1
TRIES = 3  # to move a child off a design that the population or another child has


class Hypervolume(Optimiser):
    """Children come from SBX and from differences. The solutions that add least to the hypervolume are dropped."""

    share = 0.3  # of differential children. It moves towards the kind that survives more often.

    def inherit(self, previous: Any) -> None:
        self.share = previous.share

    def step(self) -> None:
        problem, size = self.environment.problem, self.size
        X = problem.designs(self.population.X)
        moved = self.differential(X, max(int(self.share * size), 1)).clip(problem.lower, problem.upper)
        integers = np.flatnonzero(problem.integer & (problem.lower < problem.upper))
        if len(integers):
            children = self.whole_children(X, moved, integers)
        else:
            parents = draw(size, self.pairs, self.rng)
            children = np.vstack([moved, breed(X, parents, size - len(moved), problem.lower, problem.upper, self.rng)])
        pool = self.population.join(Population(children, self.environment(children)))
        kept = update_hv(pool.F, size)
        self.population = pool.take(kept)

        survived = np.bincount(kept, minlength=2 * size)[size:]
        of_moved, of_bred = (kind.mean() + 0.01 for kind in np.split(survived, [len(moved)]))
        self.share = float(np.clip(0.8 * self.share + 0.2 * of_moved / (of_moved + of_bred), *SHARES))

    def differential(self, X: Array, count: int) -> Array:
        """x + (a - b) / 2. a and b are among x's neighbours on the front, so the step runs along the Pareto set."""
        from scipy.spatial import KDTree  # slow to import

        places = scaled(self.population.F)
        bases, reach = self.rng.permutation(self.size)[:count], min(NEIGHBOURS, self.size - 1)
        neighbours = KDTree(places, balanced_tree=False).query(places[bases], reach + 1)[1][:, 1:]
        a, b = self.rng.permuted(neighbours, axis=1)[:, :2].T
        return X[bases] + (X[a] - X[b]) / 2

    def whole_children(self, X: Array, moved: Array, integers: Array) -> Array:
        """The `moved` children and the bred ones, as designs that are new if possible. `integers` lists variables."""
        problem, rng, count = self.environment.problem, self.rng, self.size - len(moved)
        box = problem.lower, problem.upper
        # Dominated members take the places of repeats, so parents are chosen by their front.
        parents = tournament(front_ranks(self.population.F), np.zeros(self.size), self.pairs, rng)
        children = np.vstack([moved, breed(X, parents, count, *box, rng)])
        children[:, integers] = round_at_random(children[:, integers], rng)
        binary = problem.integer & (problem.upper - problem.lower == 1)
        children[len(moved) :, binary] = cross_uniformly(X[:, binary], parents, rng)[:count]
        rows = len(moved) + np.flatnonzero(rng.random(count) < min(len(integers) / problem.n_var, NUDGED))
        for _ in range(1 + TRIES):
            children[rows] = nudge(children[rows], integers, *box, rng)
            rows = np.flatnonzero(repeats(np.vstack([X, children]))[self.size :])
        return children
