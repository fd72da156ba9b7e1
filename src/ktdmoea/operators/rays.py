"""Survival by hypervolume contributions, as in SMS-EMOA (Beume et al. 2007), so no shape of the front is assumed.

The contributions are estimated along rays, as in R2HCA-EMOA (Shang and Ishibuchi 2020). The plain twin is
`update_hv` in tests/twins.py.
"""

import heapq
from functools import lru_cache

import numpy as np

from ktdmoea.jit import Array, helper, kernel
from ktdmoea.operators.dominance import front_ranks
from ktdmoea.operators.feasibility import contenders
from ktdmoea.operators.linear import unit
from ktdmoea.operators.rows import repeats
from ktdmoea.operators.selection import select_evenly
from ktdmoea.operators.subspaces import normalised_columns

RAYS = 12  # times N
REFERENCE = 1.2  # where the rays start, in every scaled objective
BLOCK = 512  # so many rays at a time fit the processor's cache


def update_hv(F: Array, size: int) -> Array:
    """The rows of F that survive. A row that a later one repeats comes after all distinct rows, even dominated ones.

    Otherwise, on whole numbers or plateaus, copies of a small front would fill the population.
    """
    repeated = repeats(F[::-1])[::-1]
    distinct, spare = np.flatnonzero(~repeated), np.flatnonzero(repeated)[::-1]
    if len(distinct) >= size:
        return distinct[_by_contribution(F[distinct], size)]
    lacking = size - len(distinct)
    return np.append(distinct, spare[front_ranks(F[spare], lacking).argsort(kind="stable")[:lacking]])


def _by_contribution(F: Array, size: int) -> Array:
    """Whole fronts, and of the last one the rows that add most to its hypervolume."""
    rows = contenders(F, size)
    rows = np.arange(len(F)) if rows is None else rows
    ranks = front_ranks(F[rows], size)
    last = ranks[ranks < len(rows)].max()
    safe, front = rows[ranks < last], rows[ranks == last]
    if len(safe) + len(front) > size:
        depths = np.array(REFERENCE - scaled(F[front]), np.float32, order="C")
        rays = inverse_rays(F.shape[1], RAYS * size)
        blocks = [_two_furthest(depths, rays[r : r + BLOCK].T.copy()) for r in range(0, len(rays), BLOCK)]
        first, second = np.hstack(blocks)
        droppable = np.ones(len(front), bool)
        if not len(safe):
            droppable[outline(F[front], size)] = False
        front = front[_thin(depths, rays, first, second, droppable, size - len(safe))]
    return np.concatenate([safe, front])


