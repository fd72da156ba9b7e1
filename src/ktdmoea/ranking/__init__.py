"""From any table of scores to tests, a diagram and LaTeX. Nothing here imports numba or the appendix."""
