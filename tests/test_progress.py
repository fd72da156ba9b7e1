"""The progress bar: when it shows, and that it needs no standard error and leaves the process as it was."""

import os
import subprocess
import sys
import time

import pytest

import ktdmoea as kt
from ktdmoea.progress import progress_bar
from ktdmoea.single import run as single
from tests.helpers.problems import costs

RUN = """
import multiprocessing
import ktdmoea as kt
from ktdmoea.single import run as single

single.PATIENCE = 0
for progress in (False, True):
    kt.run("NSGA-II", "F2", [2, 3], 2, 1, 12, 2, progress=progress)
"""


def python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_the_start_method_is_still_free():
    assert "4/4" in python(RUN + "multiprocessing.set_start_method('spawn')").stderr


def test_a_run_needs_no_standard_error():
    assert not python("import sys; sys.stderr = None" + RUN).stdout


def test_the_compilers_notice_does_not_stray_into_standard_output(tmp_path):
    code = "import sys; sys.stderr = None; from ktdmoea.operators.linear import product; product([[2.0]], [[3.0]])"
    assert not python(code, NUMBA_CACHE_DIR=str(tmp_path)).stdout


@pytest.mark.parametrize("stderr", [True, False])
def test_a_studys_bar(stderr, monkeypatch, capsys):
    if not stderr:
        monkeypatch.setattr(sys, "stderr", None)
    with progress_bar(2000, "folder", unit_scale=True, smoothing=0) as bar:
        bar.update(2000)
    assert ("2.00k/2.00k" in capsys.readouterr().err) == stderr


@pytest.mark.parametrize("equal_evaluations", [False, True])
def test_only_a_slow_run_shows_its_progress(monkeypatch, capsys, equal_evaluations):
    def run(**options):
        slow = kt.Problem.from_function(lambda X, m: time.sleep(0.06) or costs(X, m), 1, [2, 2])
        kt.run("DTAEA", slow, [2, 3], 5, 1, 12, 15, equal_evaluations=equal_evaluations, **options)
        return capsys.readouterr().err

    monkeypatch.setattr(single, "PATIENCE", 600)
    assert "generations" not in run()
    monkeypatch.setattr(single, "PATIENCE", 0.1)
    assert "20/20" in run() and not run(progress=False)
