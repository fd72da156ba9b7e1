"""Non-dominated sorting on bit masks, and crowding distance."""

import numpy as np

from ktdmoea.jit import Array, count_bits, helper, kernel

SIGN, SMALLEST, LARGEST = -(2**63), 2**52, 2**63 - 2**52 - 1  # as bits: the sign, and the normal floats


def stable_order(values: Array) -> Array:
    """A stable argsort of each row, at a third of the cost of numpy's and the same on every processor.

    It sorts keys that hold the index in their lowest bits, and then mends the few rows left out of order.
    """
    values = np.ascontiguousarray(values, dtype=float)
    keys = _pack(values.view(np.int64))
    keys.view(float).sort(axis=1)
    return _unpack(values, keys)


def front_ranks(F: Array, enough: int | None = None, order: Array | None = None) -> Array:
    """Each row's front, from 0. Sorting stops once `enough` rows are ranked; the rest get len(F).

    `order` is an argsort of each objective, if the caller has one.
    """
    columns = np.ascontiguousarray(F.T, dtype=float)
    order = stable_order(columns) if order is None else order
    return _peel(_dominators(columns, order), len(F) if enough is None else min(enough, len(F)))


def non_dominated(F: Array) -> Array:
    """A mask of the rows that no other row dominates. Duplicates do not dominate each other."""
    return front_ranks(F, 1) == 0


def dominated_by(F: Array, others: Array) -> Array:
    """A mask of the rows of F that some row of `others` dominates."""
    columns = np.ascontiguousarray(np.concatenate([others, F]).T, dtype=float)
    masks = _dominators(columns, stable_order(columns))[len(others) :]
    return np.unpackbits(masks.view(np.uint8), axis=1, count=len(others), bitorder="little").sum(axis=1) > 0


@helper
def _index_mask(size: int) -> int:
    mask = 1
    while mask < size:
        mask = 2 * mask + 1
    return mask


@kernel
def _pack(bits: Array) -> Array:
    keys, mask = np.empty_like(bits), _index_mask(bits.shape[1])
    for j in range(len(bits)):
        for i in range(bits.shape[1]):
            size = min(max(bits[j, i] & ~SIGN, SMALLEST), LARGEST)  # an index would turn infinity into NaN
            keys[j, i] = (bits[j, i] & SIGN) | (size & ~mask) | (i ^ (mask * (bits[j, i] < 0)))
    return keys


@kernel
def _unpack(values: Array, keys: Array) -> Array:
    order, mask = np.empty_like(keys), _index_mask(keys.shape[1])
    for j in range(len(keys)):
        for p in range(keys.shape[1]):
            i, q = (keys[j, p] & mask) ^ (mask * (keys[j, p] < 0)), p
            value = values[j, np.uint64(i)]
            while q > 0:
                before = values[j, np.uint64(order[j, q - 1])]
                if (before < value) | ((before == value) & (order[j, q - 1] < i)):
                    break
                order[j, q] = order[j, q - 1]
                q -= 1
            order[j, q] = i
    return order


@kernel
def _dominators(columns: Array, order: Array) -> Array:
    """Row i is the set of solutions that dominate solution i, one bit each."""
    n_obj, size = columns.shape
    words = (size + 63) // 64
    masks = np.full((size, words), -1, np.int64)
    for j in range(n_obj):  # keep those that are no worse in objective j
        no_worse = np.zeros(words, np.int64)
        added = 0
        for p in range(size):
            i = np.uint64(order[j, p])
            while added < size and columns[j, np.uint64(order[j, added])] <= columns[j, i]:
                no_worse[np.uint64(order[j, added] >> 6)] |= 1 << (order[j, added] & 63)
                added += 1
            for w in range(words):
                masks[i, w] &= no_worse[w]
    # A solution that is nowhere worse than i is equal to i just when its own set is as large.
    sizes = np.zeros(size, np.int64)
    of_size = np.zeros((size + 1, words), np.int64)
    for k in range(size):
        for w in range(words):
            sizes[k] += count_bits(masks[k, w])  # type: ignore[call-arg]
        of_size[sizes[k], k >> 6] |= 1 << (k & 63)
    for k in range(size):
        for w in range(words):
            masks[k, w] &= ~of_size[sizes[k], w]
    return masks


@kernel
def _peel(dominators: Array, enough: int) -> Array:
    size, words = dominators.shape
    ranks = np.full(size, size, np.int64)
    left = np.full(words, -1, np.int64)
    ranked = front = 0
    while ranked < enough:
        for i in range(size):
            if ranks[i] == size:
                blocked = 0
                for w in range(words):
                    blocked |= dominators[i, w] & left[w]
                ranks[i] = size if blocked else front
        for i in range(size):
            joined = np.int64(ranks[i] == front)
            left[i >> 6] &= ~(joined << (i & 63))
            ranked += int(joined)
        front += 1
    return ranks


@kernel
def crowding(F: Array, ranks: Array, order: Array) -> Array:
    """NSGA-II's crowding distance within each ranked front. A flat objective adds nothing."""
    size, n_obj = F.shape
    distance = np.zeros(size)
    starts = np.zeros(size + 2, np.int64)
    for i in range(size):
        starts[ranks[i] + 1] += 1
    for front in range(size + 1):
        starts[front + 1] += starts[front]
    line = np.empty(size, np.int64)  # the solutions by front, then by objective j
    for j in range(n_obj):
        ends = starts.copy()
        for i in order[j]:
            line[ends[ranks[i]]] = i
            ends[ranks[i]] += 1
        for front in range(size):
            first, last = starts[front], starts[front + 1] - 1
            if last < first:
                break
            span = F[line[last], j] - F[line[first], j]
            if span > 0 or first == last:
                distance[line[first]] = distance[line[last]] = np.inf
                for p in range(first + 1, last):
                    distance[line[p]] += (F[line[p + 1], j] - F[line[p - 1], j]) / span
    return distance
