"""Statistics, figures, tables and verdicts: what the notebooks call."""
