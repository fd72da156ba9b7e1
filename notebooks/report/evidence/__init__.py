"""The measurements behind the notebooks, as tables."""
