"""The traps of numba's cache."""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numba

import ktdmoea.jit

PROBE = "from ktdmoea.operators.linear import product; print(product([[2.0]], [[3.0]])[0, 0])"


def start(code, **environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", code], env=os.environ | environment, **pipes)


def test_a_race_on_a_cold_cache_and_the_notice(tmp_path):
    racers = [start(PROBE, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    outputs = [racer.communicate() for racer in racers]
    assert [out for out, _ in outputs] == ["6.0\n"] * 2 and any("compiling" in err for _, err in outputs)
    assert start(PROBE, NUMBA_CACHE_DIR=str(tmp_path)).communicate() == ("6.0\n", "")


def test_a_damaged_cache_mends_itself(tmp_path):
    start(PROBE, NUMBA_CACHE_DIR=str(tmp_path)).communicate()
    for kind in ("*.nbc", "*.nbi"):
        for path in tmp_path.rglob(kind):
            os.truncate(path, 100)
        out, err = start(PROBE, NUMBA_CACHE_DIR=str(tmp_path)).communicate()
        assert out == "6.0\n" and "compiling" in err
    assert start(PROBE, NUMBA_CACHE_DIR=str(tmp_path)).communicate() == ("6.0\n", "")


def test_a_full_disk_stops_no_run_even_with_a_damaged_entry(tmp_path):
    full = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)); {PROBE}"
    environment = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
    assert start(full, **environment).communicate()[0] == "6.0\n"
    start(PROBE, **environment).communicate()
    os.truncate(next(tmp_path.rglob("*.nbi")), 100)
    assert start(full, **environment).communicate()[0] == "6.0\n"


def test_a_users_own_numba_code_may_call_python():
    @numba.njit
    def half(x):
        with numba.objmode(y="float64"):
            y = float(Fraction(x, 2))
        return y

    assert half(3) == 1.5


def test_no_writable_cache(tmp_path):
    (tmp_path / "file").touch()
    out, err = start(PROBE, NUMBA_CACHE_DIR=str(tmp_path / "file" / "cache")).communicate()
    assert out == "6.0\n" and "NUMBA_CACHE_DIR" in err


def test_a_disabled_compiler_is_refused_by_name():
    assert "unset NUMBA_DISABLE_JIT" in start(PROBE, NUMBA_DISABLE_JIT="1").communicate()[1].splitlines()[-1]


def test_an_edit_to_a_callee_in_another_file_takes_effect(tmp_path):
    package = shutil.copytree(Path(ktdmoea.__file__).parent, tmp_path / "ktdmoea")
    (package / "callee.py").write_text("from ktdmoea.jit import helper\n@helper\ndef f(): return 1")
    (package / "caller.py").write_text(
        "from ktdmoea.jit import kernel\nfrom ktdmoea.callee import f\n@kernel\ndef g(): return f()"
    )
    environment = {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    code = "from ktdmoea.caller import g; print(g())"
    assert start(code, **environment).communicate()[0] == "1\n"
    (package / "callee.py").write_text((package / "callee.py").read_text().replace("1", "22"))
    assert start(code, **environment).communicate()[0] == "22\n"
