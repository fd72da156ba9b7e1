"""Tests of `report.supplement`."""
