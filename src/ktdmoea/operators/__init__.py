"""Variation, dominance, subspaces and survival: functions on arrays, with compiled kernels beneath."""
