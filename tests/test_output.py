"""Output files are written whole or not at all."""

import errno
import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest
from matplotlib.figure import Figure

from ktdmoea.cli import main
from ktdmoea.output import whole_file

RUN = "run nsga2 F2 --sequence 2,3 --tau 2 --pop-size 9 --warmup 1"
RANK = "rank HV.csv --out ."


@pytest.mark.parametrize(
    ("line", "name"),
    [
        *((f"{RUN} --{option} a.csv", "a.csv") for option in ("scores", "populations")),
        (f"{RUN} --plot a.png", "a.png"),
        *((RANK, name) for name in ("ranks.pdf", "ranks.png", "ranks.csv", "ranks-table.tex", "nemenyi.csv")),
    ],
)
def test_a_full_disk_leaves_the_earlier_file(line, name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("HV.csv").write_text("problem,Oak,Elm\nP,0.1,0.2\nQ,0.3,0.5")
    Path(name).write_text("earlier")

    def failing(write, place):
        def call(*arguments, **options):
            if (path := Path(arguments[place])).name != name:
                return write(*arguments, **options)
            path.write_bytes(b"half")
            raise OSError("No space left on device")

        return call

    for owner, method, place in ((pd.DataFrame, "to_csv", 1), (Figure, "savefig", 1), (Path, "write_text", 0)):
        monkeypatch.setattr(owner, method, failing(getattr(owner, method), place))
    assert main(line.split()) == 2 and "No space" in capsys.readouterr().err
    assert Path(name).read_text() == "earlier" and not list(tmp_path.glob(".*"))


def test_links_and_permissions_are_kept(tmp_path):
    (file := tmp_path / "file").write_text("earlier")
    usual = file.stat().st_mode
    file.chmod(0o640)
    (link := tmp_path / "link").symlink_to("file")
    for path in (link, tmp_path / "new"):
        with whole_file(path) as draft:
            draft.write_text("later")
    assert link.is_symlink() and file.read_text() == "later" and file.stat().st_mode & 0o777 == 0o640
    assert (tmp_path / "new").stat().st_mode == usual


@pytest.mark.parametrize(("code", "left"), [(errno.EBUSY, "later"), (errno.ENOSPC, "earlier")])
def test_a_bind_mount_is_written_in_place(code, left, tmp_path):
    (file := tmp_path / "file").write_text("earlier")
    refusal = mock.patch.object(Path, "replace", side_effect=OSError(code, os.strerror(code)))
    with refusal, nullcontext() if left == "later" else pytest.raises(OSError), whole_file(file) as draft:
        draft.write_text("later")
    assert file.read_text() == left and list(tmp_path.iterdir()) == [file]


def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with whole_file(pipe) as draft:
        assert draft == pipe


def test_standard_output_may_lead_to_a_file(tmp_path):
    with (tmp_path / "said").open("a+") as said:
        subprocess.run([sys.executable, "-m", "ktdmoea", *RUN.split(), "--scores", "/dev/stdout"], stdout=said)
        said.seek(0)
        assert "change,n_obj,moment" in said.read()
