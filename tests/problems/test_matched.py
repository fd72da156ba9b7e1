"""The altered WFG problems, against the list in docs/settings.md written out with optproblems' transformations."""

import numpy as np
import pytest
from optproblems import wfg as peer

import ktdmoea as kt


def clip(value):
    return min(max(value, 0.0), 1.0)


def shifted(y):
    return [clip(abs(v - 0.35) / abs(np.floor(0.35 - v) + 0.35)) for v in y]


def overrun(y, start, size):
    padded, half = [*y, 0.0], -(-size // 2)
    pairs = ((start + i, start + (i + step) % (size + 1)) for i in range(size) for step in range(1, size))
    total = sum(y[start : start + size]) + sum(abs(padded[a] - padded[b]) for a, b in pairs)
    return clip(total / (half * (1 + 2 * size - 2 * half)))


def position_and_distance(name, z, k):
    y, n = [v / (2 * i) for i, v in enumerate(z, 1)], len(z)
    if name == "WFG7":
        return [clip(v) for v in z[:k]], np.mean(shifted(z[k:]))
    y = y[:k] + shifted(y[k:])
    if name == "WFG1":
        y = [v**0.2 for v in y[:k] + [peer.b_flat(v, 0.8, 0.75, 0.85) for v in y[k:]]]
        return y[:k], np.average(y[k:], weights=range(k + 1, n + 1))
    if name == "WFG6":
        return y[:k], overrun(y, k, n - k)
    return y[:k], np.mean([y[k], *(overrun(y, k + 2 * pair, 2) for pair in range((n - k) // 2))])


@pytest.mark.parametrize("n_obj", [2, 3, 7])
@pytest.mark.parametrize("name", ["WFG1", "WFG2", "WFG6", "WFG7"])
def test_an_altered_problem_is_its_distance_plus_the_usual_shape(name, n_obj):
    problem, k = kt.get_problem(f"{name}-matched"), n_obj - 1
    Z = np.random.default_rng(0).random((20, 10)) * (1.3 if name == "WFG7" else problem.upper)
    shape = kt.get_problem({"WFG1": "WFG1-unbiased", "WFG7": "WFG6"}.get(name, name))  # the same shape, with no bias
    for z, f in zip(Z, problem.evaluate(Z, n_obj), strict=True):
        position, distance = position_and_distance(name, z.tolist(), k)
        on_front = shape.evaluate(np.array([*position, *[0.35] * (10 - k)]) * problem.upper, n_obj)[0]
        assert f == pytest.approx(on_front + distance, abs=1e-9)


def test_wfg3_and_wfg9_have_their_optima_where_the_list_puts_them():
    X = np.column_stack([np.linspace(0, 1, 9), np.full((9, 9), 0.35)])
    wfg3, wfg9 = kt.get_problem("WFG3-matched"), kt.get_problem("WFG9-matched")
    assert wfg3.evaluate(X * wfg3.upper, 2) @ [1 / 2, 1 / 4] == pytest.approx(1)
    assert np.linalg.norm(wfg9.evaluate(X, 2) / [2, 4], axis=1) == pytest.approx(1)  # X is not scaled
