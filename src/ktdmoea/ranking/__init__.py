"""From scores to tests, a diagram and LaTeX. Nothing here imports numba, or reads a file."""
