"""Plain Python versions of the fast kernels, written straight from the definitions."""

import math
from collections import Counter
from itertools import combinations


def dominates(a, b):
    return all(x <= y for x, y in zip(a, b, strict=True)) and any(x < y for x, y in zip(a, b, strict=True))


def fronts(F):
    left, found = list(range(len(F))), []
    while left:
        found.append([i for i in left if not any(dominates(F[j], F[i]) for j in left)])
        left = [i for i in left if i not in found[-1]]
    return found


def crowding(F, front):
    distance = dict.fromkeys(front, 0.0)
    for j in range(len(F[0])):
        line = sorted(front, key=lambda i: F[i][j])
        span = F[line[-1]][j] - F[line[0]][j]
        if span > 0 or len(line) == 1:
            distance[line[0]] = distance[line[-1]] = math.inf
            for before, i, after in zip(line, line[1:], line[2:], strict=False):
                distance[i] += (F[after][j] - F[before][j]) / span
    return distance


def normalise(F):
    ranges = [(min(column), max(column) - min(column)) for column in zip(*F, strict=True)]
    return [[(v - low) / (span or 1) for v, (low, span) in zip(f, ranges, strict=True)] for f in F]


def line_distance(f, w):
    along = sum(a * b for a, b in zip(f, w, strict=True)) / sum(b * b for b in w)
    return math.dist(f, [along * b for b in w])


def associate(F, W):
    rows = normalise(F)
    subspace = [min(range(len(W)), key=lambda k: line_distance(f, W[k])) for f in rows]
    g = [max(v / max(w, 1e-6) for v, w in zip(f, W[k], strict=True)) for f, k in zip(rows, subspace, strict=True)]
    return subspace, g


def update_ca(F, W, size, turn):
    """Of equally crowded subspaces, the one latest in `turn` loses a member."""
    accepted = []
    for front in fronts(F):
        if len(accepted) < size:
            accepted = sorted(accepted + front)
    subspace, g = (dict(zip(accepted, v, strict=True)) for v in associate([F[i] for i in accepted], W))
    while len(accepted) > size:
        counts = Counter(subspace[i] for i in accepted)
        crowded = max(counts, key=lambda k: (counts[k], turn.index(k)))
        accepted.remove(max((i for i in accepted if subspace[i] == crowded), key=lambda i: (g[i], i)))
    return accepted, Counter(subspace[i] for i in accepted)


def update_da(F, W, size, density):
    subspace, g = associate(F, W)
    keys = {}
    for k in set(subspace):
        members = sorted((i for i in range(len(F)) if subspace[i] == k), key=lambda i: g[i])
        keys |= {i: (density[k] + place, k) for place, i in enumerate(members)}
    return sorted(sorted(keys, key=keys.get)[:size])


def sbx(a, b, lower, upper, u):
    """Deb's bounded SBX with index 20: the lower and the upper child."""
    low, high = min(a, b), max(a, b)

    def spread(room):
        alpha = 2 - (1 + 2 * room / (high - low)) ** -21
        return (u * alpha if u <= 1 / alpha else 1 / (2 - u * alpha)) ** (1 / 21)

    return (low + high - spread(low - lower) * (high - low)) / 2, (low + high + spread(upper - high) * (high - low)) / 2


def polynomial_mutation(x, lower, upper, u):
    span = upper - lower
    if u < 0.5:
        return x + span * ((2 * u + (1 - 2 * u) * (1 - (x - lower) / span) ** 21) ** (1 / 21) - 1)
    return x + span * (1 - (2 * (1 - u) + 2 * (u - 0.5) * (1 - (upper - x) / span) ** 21) ** (1 / 21))


def hypervolume(F, ref):
    """By inclusion and exclusion."""
    total = 0.0
    for size in range(1, len(F) + 1):
        for group in combinations(F, size):
            sides = (max(r - max(column), 0) for r, column in zip(ref, zip(*group, strict=True), strict=True))
            total -= (-1) ** size * math.prod(sides)
    return total / math.prod(ref)


def generational_distance(F, front):
    return sum(min(math.dist(f, p) for p in front) for f in F) / len(F)


def maximum_spread(F, front):
    pairs = zip(zip(*F, strict=True), zip(*front, strict=True), strict=True)
    shares = [max(min(max(f), max(p)) - max(min(f), min(p)), 0) / (max(p) - min(p)) for f, p in pairs]
    return math.sqrt(sum(share**2 for share in shares) / len(shares))


def chord_of_log2(x):
    """log2 at the powers of two, and straight between them."""
    power = math.floor(math.log2(x))
    return power + x / 2**power - 1


