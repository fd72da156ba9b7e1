"""The names under which released docs and notebooks know modules that have moved."""

from importlib import import_module

import pytest

from ktdmoea.moved import MOVED


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_a_released_name_gives_the_module_itself(old, new):
    assert import_module(old) is import_module(new)
