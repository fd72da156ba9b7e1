"""Tests of `ktdmoea.report.running`."""
