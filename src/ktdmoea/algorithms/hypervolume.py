"""Sieve-HV's optimiser, which is ours: for fronts of any shape, and Pareto sets that follow no axis."""

from typing import Any

import numpy as np

from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.optimisers import Optimiser
from ktdmoea.jit import Array
from ktdmoea.operators.rays import scaled, update_hv
from ktdmoea.operators.selection import draw
from ktdmoea.operators.variation import breed

NEIGHBOURS = 20
SHARES = 0.1, 0.5  # the least and the largest share of differential children


class Hypervolume(Optimiser):
    """Children come from SBX and from differences. The solutions that add least to the hypervolume are dropped."""

    share = 0.3  # of differential children. It moves towards the kind that survives more often.

    def inherit(self, previous: Any) -> None:
        self.share = previous.share

    def step(self) -> None:
        problem, size = self.environment.problem, self.size
        moved = self.differential(max(int(self.share * size), 1))
        parents = draw(size, self.pairs, self.rng)
        bred = breed(self.population.X, parents, size - len(moved), problem.lower, problem.upper, self.rng)
        children = np.vstack([moved, bred]).clip(problem.lower, problem.upper)
        pool = self.population.join(Population(children, self.environment(children)))
        kept = update_hv(pool.F, size)
        self.population = pool.take(kept)

        survived = np.bincount(kept, minlength=2 * size)[size:]
        of_moved, of_bred = (kind.mean() + 0.01 for kind in np.split(survived, [len(moved)]))
        self.share = float(np.clip(0.8 * self.share + 0.2 * of_moved / (of_moved + of_bred), *SHARES))

    def differential(self, count: int) -> Array:
        """x + (a - b) / 2. a and b are among x's neighbours on the front, so the step runs along the Pareto set."""
        from scipy.spatial import KDTree  # slow to import

        X, places = self.population.X, scaled(self.population.F)
        bases, reach = self.rng.permutation(self.size)[:count], min(NEIGHBOURS, self.size - 1)
        neighbours = KDTree(places, balanced_tree=False).query(places[bases], reach + 1)[1][:, 1:]
        a, b = self.rng.permuted(neighbours, axis=1)[:, :2].T
        return X[bases] + (X[a] - X[b]) / 2
