"""Tests of `ktdmoea.study`."""
