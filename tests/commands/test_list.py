"""`ktdmoea list`."""

import pytest

from ktdmoea.cli import main

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_list(capsys):
    assert main(["list"]) == 0
    assert {"KTDMOEA-printed", "WFG9", "WaterResources", "7-2-7"} <= set(capsys.readouterr().out.split())
