"""Hypervolume, generational distance and maximum spread."""
