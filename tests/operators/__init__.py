"""Tests of `ktdmoea.operators`."""
