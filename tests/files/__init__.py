"""Tests of `ktdmoea.files`."""
