"""Tests of `report.figures`."""
