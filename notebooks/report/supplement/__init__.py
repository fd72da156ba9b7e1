"""Our results beside the tables of the authors' supplementary file."""

from .reader import read_counts, read_supplement

__all__ = ["read_counts", "read_supplement"]
