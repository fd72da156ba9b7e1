"""Tests of `ktdmoea.problems`."""
