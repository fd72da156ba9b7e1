"""Tests of `ktdmoea.report.claims`."""
