"""Tests of `ktdmoea.report.studies`."""
