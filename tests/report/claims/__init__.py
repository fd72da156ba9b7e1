"""Tests of `report.claims`."""
