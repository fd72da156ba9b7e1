"""What a user's editor, `help` and notebook show of the package."""

import dataclasses
import functools
import inspect
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import single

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


def costs(X, n_obj):
    return np.column_stack([X[:, 0], 5e6 + 10 * X[:, 0] - X[:, 1], X[:, 1] / 1000])[:, :n_obj]


def small_run(sequence, **options):
    problem = kt.Problem.from_function(costs, 1, [2, 2], maximise=[False, True, False], name="$5 beam$", **options)
    return kt.run("NSGA-II", problem, sequence, 3, 1, 12, 3)


def test_a_plot_has_the_users_units_and_signs():
    result = small_run([3, 2])
    (ax,) = result.plot().axes
    assert (ax.collections[0].get_offsets() == result.stages[-1].last.F).all() and ax.get_ylabel() == "f2 (max)"
    result = small_run([2, 3], reference=[3, 5e6, 1], ideal=[0, 6e6, 0])
    hv, ax = result.plot().axes
    F = result.stages[-1].last.F
    assert len({text.get_text() for text in ax.texts}) == 6
    assert hv.lines[1].get_ydata() == result.scores.HV.iloc[-1]
    assert [float(text.get_text()) for text in ax.texts] == pytest.approx(np.c_[F.min(0), F.max(0)].ravel(), rel=1e-3)


def test_a_plot_shows_in_a_notebook_without_pyplot_and_without_a_feasible_solution():
    with pytest.warns(UserWarning, match="feasible"):
        figure = small_run([2, 3], constraints=lambda X, n_obj: X[:, 0]).plot()
    assert "image/png" in DisplayFormatter().format(figure)[0] and "none is feasible" in figure.axes[0].get_title()
    assert figure.get_suptitle() == "NSGA-II on $5 beam$"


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


@pytest.mark.parametrize(
    ("make", "wanted"),
    [
        (lambda: kt.Problem.from_function(lambda X: X, 0, [1, 1]), r"function must be callable as f\(X, n_obj\)"),
        (lambda: kt.Problem.from_function(lambda x: x, 0, [1, 1], vectorised=False), r"f\(X, n_obj\).*takes \(x\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], constraints=lambda X: X), r"constraints.*f\(X, n_obj\)"),
        (lambda: kt.Problem.from_objectives([costs, costs], 0, [1, 1]), r"objectives.*f\(X\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], front=lambda: 0), r"front.*f\(n_obj\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], reference=lambda: 0).reference(2), r"reference.*n_obj"),
        (lambda: kt.Algorithm("mine", "archive", costs), r"response.*f\(change\)"),
    ],
)
def test_a_function_with_other_arguments_is_told_which_it_needs(make, wanted):
    with pytest.raises(ValueError, match=wanted):
        make()


def test_a_decorator_that_supplies_an_argument_and_a_dataclass_are_accepted():
    @functools.wraps(lambda X, n_obj, load: None)
    def loaded(X, n_obj):
        return costs(X, n_obj)

    @dataclasses.dataclass
    class Beam(kt.Problem):
        def __post_init__(self):
            super().__init__(loaded, 1, [2, 2], reference=6e6)

    assert len(kt.Study("NSGA-II", [Beam(), Beam()], "2,3").problems) == 2


def test_the_command_does_not_take_sys_exit_for_success(tmp_path, monkeypatch, capsys):
    source = "import sys, ktdmoea as kt\nproblem = kt.Problem.from_function(lambda X, m: sys.exit(), 0, [1, 1])"
    (tmp_path / "quitting.py").write_text(source)
    monkeypatch.chdir(tmp_path)
    assert main(["run", "NSGA-II", "quitting:problem"]) == 1 and "sys.exit" in capsys.readouterr().err
