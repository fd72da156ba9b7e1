"""Tests of `report.running`."""
