"""Hypervolume, generational distance, IGD and maximum spread."""
