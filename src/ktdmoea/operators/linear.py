"""The little linear algebra that the search needs, without BLAS, whose rounding varies by processor."""

import numpy as np

from ktdmoea.jit import Array, helper, kernel


def product(A: Array, B: Array) -> Array:
    """The matrix product."""
    return _product(np.array(A, dtype=float, order="C"), np.array(B, dtype=float, order="C"))


def unit(rows: Array) -> Array:
    """Non-zero rows scaled to length 1."""
    rows = rows / np.abs(rows).max(axis=1, keepdims=True)  # so that no square overflows
    return rows / np.sqrt((rows * rows).sum(axis=1, keepdims=True))


def principal_axes(X: Array) -> Array:
    """A full orthonormal basis, as rows, in order of falling variance of X."""
    centred = X - X.mean(axis=0)
    centred /= np.abs(centred).max() or 1.0
    scatter, axes = product(centred.T, centred), np.eye(X.shape[1])
    _jacobi(scatter, axes)
    return axes[np.argsort(-scatter.diagonal(), kind="stable")]


def leading_axes(X: Array, count: int) -> Array:
    """The first `count` rows of `principal_axes`, at a cost linear in the number of variables.

    With many variables, power iteration first narrows them to a subspace a little larger than is asked for.
    Directions in which X does not vary at all may then be left out.
    """
    width = count + 20
    if X.shape[1] <= width:
        return principal_axes(X)[:count]
    centred = X - X.mean(axis=0)
    centred /= np.abs(centred).max() or 1.0
    basis = np.random.default_rng(0).random((width, X.shape[1])) - 0.5
    for _ in range(5):
        basis = _orthonormal(product(product(basis, centred.T), centred))
    return product(principal_axes(product(centred, basis.T))[:count], basis) if len(basis) else basis


def _orthonormal(rows: Array) -> Array:
    """Gram-Schmidt, which drops the rows that the earlier ones already span."""
    basis = rows[:0]
    for row in rows[:, None]:
        rest = row
        for _ in range(2):  # the second pass removes what rounding left
            rest = rest - product(product(rest, basis.T), basis)
        if np.abs(rest).max() > 1e-12 * np.abs(row).max():
            basis = np.vstack([basis, unit(rest)])
    return basis


@kernel
def _product(A: Array, B: Array) -> Array:
    C = np.zeros((len(A), B.shape[1]))
    for i in range(len(A)):
        for k in range(len(B)):
            for j in range(B.shape[1]):
                C[i, j] += A[i, k] * B[k, j]
    return C


@helper
def _turn(A: Array, p: int, q: int, cos: float, sin: float) -> None:
    for k in range(A.shape[1]):
        A[p, k], A[q, k] = cos * A[p, k] - sin * A[q, k], sin * A[p, k] + cos * A[q, k]


@kernel
def _jacobi(A: Array, axes: Array) -> None:
    """Cyclic Jacobi rotations: the symmetric A becomes diagonal, and `axes` its eigenvectors."""
    negligible = 1e-16 * np.trace(A)
    for _ in range(50):
        done = True
        for p in range(len(A)):
            for q in range(p + 1, len(A)):
                if abs(A[p, q]) > negligible:
                    done = False
                    ratio = (A[q, q] - A[p, p]) / (2 * A[p, q])
                    tan = np.copysign(1.0, ratio) / (abs(ratio) + np.sqrt(ratio * ratio + 1))
                    cos = 1 / np.sqrt(tan * tan + 1)
                    _turn(A, p, q, cos, tan * cos)
                    _turn(A.T, p, q, cos, tan * cos)
                    _turn(axes, p, q, cos, tan * cos)
                    A[p, q] = A[q, p] = 0.0
        if done:
            return
