"""notebooks/environment.py: an environment is used only if it holds what is required. Nothing here is downloaded."""

import importlib.util
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from tests.helpers.paths import ROOT

PYPROJECT = """
[project]
dependencies = ["alpha>=1.9"]
[project.optional-dependencies]
more = ["beta-gamma[extra]"]
bench = ["absent"]
"""


def packages_of(prefix):
    return next(prefix.glob("lib/*/site-packages"))


def put(prefix, name, version):
    """As much of a package as says that it is installed."""
    stem = name.replace("-", "_")
    for other in packages_of(prefix).glob(f"{stem}-*.dist-info"):
        shutil.rmtree(other)
    (info := packages_of(prefix) / f"{stem}-{version}.dist-info").mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")


def fill(prefix, checkout):
    for name, version in (("alpha", "1.10"), ("beta-gamma", "3"), ("ktdmoea", "0.1")):
        put(prefix, name, version)
    (packages_of(prefix) / "_ktdmoea.pth").write_text(f"{checkout / 'notebooks'}\n{checkout / 'src'}")


def lend_pip(prefix):
    (packages_of(prefix) / "pip").symlink_to(Path(importlib.util.find_spec("pip").origin).parent)


def load(checkout, monkeypatch):
    """The script of that checkout. It notes each install, and does it with `fill`."""
    spec = importlib.util.spec_from_file_location("environment", checkout / "notebooks/environment.py")
    spec.loader.exec_module(script := importlib.util.module_from_spec(spec))
    script.installs = []

    def install(*arguments):
        script.installs.append(arguments[-1])
        fill(script.VENV, script.CHECKOUT)

    def without_pip(command, call=subprocess.check_call, **options):
        return call([*command, "--without-pip"] if "venv" in command else command, **options)

    script.real_install, script.install = script.install, install
    monkeypatch.setattr(subprocess, "check_call", without_pip)
    return script


@pytest.fixture
def script(tmp_path, monkeypatch):
    """In a small checkout whose .venv is ready, and has a file of its owner's."""
    for name in ("CONDA_PREFIX", "CONDA_DEFAULT_ENV", "PYTHONPATH"):
        monkeypatch.delenv(name, raising=False)
    checkout = tmp_path.resolve() / "first"
    for package in ("src/ktdmoea", "notebooks/report"):
        (checkout / package).mkdir(parents=True)
        (checkout / package / "__init__.py").touch()
    shutil.copy(ROOT / "notebooks/environment.py", checkout / "notebooks")
    (checkout / "requirements.txt").write_text("# Pins\nalpha==1.10\nbeta-gamma==3\n")
    (checkout / "pyproject.toml").write_text(PYPROJECT)
    script = load(checkout, monkeypatch)
    script.build("")
    script.installs.clear()
    (checkout / ".venv/mine").touch()
    return script


def is_kept(script):
    return (script.VENV / "mine").exists()


def test_a_ready_environment_is_left_alone_also_through_a_link(script, tmp_path, monkeypatch):
    (tmp_path / "a link").symlink_to(script.CHECKOUT)
    for one in (script, load(tmp_path / "a link", monkeypatch)):
        one.build("")
        one.build(one.VENV_PYTHON)
        assert one.installs == [] and is_kept(one)


@pytest.mark.parametrize("version", ["1.9", "1.11"])
def test_a_replaced_pin_is_put_back_and_the_rest_stays(script, version):
    put(script.VENV, "alpha", version)
    script.build("")
    assert script.installs == ["requirements.txt"] and is_kept(script)


def test_a_new_pin_is_installed(script):
    (script.CHECKOUT / "requirements.txt").write_text("alpha==1.11\n")
    script.build("")
    assert script.installs == ["requirements.txt"]


