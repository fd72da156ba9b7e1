"""Chooses the environment that make uses, and builds .venv.

There is one rule: an environment is used only if it holds what is required. That is a supported Python, this checkout,
and the packages. An active conda environment needs those of pyproject.toml, and is never changed. .venv needs the pins
of requirements.txt, and gets what it lacks.

This file runs before anything is installed, so it keeps to the standard library, and starts on Python 3.6.
"""

import argparse
import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
VENV = CHECKOUT / ".venv"
VENV_PYTHON = str(VENV / "bin" / "python")
STAMP = VENV / "installed"  # empty while pip works, and then the `state` that it left
SUPPORTED = ("3.11", "3.12", "3.13", "3.14")
NO_PYTHON = (
    f"Python {SUPPORTED[0]} to {SUPPORTED[-1]} is needed, with its venv module (on Debian and Ubuntu, the package "
    "python3-venv). Put one on PATH, or name it, as in `make PYTHON=/opt/bin/python3.12`. Or get one with conda: "
    "`conda env create -f environment.yml`, then `conda activate ktdmoea`."
)


def ask(python: str, *arguments: str) -> str:
    """What a Python prints, which is nothing if it is absent or fails."""
    try:
        return subprocess.check_output([python, *arguments], stderr=subprocess.DEVNULL, encoding="utf-8").strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def version_of(python: str) -> str:
    """Its whole version, or nothing if it is not supported."""
    version = ask(python, "-c", "import sys; print(sys.version)")
    return version if ".".join(version.split(".")[:2]) in SUPPORTED else ""


def state(prefix: Path) -> str:
    """A digest of the packages that an environment holds, and of the pins."""
    packages = sorted(str(path) for path in prefix.glob("lib/*/site-packages/*.dist-info"))
    return hashlib.sha256(repr(packages).encode() + (CHECKOUT / "requirements.txt").read_bytes()).hexdigest()


def runs_this_checkout(python: str) -> bool:
    find = "import importlib.util, sys; print(importlib.util.find_spec(sys.argv[1]).origin)"
    packages = CHECKOUT / "src" / "ktdmoea", CHECKOUT / "notebooks" / "report"
    return all(Path(ask(python, "-P", "-c", find, own.name)).resolve().parent == own for own in packages)


