"""Tests of `report.evidence`."""
