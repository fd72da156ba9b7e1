"""pyproject.toml, requirements.txt and environment.yml agree."""

import re
import runpy
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from tests.helpers.paths import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def test_environment_yml_lists_what_pyproject_does():
    listed = re.findall(
        r"^ *- (\S+)$", (ROOT / "environment.yml").read_text().partition("dependencies:")[2], re.MULTILINE
    )
    others = {"python>=3.11,<3.15", "pip", "pip:"}
    assert {*PROJECT["dependencies"], *EXTRAS["notebooks"]} == set(listed) - others


def test_requirements_pin_everything_by_name_and_version_only():
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = dict(line.lower().split("==") for line in lines)
    wanted = [*PROJECT["dependencies"], *(r for extra in EXTRAS.keys() - {"bench"} for r in EXTRAS[extra])]
    assert all(pins[r.name] in r.specifier for r in map(Requirement, wanted))


def test_every_pin_allows_every_supported_python():
    """Only an environment with the pins can tell."""
    supported = runpy.run_path(str(ROOT / "notebooks/environment.py"))["SUPPORTED"]
    pins = (ROOT / "requirements.txt").read_text().lower().split()
    for package in metadata.distributions():
        if f"{package.name}=={package.version}".lower() in pins:
            allowed = SpecifierSet(package.metadata.get("Requires-Python", ""))
            assert all(f"{version}.0" in allowed for version in supported), package.name
