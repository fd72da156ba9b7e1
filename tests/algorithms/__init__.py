"""Tests of `ktdmoea.algorithms`."""
