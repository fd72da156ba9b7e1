"""Settings for every test."""

import os
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.helpers.fixtures"]

os.environ.setdefault("MPLBACKEND", "agg")
settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_environment_variables():
    """Executing a notebook sets some, which must not reach the next test."""
    with mock.patch.dict(os.environ):
        yield
