"""Tests of `ktdmoea.commands`."""
