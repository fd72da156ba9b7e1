"""Tests of `ktdmoea.report`, which lies in notebooks/report."""
