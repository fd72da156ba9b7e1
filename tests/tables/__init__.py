"""Tests of `ktdmoea.tables`."""
