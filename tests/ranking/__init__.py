"""Tests of `ktdmoea.ranking`."""
