"""Tests of `ktdmoea.report.evidence`."""