def outline(F: Array, size: int) -> Array:
    """The rows of the first front that always survive: each objective's best, and a few spread over all of it.

    Hypervolume favours the end at which many objectives agree. Without these rows the next generation would be
    scaled by what is left, and the front would shrink again and again.
    """
    n_obj = F.shape[1]
    count = min(2 * n_obj, (size - n_obj + 1) // 2)  # in a small population, half of the places that are left
    return np.append(F.argmin(axis=0), select_evenly(F, count))


def scaled(F: Array) -> Array:
    """Each objective scaled to [0, 1]. Where its low values are crowded, their ranks and logarithms count too.

    Otherwise a penalty or a steep objective would set the range, and all good solutions would seem to be one.
    """
    columns = normalised_columns(F)
    for column in columns:
        values = np.unique(column)
        if len(values) < 3:
            continue
        median, decile = values[len(values) // 2], values[max(len(values) // 10, 1)]
        few_left = values[2] < 0.1 / len(values)  # under a penalty, the good solutions may be just a handful
        if median < 0.05 or decile < 0.001 or few_left:
            mantissa, exponent = np.frexp(1 + column / max(decile, 1e-9))
            logarithm = exponent + 2 * mantissa - 2  # piecewise linear, since the last bit of `log` varies by platform
            column[:] = (column + values.searchsorted(column) / (len(values) - 1) + logarithm / logarithm.max()) / 3
    return columns.T


@lru_cache(maxsize=32)
def inverse_rays(n_obj: int, count: int) -> Array:
    """1 / each entry of unit vectors that are evenly spread over the positive part of the sphere."""
    from scipy.stats import norm, qmc  # slow to import

    points = qmc.Sobol(n_obj, scramble=False).random_base2(count.bit_length())[1 : count + 1]
    return (1 / unit(norm.ppf(0.5 + points / 2))).astype(np.float32)


@helper
def _reach(point: Array, columns: Array, reach: Array) -> None:
    """How far solutions reach along rays: one of either is `point`, and many of the other are `columns`.

    `reach` gets the floats' bits. Those order as the floats do, and comparisons of integers vectorise better.
    """
    value, column = point[0], columns[0]
    for i in range(len(reach)):
        reach[i] = np.float32(column[i] * value).view(np.int32)
    for j in range(1, len(point)):
        value, column = point[j], columns[j]
        for i in range(len(reach)):
            reach[i] = min(reach[i], np.float32(column[i] * value).view(np.int32))


@kernel
def _two_furthest(depths: Array, rays: Array) -> tuple[Array, Array]:
    """For each ray, a column of `rays`: the solution that reaches furthest along it, and the runner-up."""
    count = rays.shape[1]
    reach, longest, next_longest = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    first, second = np.zeros(count, np.int32), np.zeros(count, np.int32)
    for i in range(len(depths)):
        _reach(depths[i], rays, reach)
        for r in range(count):  # without branches, so that it vectorises
            length, best, next_best, leader, follower = reach[r], longest[r], next_longest[r], first[r], second[r]
            second[r] = leader if length > best else np.int32(i) if length > next_best else follower
            first[r] = np.int32(i) if length > best else leader
            next_longest[r], longest[r] = max(next_best, min(length, best)), max(length, best)
    return first, second


@helper
def _volume(depth: Array, ray: Array) -> float:
    """The m-th power of one solution's reach, which is in proportion to the volume around the ray."""
    length = depth[0] * ray[0]
    for j in range(1, len(ray)):
        length = min(length, depth[j] * ray[j])
    return np.float64(length) ** len(ray)


@helper
def _argmax(bits: Array) -> np.int32:
    """In two plain passes, which vectorise."""
    top, index = np.int32(0), np.int32(len(bits))
    for i in range(len(bits)):
        top = max(top, bits[i])
    for i in range(len(bits)):
        index = min(index, np.int32(i if bits[i] == top else len(bits)))
    return index


@kernel
def _thin(depths: Array, rays: Array, first: Array, second: Array, droppable: Array, size: int) -> Array:
    """A mask of `size` solutions: drop the droppable one with the least credit, again and again.

    A ray credits its first solution with the volume beyond the second. A drop can only add to the others' credit,
    so a solution's rays are brought up to date only when it comes up for dropping itself.
    """
    columns, reach = depths.T.copy(), np.empty(len(depths), np.int32)
    alive, credit = np.ones(len(depths), np.bool_), np.zeros(len(depths))
    head, following = np.full(len(depths), -1), np.empty(len(rays), np.int64)  # a linked list of each one's rays
    for r in range(len(rays)):
        following[r], head[first[r]] = head[first[r]], r
        credit[first[r]] += _volume(depths[first[r]], rays[r]) - _volume(depths[second[r]], rays[r])
    queue = [(credit[i] if droppable[i] else np.inf, i) for i in range(len(depths))]
    heapq.heapify(queue)
    while len(queue) > size:
        _, i = heapq.heappop(queue)
        credit[i], r, columns[0, i] = 0.0, head[i], 0  # with no depth, it is nobody's runner-up
        while r >= 0:
            if not alive[second[r]]:
                _reach(rays[r], columns, reach)
                second[r] = _argmax(reach)
            credit[i] += _volume(depths[i], rays[r]) - _volume(depths[second[r]], rays[r])
            r = following[r]
        if (credit[i], i) > queue[0]:
            columns[0, i] = depths[i, 0]
            heapq.heappush(queue, (credit[i], i))
            continue
        alive[i], r = False, head[i]
        while r >= 0:  # each ray passes to its runner-up
            heir, second[r], after = second[r], i, following[r]
            following[r], head[heir], r = head[heir], r, after
    return alive
