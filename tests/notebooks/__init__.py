"""Tests of the scripts in notebooks/."""
