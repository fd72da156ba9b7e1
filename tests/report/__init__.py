"""Tests of `report`, which lies in notebooks/report."""
