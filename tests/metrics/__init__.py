"""Tests of `ktdmoea.metrics`."""
