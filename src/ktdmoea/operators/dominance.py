"""Non-dominated sorting on bit masks, and crowding distance.

Each objective is sorted once. The solutions no worse than i in an objective are then a prefix of that order, and
those that dominate i are the intersection of its m prefixes. A set of solutions is a row of bits, so one
instruction serves 256 of them. The plain twins are `fronts`, `dominates` and `crowding` in tests/twins.py.
"""

import numpy as np

from ktdmoea.jit import Array, copy, helper, intersection, kernel, union

SIGN, SMALLEST, LARGEST = -(2**63), 2**52, 2**63 - 2**52 - 1  # as bits: the sign, and the normal floats
OUTSIDE = np.uint64(256)  # the row of `single` for a solution outside the block


def stable_order(values: Array) -> Array:
    """A stable argsort of each row, at a third of the cost of numpy's and the same on every processor.

    It sorts keys that hold the index in their lowest bits, and then mends the few rows left out of order.
    """
    return _sorted(values)[0]


def front_ranks(F: Array, enough: int | None = None) -> Array:
    """Each row's front, from 0. Sorting stops once `enough` rows are ranked; the rest get len(F)."""
    return ranks_and_order(F, len(F) if enough is None else enough)[0]


def ranks_and_order(F: Array, enough: int) -> tuple[Array, Array]:
    """`front_ranks`, and the stable argsort of each objective that it computes on the way."""
    order = _sorted(F.T)
    return _peel(_dominators(order), min(enough, len(F))), order[0]


def non_dominated(F: Array) -> Array:
    """A mask of the rows that no other row dominates. Duplicates do not dominate each other."""
    return front_ranks(F, 1) == 0


def dominated_by(F: Array, others: Array) -> Array:
    """A mask of the rows of F that some row of `others` dominates."""
    masks = _dominators(_sorted(np.concatenate([others, F]).T))[len(others) :]
    return np.unpackbits(masks.view(np.uint8), axis=1, count=len(others), bitorder="little").sum(axis=1) > 0


def _sorted(values: Array) -> Array:
    """For each row of values: its stable argsort; and for each entry, how many are no larger."""
    values = np.ascontiguousarray(values, dtype=float)
    keys = np.empty(values.shape)
    _pack(values.view(np.int64), bits := keys.view(np.int64))
    keys.sort(axis=1)
    return _unpack(values, bits)


@helper
def _index_mask(size: int) -> int:
    """Enough low bits to hold any index below `size`."""
    mask = 1
    while mask < size:
        mask = 2 * mask + 1
    return mask


@kernel
def _pack(bits: Array, keys: Array) -> None:
    """Write each value's index into its lowest bits, so that a plain sort, which is quick, gives an argsort.

    A negative value gets its index inverted, since larger bits then mean a smaller number.
    """
    mask = _index_mask(bits.shape[1])
    for j in range(len(bits)):
        for i in range(bits.shape[1]):
            size = min(max(bits[j, i] & ~SIGN, SMALLEST), LARGEST)  # an index would turn infinity into NaN
            keys[j, i] = (bits[j, i] & SIGN) | (size & ~mask) | (i ^ (mask * (bits[j, i] < 0)))


@kernel
def _unpack(values: Array, keys: Array) -> Array:
    """Read the indices back from the sorted keys, and count the values that are no larger than each.

    Values that differ only in the overwritten bits may be out of order. An insertion sort mends those few.
    """
    rows, size = keys.shape
    both, line, mask = np.empty((2, rows, size), np.int64), np.empty(size), _index_mask(size)
    for j in range(rows):
        order, no_larger = both[0, j], both[1, j]
        for p in range(size):
            i, q = (keys[j, p] & mask) ^ (mask * (keys[j, p] < 0)), np.uint64(p)
            value = values[j, np.uint64(i)]
            while q:
                before = q - np.uint64(1)
                if (line[before] < value) | ((line[before] == value) & (order[before] < i)):
                    break
                order[q], line[q], q = order[before], line[before], before
            order[q], line[q] = i, value
        count, above = size, np.inf
        for back in range(size):
            q = np.uint64(size - 1 - back)
            count = count if line[q] == above else size - back
            no_larger[np.uint64(order[q])], above = count, line[q]
    return both


@kernel
def _dominators(both: Array) -> Array:
    """Row i is the set of solutions that dominate solution i, one bit each. `both` comes from `_sorted`."""
    order, no_larger = both[0], both[1]
    n_obj, size = order.shape
    masks = np.empty((size, (size + 255) // 256 * 4), np.int64)
    best = np.zeros((size + 1, 4), np.int64)  # row p: the p best in an objective, among a block of 256 solutions
    single = np.zeros((257, 4), np.int64)  # the set of one solution of the block; the last row is empty
    for i in range(256):
        single[i, i >> 6] = 1 << (i & 63)
    for block in range(masks.shape[1] // 4):
        for j in range(n_obj):  # keep those that are no worse in objective j
            for p in range(size):
                union(best, 4 * p + 4, best, 4 * p, single, 4 * min(np.uint64(order[j, p] - 256 * block), OUTSIDE))
            for i in range(size):
                at, row = i * masks.shape[1] + 4 * block, 4 * no_larger[j, i]
                intersection(masks, at, masks if j else best, at if j else row, best, row)
    _remove_equals(masks, no_larger, np.zeros((3, size), np.int64), np.zeros((1, 4096), np.int64)[0])
    return masks


@helper
def _remove_equals(masks: Array, no_larger: Array, scratch: Array, latest: Array) -> None:
    """Take a solution's duplicates, and itself, out of the set of those that are nowhere worse than it.

    Such a solution is a duplicate just when a weighted sum of its places agrees, so that sum serves as a hash.
    """
    total, chain, first = scratch[0], scratch[1], scratch[2]
    for j in range(len(no_larger)):
        for i in range(len(masks)):
            total[i] += (2 * j + 1) * no_larger[j, i]
    for i in range(len(masks)):  # `latest` and `chain` are a hash table of the distinct solutions, counted from 1
        bucket = np.uint64(total[i] & (len(latest) - 1))
        k = latest[bucket] - 1
        while k >= 0 and not (total[k] == total[i] and masks[i, k >> 6] >> (k & 63) & 1):
            k = chain[k] - 1
        if k < 0:
            chain[i], latest[bucket], k = latest[bucket], i + 1, i
        first[i] = k
        masks[np.uint64(k), np.uint64(i >> 6)] &= ~(1 << (i & 63))
    for i in range(len(masks)):
        if first[i] != i:
            copy(masks[first[i]], masks[i])


@kernel
def _peel(dominators: Array, enough: int) -> Array:
    """Each solution's front. The next front is whatever has no dominator among the solutions `left`."""
    size, words = dominators.shape
    ranks = np.full(size, size, np.int64)
    left = np.full(words, -1, np.int64)
    ranked = front = 0
    while ranked < enough:
        for i in range(size):
            if ranks[i] == size:
                blocked = 0
                for block in range(words // 4):
                    for w in range(4):
                        blocked |= dominators[i, np.uint64(4 * block + w)] & left[np.uint64(4 * block + w)]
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