def scale_with_ranks(F):
    """`normalise`; but where an objective's low values are crowded, the mean of that, the rank and the logarithm."""
    columns = []
    for column in zip(*normalise(F), strict=True):
        values = sorted(set(column))
        n = len(values)
        if n > 2 and (values[n // 2] < 0.05 or values[max(n // 10, 1)] < 0.001 or values[2] < 0.1 / n):
            unit = max(values[max(n // 10, 1)], 1e-9)
            logs = {v: chord_of_log2(1 + v / unit) for v in values}
            column = [(v + values.index(v) / (n - 1) + logs[v] / logs[1]) / 3 for v in column]
        columns.append(column)
    return list(zip(*columns, strict=True))


def select_evenly(F, size):
    """Each objective's worst solution, and then always the one that is farthest from those chosen."""
    scaled = normalise(F)
    chosen = list(dict.fromkeys(column.index(max(column)) for column in zip(*F, strict=True)))
    while len(chosen) < size:
        chosen.append(max(range(len(F)), key=lambda i: min(math.dist(scaled[i], scaled[k]) for k in chosen)))
    return chosen[:size]


def update_hv(F, rays, size):
    """The last row of each value, if there are enough of those; or else all of them, and the best of the repeats."""
    distinct = [i for i in range(len(F)) if F[i] not in F[i + 1 :]]
    if len(distinct) >= size:
        return [distinct[i] for i in by_contribution([F[i] for i in distinct], rays, size)]
    spare = [i for i in reversed(range(len(F))) if i not in distinct]
    ranked = [spare[i] for front in fronts([F[i] for i in spare]) for i in sorted(front)]
    return sorted((distinct + ranked)[:size])


def by_contribution(F, rays, size):
    """Whole fronts; from the last, drop the solution with the least credit until `size` are left.

    Of the first front, each objective's best solution and an even selection are never dropped.
    """
    safe = []
    for front in fronts(F):
        if len(safe) + len(front) >= size:
            break
        safe += front
    scaled, m, spared = scale_with_ranks([F[i] for i in front]), len(F[0]), set()
    if not safe:
        even = select_evenly([F[i] for i in front], min(2 * m, math.ceil((size - m) / 2)))
        spared = {min(front, key=lambda i: F[i][j]) for j in range(m)} | {front[i] for i in even}
    reach = {
        i: [min((1.2 - v) / w for v, w in zip(f, ray, strict=True)) ** len(f) for ray in rays]
        for i, f in zip(front, scaled, strict=True)
    }
    while len(safe) + len(front) > size:
        credit = dict.fromkeys(front, 0.0)
        for r in range(len(rays)):
            first, second = sorted(front, key=lambda i: -reach[i][r])[:2]
            credit[first] += reach[first][r] - reach[second][r]
        front.remove(min((i for i in front if i not in spared), key=credit.get))
    return sorted(safe + front)


def pbi(f, ideal, w):
    gap = [a - b for a, b in zip(f, ideal, strict=True)]
    return sum(a * b for a, b in zip(gap, w, strict=True)) / math.hypot(*w) + 5 * line_distance(gap, w)


def moead(evaluate, X, F, ideal, W, neighbours, order, u, crossover_rate=None):
    """One generation in the unit box, in place, with PBI; by SBX, or by differential evolution at a crossover rate."""
    n = len(X[0])
    for i in order:
        crossing, mutating, (first, second, local, *picks) = u[i][:n], u[i][n : 2 * n], u[i][2 * n :]
        pool = neighbours[i] if local < 0.9 else range(len(X))
        a = int(first * len(pool))
        b = (a + 1 + int(second * (len(pool) - 1))) % len(pool)
        x = []
        for own, p, q, r, s in zip(X[i], X[pool[a]], X[pool[b]], crossing, mutating, strict=True):
            if crossover_rate:
                value = min(max(own + 0.5 * (p - q), 0), 1) if r < crossover_rate else own
            else:
                value = sbx(p, q, 0, 1, 4 * r % 1)[r >= 0.25] if r < 0.5 and abs(p - q) > 1e-14 else p
            x.append(polynomial_mutation(value, 0, 1, s * n) if s * n < 1 else value)
        f = evaluate(x)
        ideal[:] = map(min, ideal, f)
        beaten = [j for j in pool if pbi(f, ideal, W[j]) < pbi(F[j], ideal, W[j])]
        for turn, pick in enumerate(picks[: len(beaten)]):
            other = turn + int(pick * (len(beaten) - turn))
            beaten[turn], beaten[other] = beaten[other], beaten[turn]
            X[beaten[turn]], F[beaten[turn]] = x, f
