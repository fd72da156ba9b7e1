"""Tests of the Makefile, the docs, the lists of packages, and the committed notebooks and results."""
