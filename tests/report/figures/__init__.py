"""Tests of `ktdmoea.report.figures`."""