def lacking(conda: str) -> str:
    """The first thing that a conda environment lacks. Nothing, if it may be used."""
    python = str(Path(conda, "bin", "python"))
    if not version_of(python):
        return "a supported Python"
    if not runs_this_checkout(python):
        return "this checkout"
    read = "import json, sys, tomllib; print(json.dumps(tomllib.load(open(sys.argv[1], 'rb'))['project']))"
    project = json.loads(ask(python, "-c", read, str(CHECKOUT / "pyproject.toml")))
    extras = project["optional-dependencies"]
    required = project["dependencies"] + [one for extra in extras if extra != "bench" for one in extras[extra]]
    # With no configuration and no index, pip succeeds only if it has nothing to fetch.
    check = [python, "-m", "pip", "--isolated", "install", "--dry-run", "--no-index", "--no-deps", *required]
    variables = dict(os.environ, PIP_CONFIG_FILE=os.devnull)
    pip = subprocess.run(check, env=variables, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
    return f"a package ({pip.stderr.strip().splitlines()[-1]})" if pip.returncode else ""


def active_conda() -> str:
    """Its folder. Many shells start in `base`, which does not count."""
    return "" if os.environ.get("CONDA_DEFAULT_ENV") == "base" else os.environ.get("CONDA_PREFIX", "")


def chosen() -> Path:
    conda = active_conda()
    return Path(conda) if conda and not lacking(conda) else VENV


def find_python(named: str) -> str:
    """The one that is named; or else this one, or the newest on PATH."""
    on_path = [f"python{version}" for version in reversed(SUPPORTED)]
    for python in [named] if named else [sys.executable, *on_path, "python"]:
        if version_of(python) and ask(python, "-m", "ensurepip", "--version"):
            return python
    sys.exit(NO_PYTHON)


def was_stopped() -> bool:
    return STAMP.exists() and not STAMP.read_text("utf-8")


def why_anew(named: str) -> str:
    """Why pip cannot mend .venv. It keeps its Python, unless another is named."""
    version = version_of(VENV_PYTHON)
    if not version or (named and version != version_of(named)):
        return "has another Python"
    if was_stopped() and not ask(VENV_PYTHON, "-m", "pip", "install", "--help"):
        return "was left without pip"
    for path_file in VENV.glob("lib/*/site-packages/*ktdmoea.pth"):
        if str(CHECKOUT / "src") not in path_file.read_text("utf-8").splitlines():  # it would run the old place's code
            return "was built in another folder"
    return ""


def install(*arguments: str) -> None:
    """Whatever the reader's pip is set to do, it installs into .venv."""
    elsewhere = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT")
    variables = {name: value for name, value in os.environ.items() if name not in elsewhere}
    variables["PIP_USER"] = "no"
    if not ask(VENV_PYTHON, "-m", "pip", "--version"):  # uv builds a .venv without it
        subprocess.check_call([VENV_PYTHON, "-m", "ensurepip"], stdout=subprocess.DEVNULL, env=variables)
    subprocess.check_call([VENV_PYTHON, "-m", "pip", "install", "--quiet", *arguments], cwd=CHECKOUT, env=variables)


def install_required(overwrite: bool) -> None:
    print("Installing the pinned packages into .venv", flush=True)
    STAMP.write_text("", "utf-8")
    install("--requirement", "requirements.txt")
    if overwrite:  # pip takes a package that it has half written for whole
        install("--ignore-installed", "--no-deps", "--requirement", "requirements.txt")
    if overwrite or not runs_this_checkout(VENV_PYTHON):
        install("--no-deps", "--editable", ".")
    STAMP.write_text(state(VENV), "utf-8")


def build(named: str) -> None:
    """Make .venv hold what is required."""
    reason = why_anew(named)
    if reason:
        python = find_python(named)
        if VENV.exists():
            print(f".venv {reason}; building it anew", flush=True)
        subprocess.check_call(["rm", "-rf", str(VENV)])  # of a link, only the link
        VENV.mkdir()
        STAMP.touch()
        subprocess.check_call([python, "-m", "venv", str(VENV)])
    if not STAMP.exists() or STAMP.read_text("utf-8") != state(VENV):
        install_required(overwrite=was_stopped() and not reason)
    if not runs_this_checkout(VENV_PYTHON):
        sys.exit(".venv does not run this checkout. If PYTHONPATH names another copy, unset it; or else delete .venv.")


def prepare(named: str, stamp: Path) -> None:
    """Say which environment is used. The stamp changes only with it, so that make then executes the notebooks again."""
    prefix = chosen()
    if prefix == VENV:
        if active_conda():
            print(f"The active conda environment lacks {lacking(active_conda())}.")
        build(named)
    print("Using .venv, with the pinned packages" if prefix == VENV else f"Using the conda environment {prefix}")
    digest = state(prefix)
    if not stamp.exists() or stamp.read_text("utf-8") != digest:
        stamp.parent.mkdir(exist_ok=True)
        stamp.write_text(digest, "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--this-python", action="store_true", help=".venv must have the Python that runs this")
    actions = parser.add_subparsers(dest="action")
    actions.add_parser("which", help="print the Python that make uses")
    actions.add_parser("prepare", help="make that one ready").add_argument("--stamp", type=Path, required=True)
    actions.add_parser("build", help="make .venv ready").add_argument("--also", help="a further package")
    given = parser.parse_args()
    named = sys.executable if given.this_python else ""

    if given.action == "which":
        print(chosen() / "bin" / "python")
    elif given.action == "prepare":
        prepare(named, given.stamp)
    elif given.action == "build":
        build(named)
        if given.also:
            install("--constraint", "requirements.txt", given.also)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError:
        sys.exit("The environment could not be set up; the cause is above.")
    except KeyboardInterrupt:
        sys.exit(130)
