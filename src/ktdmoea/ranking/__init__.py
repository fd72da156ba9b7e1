"""From any table of scores to tests, a diagram and LaTeX. Nothing here knows of the paper, or imports numba."""
