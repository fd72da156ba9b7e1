"""Tests of what passes through several packages."""
