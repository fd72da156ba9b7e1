"""Tests of `ktdmoea.single`."""
