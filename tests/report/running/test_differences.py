"""What a rerun says about an edit to the code."""

import dataclasses

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.algorithms import expansion
from report.running import differences
from tests.helpers.notebooks import computed

METRICS = ["HV", "GD", "MS"]


def test_a_rerun_gives_the_size_of_an_edit_by_kind_of_change_and_problem(paper, tmp_path, monkeypatch):
    def after_the_addition():
        runs = {(p, seed): kt.run("KTDMOEA", p, "2-3", 25, seed, 12, 5) for p in paper.problems for seed in (1, 2)}
        return pd.DataFrame({case: run.scores.loc[0, METRICS] for case, run in runs.items()}).T.astype(float)

    before, whole = after_the_addition(), expansion.step_along
    monkeypatch.setattr(expansion, "step_along", lambda X, D, shares, *box: whole(X, D, shares / 10, *box))
    after, (wanted, pairs, _) = after_the_addition(), computed(paper, tmp_path)
    gaps = (after - before).HV.groupby(level=0).mean()
    table, most = differences.effects(pairs).set_index(["changes", "scored"]), gaps.abs().idxmax()
    row = table.loc["additions", "straight after"]
    assert set(table.algorithm) == {"KTDMOEA"} and len(table) == 4
    for metric in METRICS:
        shown = [float(value) for value in row[metric].split(" → ")]
        assert shown == pytest.approx([before[metric].mean(), after[metric].mean()], rel=1e-3)
    assert row["HV moves most on"].startswith(f"{most} {gaps[most]:+.3f}")
    assert differences.summary(wanted, pairs).endswith("The code no longer gives the stored runs of KTDMOEA.")

    resized = differences.summary(*computed(paper, tmp_path, n_var=12)[:2])
    assert resized.endswith("The code of algorithm KTDMOEA is edited too, so the changes mix both effects.")

    of_pymoo = differences.summary(wanted, pairs.replace({"algorithm": {"KTDMOEA": "NSGA-III"}}))
    assert "pymoo's NSGA-III depend on the processor" in of_pymoo and "code" not in of_pymoo
    elsewhere = dataclasses.replace(wanted[0], stored=wanted[0].stored._replace(provenance=[{"numpy": "1.0"}]))
    assert "The platform differs (numpy 1.0 then" in differences.summary([elsewhere], pairs)
