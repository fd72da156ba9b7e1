"""Tests of `report.studies`."""
