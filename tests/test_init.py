"""What a user's editor, `help` and notebook show of the package."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ktdmoea as kt

SCRIPT = """\
import ktdmoea as kt

result = kt.run("KTDMOEA", kt.get_problem("F2"), tau=5)
result.plot().savefig("run.png")
kt.runn("KTDMOEA", "F2")
kt.run("KTDMOEA", "F2", tau="5")
result.stages[0].lats
kt.Solver("KTDMOEA", "F2").stepp()
"""


def test_mypy_finds_a_users_mistakes_and_nothing_else(tmp_path):
    (tmp_path / "user.py").write_text(SCRIPT)
    (tmp_path / "mypy.ini").write_text(f"[mypy]\nfollow_imports = silent\nmypy_path = {Path(kt.__file__).parents[1]}")
    said = subprocess.run(
        [sys.executable, "-m", "mypy", "user.py"], cwd=tmp_path, capture_output=True, text=True
    ).stdout
    assert re.findall(r"^user.py:(\d+): error", said, re.MULTILINE) == ["5", "6", "7", "8"], said


def test_the_import_is_lazy():
    code = "import sys, ktdmoea; print(*{'numpy', 'numba', 'pandas', 'matplotlib'} & set(sys.modules))"
    assert not subprocess.check_output([sys.executable, "-c", code], text=True).strip()


def test_dir_lists_the_public_names_and_the_version():
    assert set(dir(kt)) == {*kt.__all__, "__version__"} and "run" in dir(kt)


@pytest.mark.parametrize("name", kt.__all__)
def test_help_explains_each_argument(name):
    thing = getattr(kt, name)
    labelled = " ".join(re.findall(r"`[^`]+`|^[\w, ]+:|\b[XF]\b", inspect.getdoc(thing), re.MULTILINE))
    arguments = {argument for argument in inspect.signature(thing).parameters if not argument.startswith("_")}
    assert arguments <= set(re.findall(r"\w+", labelled))
