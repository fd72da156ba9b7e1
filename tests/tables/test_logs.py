"""Logs: how they are noticed, and how they are divided into runs and blocks."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from tests.helpers.scores import LOG

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

UNEVEN = LOG.assign(generation=LOG.generation * 100 + (LOG.algorithm == "Hare") * 7)
LOGS = [
    (LOG, "generation"),
    (LOG.sample(frac=1, random_state=1), "Gen"),
    (LOG, "iteration"),
    (LOG.query("seed == 1").drop(columns="seed"), "n_eval"),
    (LOG.query("seed == 1").drop(columns="seed").assign(evaluations=LOG.generation * 50), "generation"),
    (LOG.query("algorithm != 'Hare' or generation < 12"), "generation"),
    (UNEVEN, "evaluations"),
    (UNEVEN.query("seed == 1").drop(columns="seed"), "FEs"),
    (LOG.pivot_table("HV", ["problem", "seed", "generation"], "algorithm").reset_index(), "generation"),
    (LOG.pivot_table("HV", ["problem", "generation"], "algorithm").reset_index(), "FE"),
]


@pytest.mark.parametrize(("log", "name"), LOGS)
def test_a_log_is_noticed_and_its_last_rows_can_be_ranked(log, name, tmp_path, capsys):
    log = log.rename(columns={"generation": name})
    with pytest.raises((UserWarning, ValueError), match=f"step_column='{name}'"):
        kt.rank(log, "HV")
    ranking = kt.rank(log, "HV", step_column=name)
    assert len(ranking.table) == 4 and ranking.mean_ranks.to_dict() == {"Tortoise": 1, "Hare": 2}
    log.to_csv(path := tmp_path / "HV.csv", index=False)
    main(["rank", str(path)])
    assert f"--step-column {name}" in "".join(capsys.readouterr())
    assert main(["rank", str(path), "--step-column", name]) == 0
    assert ": 4 blocks" in (said := capsys.readouterr().out) and "warning" not in said


def traces(steps=lambda rng, n, setting: np.arange(1, n + 1), settings=(1,), lengths=(12, 12)):
    """A log in the order of its runs, with columns that the tests pick from. Its scores are random."""
    rng, runs = np.random.default_rng(0), []
    for algorithm, graph, (setting, n), seed in product("AB", (20, 30), zip(settings, lengths, strict=False), (1, 2)):
        run = {"algorithm": algorithm, "graph": graph, "problem": graph, "setting": setting, "seed": seed}
        run |= {"t": steps(rng, n, setting), "HV": rng.random(n), "tick": range(n), "left": range(n, 0, -1)}
        runs.append(pd.DataFrame(run | {"front": rng.permutation(n), "phase": np.arange(n) // 6}))
    return pd.concat(runs, ignore_index=True)


def assert_ranks_the_last_rows(log, shown, **options):
    final = log.groupby(["algorithm", "graph", "setting", "seed"]).tail(1)
    wanted = final.pivot_table("HV", ["graph", "setting"], "algorithm")
    table = kt.rank(shown, "HV", step_column="t", **options).table
    assert table[["A", "B"]].sort_values("A").to_numpy() == pytest.approx(wanted.sort_values("A").to_numpy())


USUAL = ["algorithm", "graph", "seed", "t", "HV"]


@pytest.mark.parametrize("readings", [["tick"], ["left"], ["front"], ["tick", "front"]])
@pytest.mark.parametrize("order", [[], ["t"]])
def test_what_changes_along_a_run_forms_no_block(readings, order):
    log = traces()
    assert_ranks_the_last_rows(log, shown := log[USUAL + readings].sort_values(order, kind="stable"))
    with pytest.raises((UserWarning, ValueError), match="step_column='gen'"):
        kt.rank(shown.rename(columns={"t": "gen"}), "HV", run_columns="seed")


@pytest.mark.parametrize("name", ["budget", "time_step", "sigma"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_setting_forms_blocks_whatever_its_name(name, shuffled):
    log = traces(settings=(6, 12), lengths=(6, 12))
    shown = log[[*USUAL, "setting", "tick"]].rename(columns={"setting": name})
    assert_ranks_the_last_rows(log, shown.sample(frac=1, random_state=0) if shuffled else shown)
    with pytest.warns(UserWarning, match="step_column='gen'") as said:
        kt.rank(shown.rename(columns={"t": "gen"}), "HV")
    assert len(said) == 1


def test_a_step_may_stall_even_at_the_end():
    log = traces(lambda rng, n, _: [*np.sort(rng.integers(0, 9, n - 2)), 9, 9])
    assert_ranks_the_last_rows(log, log[[*USUAL, "tick"]])


def test_the_evaluations_of_each_generation_form_no_block():
    log = traces()
    assert_ranks_the_last_rows(log, log[USUAL].assign(nevals=58 + log.front % 3))


def test_a_doubt_stops_it_and_names_the_option():
    log = traces()
    with pytest.raises(ValueError, match=r"ignore_columns=\['phase'\].*block_columns=\['graph', 'phase'\]"):
        kt.rank(log[[*USUAL, "phase"]], "HV", step_column="t")
    assert_ranks_the_last_rows(log, log[[*USUAL, "phase"]], ignore_columns="phase")


def test_runs_that_share_no_step_are_not_merged():
    log = traces(lambda rng, n, _: np.sort([*rng.random(n - 1), 1 + rng.random() / 99]), settings=(1, 2))
    shown = log[["algorithm", "problem", "seed", "setting", "t", "HV"]]
    with pytest.raises(ValueError, match=r"block_columns=\['problem', 'setting'\]"):
        kt.rank(shown, "HV", step_column="t")
    assert_ranks_the_last_rows(log, shown, block_columns=["problem", "setting"])
    with pytest.warns(UserWarning, match="t starts again within a run"):
        kt.rank(shown.drop(columns="setting"), "HV", step_column="t")


def test_final_scores_beside_their_cost_are_no_log():
    final = LOG.query("generation == 12")
    kt.rank(final)
    kt.rank(final.assign(evaluations=range(100, 100 + len(final)), time=final.HV * 7))
    kt.rank(final.rename(columns={"seed": "iteration"}))
    sizes = LOG.query("problem == 'P'").drop(columns="problem").rename(columns={"generation": "cities"})
    kt.rank(sizes.assign(cities=sizes.cities * 10, time=sizes.cities * sizes.HV))
    kt.rank(final.assign(generation=final.problem.map(ord)))
    assert len(kt.rank(LOG, block_columns=["problem", "generation"]).table) == 48


@pytest.mark.parametrize("kept", ["algorithm != 'Hare'", "algorithm != 'Hare' or seed == 1 or problem != 'Q'"])
def test_a_run_that_was_cut_short_gets_a_warning(kept):
    with pytest.warns(UserWarning, match="ends at generation 8, but another in its block at 12"):
        ranking = kt.rank(LOG.query(f"{kept} or generation < 9"), "HV", step_column="generation")
    assert ranking.mean_ranks.to_dict() == {"Tortoise": 1, "Hare": 2}


def test_problems_may_have_budgets_of_their_own():
    assert len(kt.rank(LOG.query("problem != 'Q' or generation < 5"), "HV", step_column="generation").table) == 4


def test_a_column_that_is_only_named_like_one_of_indicators_can_be_left_out():
    log = LOG.assign(indicator=LOG.generation.mod(2).map({0: "f", 1: "ideal"}))
    with pytest.raises(ValueError, match=r"ignore_columns=\['indicator'\]"):
        kt.rank(log, step_column="generation")
    assert len(kt.rank(log, step_column="generation", ignore_columns=["indicator"]).table) == 4


def test_a_step_must_be_a_number():
    with pytest.raises(ValueError, match="column generation: the step is not a number"):
        kt.rank(LOG.replace({"generation": {12: "end"}}), step_column="generation")


ORDERS = {
    "by run": lambda log: log,
    "by step": lambda log: log.sort_values("t", kind="stable"),
    "by seed and step": lambda log: log.sort_values(["algorithm", "graph", "seed", "t"], kind="stable"),
    "newest first": lambda log: log[::-1],
    "shuffled": lambda log: log.sample(frac=1, random_state=0),
}
in_any_order = pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)
NAMED = ["algorithm", "problem", "seed", "t", "HV"]


def clock(rng, n, setting):
    """Steps that no two runs share."""
    return np.sort([*rng.random(n - 1), 1 + rng.random() / 99])


@in_any_order
@pytest.mark.parametrize("course", [[2] * 6 + [3] * 6, [2] * 4 + [3] * 4 + [2] * 4, [2, 3, 4, 5, 6, 7] * 2])
def test_each_number_of_objectives_within_a_run_forms_a_block(course, order):
    log = traces().assign(n_obj=lambda log: np.take(course, log.tick))
    final = log.groupby(["algorithm", "problem", "seed", "n_obj"]).tail(1)
    wanted = final.pivot_table("HV", ["problem", "n_obj"], "algorithm")
    table = kt.rank(order(log)[[*NAMED, "n_obj"]], "HV", step_column="t").table
    assert table.sort_index()[["A", "B"]].to_numpy() == pytest.approx(wanted.to_numpy())


@pytest.mark.parametrize("name", ["n_objs", "n_objectives", "num_obj", "NumObjectives", "Number of objectives"])
def test_the_number_of_objectives_may_be_spelt_otherwise(name):
    log = traces().assign(n_obj=lambda log: 2 + log.tick // 6)[[*NAMED, "n_obj"]]
    wanted, found = (kt.rank(own, "HV", step_column="t").table for own in (log, log.rename(columns={"n_obj": name})))
    assert found.to_numpy() == pytest.approx(wanted.to_numpy())


@in_any_order
def test_iteration_numbers_the_runs_unless_it_counts_along_with_the_step(order):
    log = traces()
    assert_ranks_the_last_rows(log, order(log)[NAMED].rename(columns={"seed": "iteration"}))
    one_run = log.query("seed == 1")
    shown = order(one_run).rename(columns={"tick": "iteration"})[["algorithm", "problem", "iteration", "t", "HV"]]
    assert_ranks_the_last_rows(one_run, shown)


@in_any_order
def test_changes_of_objectives_do_not_hide_a_setting(order):
    log = traces(lambda rng, n, size: size * np.arange(1, n + 1), settings=(50, 100))
    log["n_obj"] = np.take([2, 3, 2], log.tick // 4)
    table = kt.rank(order(log)[[*NAMED, "setting", "n_obj"]], "HV", step_column="t").table
    assert table.index.names == ["problem", "setting", "n_obj"] and len(table) == 8


@in_any_order
@pytest.mark.parametrize(
    ("name", "sizes"), [("N", (50, 100)), ("N", (10, 1000)), ("pop_size", (50, 100)), ("pop_size", (91, 210))]
)
def test_population_sizes_are_kept_apart_in_a_log_by_evaluations(name, sizes, order):
    log = traces(lambda rng, n, size: size * np.arange(1, n + 1), settings=sizes)
    assert_ranks_the_last_rows(log, order(log)[[*NAMED, "setting"]].rename(columns={"setting": name}))


@in_any_order
def test_problems_under_any_name_are_kept_apart_in_a_log_by_the_clock(order):
    log = traces(clock)
    assert_ranks_the_last_rows(log, order(log)[USUAL])


@in_any_order
@pytest.mark.parametrize("reading", ["evaluations", "improved", "front", "phase"])
@pytest.mark.parametrize("steps", [np.arange(1, 25), np.arange(1, 25) ** 2], ids=["even", "uneven"])
def test_a_reading_beside_problem_and_seed_gets_no_warning(reading, steps, order):
    log = traces(lambda *_: steps, lengths=[24])
    log = log.assign(evaluations=log.t * 100, improved=log.HV > 0.5)
    assert_ranks_the_last_rows(log, order(log)[[*NAMED, reading]])


@in_any_order
def test_a_second_counter_settles_a_stalled_step_in_any_order(order):
    log = traces(lambda rng, n, _: [*np.sort(rng.integers(0, 9, n - 2)), 9, 9])
    assert_ranks_the_last_rows(log, order(log)[[*NAMED, "tick"]])


@pytest.mark.parametrize("order", ["by step", "by seed and step", "shuffled"])
def test_a_setting_whose_runs_share_no_step_is_not_silently_dropped(order):
    log = traces(clock, settings=(91, 210))
    shown = ORDERS[order](log)[[*NAMED, "setting"]]
    with pytest.warns(UserWarning, match="left out setting; if it is a setting"):
        kt.rank(shown, "HV", step_column="t")
    assert_ranks_the_last_rows(log, shown, block_columns=["problem", "setting"])


def test_a_count_within_each_step_is_no_setting():
    log = LOG.merge(pd.DataFrame({"batch": range(3)}), how="cross")
    log["HV"] = log.HV.where(log.batch == 2, 1 - log.HV)  # only the last batch has the true order
    with pytest.raises(ValueError, match=r"ignore_columns=\['batch'\]"):
        kt.rank(log, "HV", step_column="generation")
    ranking = kt.rank(log, "HV", step_column="generation", ignore_columns=["batch"])
    assert len(ranking.table) == 4 and ranking.mean_ranks.to_dict() == {"Tortoise": 1, "Hare": 2}