def test_a_package_that_was_half_written_is_mended_and_the_rest_stays(script, monkeypatch):
    with zipfile.ZipFile(script.CHECKOUT / "delta-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("delta-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: delta\nVersion: 1\n")
        wheel.writestr("delta-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr("delta-1.dist-info/RECORD", "")
        wheel.writestr("delta.py", "print('whole')")
    (script.CHECKOUT / "requirements.txt").write_text("--no-index\n--find-links .\ndelta==1\n")
    lend_pip(script.VENV)

    def stopped(*_):
        put(script.VENV, "delta", "1")
        raise KeyboardInterrupt

    script.install = stopped
    with pytest.raises(KeyboardInterrupt):
        script.build("")
    script.install = lambda *arguments: "--editable" in arguments or script.real_install(*arguments)
    script.build("")
    assert script.ask(script.VENV_PYTHON, "-m", "delta") == "whole" and is_kept(script) and not script.was_stopped()


def test_an_environment_that_was_stopped_before_it_had_pip_is_built_anew(script):
    script.STAMP.write_text("")
    script.build("")
    assert script.installs == ["requirements.txt"] and not is_kept(script)


def test_a_copied_checkout_builds_its_own_environment(script, monkeypatch):
    copy = load(shutil.copytree(script.CHECKOUT, script.CHECKOUT.with_name("a copy"), symlinks=True), monkeypatch)
    copy.build("")
    assert len(copy.installs) == 1 and not is_kept(copy) and is_kept(script)


def test_an_environment_is_built_anew_for_another_python(script, tmp_path):
    (other := tmp_path / "python").write_text("#!/bin/sh\necho '3.12.99 (another build)'")
    other.chmod(0o755)
    assert script.why_anew(str(other)) and not script.why_anew("")
    Path(script.VENV_PYTHON).unlink()
    script.build("")
    assert len(script.installs) == 1 and not is_kept(script)


def test_an_unsupported_python_gives_way_to_one_on_the_path_unless_it_is_named(script, tmp_path, monkeypatch):
    (old := tmp_path / "python3").write_text("#!/bin/sh\necho '3.9.2 (default)'")
    old.chmod(0o755)
    supported = sys.executable
    monkeypatch.setattr(sys, "executable", str(old))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="3.11 to 3.14 is needed.*conda env create"):
        script.find_python("")
    (new := tmp_path / "python3.12").write_text(f'#!/bin/sh\nexec "{supported}" "$@"')
    new.chmod(0o755)
    assert script.find_python("") == "python3.12"
    with pytest.raises(SystemExit, match="is needed"):
        script.build(str(old))
    assert is_kept(script)


def test_a_hidden_checkout_is_named(script, tmp_path, monkeypatch):
    (tmp_path / "ktdmoea.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(SystemExit, match="does not run this checkout. If PYTHONPATH"):
        script.build("")


@pytest.mark.parametrize(
    ("name", "alpha", "is_used"),
    [("any name", "1.9", True), ("any name", "2.0.post1", True), ("any name", "1.8.9", False), ("base", "2", False)],
)
def test_a_conda_environment_needs_the_lower_bounds_and_is_never_changed(script, name, alpha, is_used, monkeypatch):
    venv.create(conda := script.CHECKOUT.with_name(name), symlinks=True)
    fill(conda, script.CHECKOUT)
    lend_pip(conda)
    put(conda, "alpha", alpha)
    monkeypatch.setenv("CONDA_PREFIX", str(conda))
    monkeypatch.setenv("CONDA_DEFAULT_ENV", name)
    assert script.chosen() == (conda if is_used else script.VENV)


def test_a_conda_environment_says_what_it_lacks(script):
    venv.create(conda := script.CHECKOUT.with_name("conda"), symlinks=True)
    assert script.lacking(conda) == "this checkout"
    fill(conda, script.CHECKOUT)
    lend_pip(conda)
    shutil.rmtree(packages_of(conda) / "beta_gamma-3.dist-info")
    assert "beta-gamma" in script.lacking(conda)


def test_the_stamp_changes_only_with_the_environment(script):
    def time_of_the_stamp():
        script.prepare("", stamp := script.CHECKOUT / ".build/environment")
        return stamp.stat().st_mtime_ns

    first = time_of_the_stamp()
    assert time_of_the_stamp() == first
    put(script.VENV, "further", "1")
    assert time_of_the_stamp() > first


def test_pip_installs_into_the_environment_whatever_the_reader_has_set(script, monkeypatch, capfd):
    (packages_of(script.VENV) / "pip.py").write_text(
        "import os, sys; print(sys.prefix, os.environ['PIP_USER'], os.environ.get('PIP_TARGET'))"
    )
    monkeypatch.setenv("PIP_USER", "yes")
    monkeypatch.setenv("PIP_TARGET", "elsewhere")
    script.real_install("anything")
    assert capfd.readouterr().out == f"{script.VENV} no None\n"
