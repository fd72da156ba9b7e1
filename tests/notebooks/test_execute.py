"""notebooks/execute.py: what it leaves out, what it refuses, and how it stops."""

import os
import runpy
import signal
import subprocess
import sys
import time

import filelock
import nbformat
import pytest
from nbformat.v4 import new_code_cell

from report.running import kernel, saving
from report.running.checkout import contents
from tests.helpers.notebooks import outcome, write_notebook
from tests.helpers.paths import ROOT


def test_a_trial_leaves_out_a_notebook_whose_study_is_not_there(tmp_path):
    lacking_studies = runpy.run_path(str(ROOT / "notebooks/execute.py"))["lacking_studies"]
    assert [lacking_studies(path, ROOT / "results") for path in contents()] == [[]] * len(contents())
    (tmp_path / "pool").mkdir()
    lacking = {path.stem: lacking_studies(path, tmp_path) for path in contents() if lacking_studies(path, tmp_path)}
    assert lacking == {"13-sieve": ["sieve", "real"], "14-other-choices": ["robustness"]}


def test_a_trial_never_replaces_a_committed_notebook(listed, monkeypatch):
    before = listed.read_bytes()
    with pytest.raises(ValueError, match="name another OUT"):
        runpy.run_path(str(ROOT / "notebooks/execute.py"))["execute"](listed, listed, {"runs": "2"})
    monkeypatch.setattr(kernel, "run", lambda *_: (nbformat.read(listed, 4), "", outcome()))  # a saved parameter
    with pytest.raises(ValueError, match="only the stored study may rewrite it. It has 2 of the 13 problems"):
        saving.execute(listed, listed, {})
    assert listed.read_bytes() == before


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_notebook_stops_with_its_command_and_takes_a_long_temporary_folder(stop, tmp_path):
    (folder := tmp_path / ("t" * 100)).mkdir()
    code = "import filelock, time\nwith filelock.FileLock('held'):\n    open('started', 'w')\n    time.sleep(300)"
    path = write_notebook(tmp_path / "{slow}.ipynb", new_code_cell(code))
    command = [sys.executable, ROOT / "notebooks" / "execute.py", path, path]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(folder)}, stderr=subprocess.PIPE) as process:
        while not (tmp_path / "started").exists():
            assert process.poll() is None
            time.sleep(0.1)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert filelock.FileLock(tmp_path / "held").acquire(timeout=60)  # the kernel has ended
