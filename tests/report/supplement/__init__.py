"""Tests of `ktdmoea.report.supplement`."""
