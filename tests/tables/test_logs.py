"""Logs: how they are noticed, and how they are divided into runs and blocks."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from tests.helpers.scores import LOG

UNEVEN = LOG.assign(generation=LOG.generation * 100 + (LOG.algorithm == "Hare") * 7)
FRACTIONS = LOG.assign(generation=LOG.generation / 7)
LOGS = [
    *((LOG, name) for name in ("generation", "iteration", "t", "snapshot")),
    (LOG.sample(frac=1, random_state=1), "Gen"),
    (LOG.query("seed == 1").drop(columns="seed").sample(frac=1, random_state=1), "n_eval"),
    (LOG.query("seed == 1").drop(columns="seed").assign(evaluations=LOG.generation * 50), "generation"),
    (LOG.query("algorithm != 'Hare' or generation < 12"), "generation"),
    (UNEVEN, "evaluations"),
    (UNEVEN.query("seed == 1").drop(columns="seed"), "FEs"),
    (LOG.pivot_table("HV", ["problem", "seed", "generation"], "algorithm").reset_index(), "generation"),
    (LOG.pivot_table("HV", ["problem", "generation"], "algorithm").reset_index(), "FE"),
    (FRACTIONS.pivot_table("HV", ["problem", "generation"], "algorithm").reset_index(), "x"),
]


@pytest.mark.parametrize(("log", "name"), LOGS)
def test_a_log_stops_until_its_step_is_named(log, name, rank):
    log = log.rename(columns={"generation": name})
    for options in ({}, {"by": "problem"}):
        with pytest.raises(ValueError, match=f"step_column='{name}'"):
            kt.rank(log, "HV", **options)
    ranking = kt.rank(log, "HV", step_column=name)
    assert len(ranking.table) == 4 and ranking.mean_ranks.to_dict() == {"Tortoise": 1, "Hare": 2}
    status, said = rank(log.to_csv(index=False), "--metric HV")
    assert status == 2 and f"--step-column {name}" in said
    assert str(ranking) in rank(log.to_csv(index=False), f"--metric HV --step-column {name}")[1]


def even(rng):
    return np.arange(1, 13)


def clock(rng):
    """Steps that no two runs share."""
    return np.sort([0.01 * rng.random(), *rng.random(10), 1 + rng.random() / 99])


def traces(steps=even, settings=(1,)):
    """A log in the order of its runs, with columns that the tests pick from. Its scores are random."""
    rng, runs = np.random.default_rng(0), []
    for algorithm, problem, setting, seed in product("AB", "PQ", settings, (1, 2)):
        run = {"algorithm": algorithm, "problem": problem, "setting": setting, "seed": seed, "t": steps(rng)}
        run |= {"HV": rng.random(12), "IGD": rng.integers(2, size=12), "front": rng.permutation(12)}
        runs.append(pd.DataFrame(run | {"phase": np.arange(12) // 6, "nevals": rng.integers(58, 60, 12)}))
    return pd.concat(runs, ignore_index=True)


def assert_ranks_the_last_rows(log, shown, blocks=("problem", "setting"), **options):
    wanted = log.groupby(["algorithm", "seed", *blocks]).tail(1).pivot_table("HV", list(blocks), "algorithm")
    table = kt.rank(shown, "HV", step_column="t", **options).table
    assert table[["A", "B"]].sort_values("A").to_numpy() == pytest.approx(wanted.sort_values("A").to_numpy())


NAMED = ["algorithm", "problem", "seed", "t", "HV"]
ORDERS = {
    "by run": lambda log: log,
    "by step": lambda log: log.sort_values("t", kind="stable"),
    "shuffled": lambda log: log.sample(frac=1, random_state=0),
}
in_any_order = pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)


@in_any_order
@pytest.mark.parametrize("steps", [even, clock])
def test_counters_indicators_and_readings_are_left_out(steps, order):
    log = traces(steps)
    assert_ranks_the_last_rows(log, order(log)[[*NAMED, "nevals", "IGD", "front"]])


@in_any_order
@pytest.mark.parametrize("steps", [even, clock])
@pytest.mark.parametrize("name", ["pop_size", "time_step", "budget"])
def test_a_setting_stops_until_it_is_named(name, steps, order):
    log = traces(steps, settings=(0.5, 210))
    shown = order(log)[[*NAMED, "setting"]].rename(columns={"setting": name})
    with pytest.raises(ValueError, match=rf"block_columns=\['problem', '{name}'\]"):
        kt.rank(shown, "HV", step_column="t")
    assert_ranks_the_last_rows(log, shown, block_columns=["problem", name])


@in_any_order
def test_a_label_that_changes_within_a_run_stops_until_it_is_left_out(order):
    shown = order(log := traces())[[*NAMED, "phase"]]
    with pytest.raises(ValueError, match=r"ignore_columns=\['phase'\]"):
        kt.rank(shown, "HV", step_column="t")
    assert_ranks_the_last_rows(log, shown, ignore_columns="phase")


@in_any_order
@pytest.mark.parametrize("name", ["n_obj", "Number of objectives"])
def test_each_number_of_objectives_within_a_run_forms_a_block(name, order):
    log = traces().assign(**{name: lambda log: np.take([2, 3, 2], (log.t - 1) // 4)})
    assert_ranks_the_last_rows(log, order(log)[[*NAMED, name]], blocks=("problem", name))


@pytest.mark.parametrize("steps", [even, clock])
def test_runs_that_no_column_tells_apart_are_not_merged(steps):
    with pytest.raises(ValueError, match="t stalls or starts again within a run"):
        kt.rank(traces(steps)[NAMED].drop(columns="seed"), "HV", step_column="t")


def test_iteration_numbers_the_runs_on_request():
    shown = (log := traces())[NAMED].rename(columns={"seed": "iteration"})
    with pytest.raises(ValueError, match=r"run_columns=\['iteration'\]"):
        kt.rank(shown, "HV", step_column="t")
    assert_ranks_the_last_rows(log, shown, run_columns="iteration")


def test_a_step_that_stalls_gives_way_to_a_finer_one_but_a_row_may_be_written_twice():
    log = traces()
    with pytest.raises(ValueError, match="step_column='t'"):
        kt.rank(log[NAMED].assign(seconds=log.t // 2), "HV", step_column="seconds")
    assert_ranks_the_last_rows(log, pd.concat([log, log.query("t == 12")])[NAMED])


def test_final_scores_beside_their_cost_are_no_log():
    final = LOG.query("generation == 12")
    costs = final.assign(evaluations=range(100, 100 + len(final)), time=final.HV * 7)
    assert kt.rank(costs).table.equals(kt.rank(final).table)
    assert len(kt.rank(LOG, block_columns=["problem", "generation"]).table) == 48


@pytest.mark.parametrize("start", [0, 1_700_000_000])
@pytest.mark.parametrize("kept", ["algorithm != 'Hare'", "algorithm != 'Hare' or seed == 1 or problem != 'Q'"])
def test_a_run_that_was_cut_short_stops_unless_it_is_accepted(kept, start):
    log = LOG.query(f"{kept} or generation < 9").eval(f"generation = generation + {start}")
    with pytest.raises(ValueError, match=f"ends at generation {start + 8}, but another in its block at {start + 12}"):
        kt.rank(log, "HV", step_column="generation")
    assert kt.rank(log, "HV", step_column="generation", accept_incomplete=True).mean_ranks["Tortoise"] == 1


def test_problems_may_have_budgets_of_their_own_and_runs_may_start_at_other_times():
    assert len(kt.rank(LOG.query("problem != 'Q' or generation < 5"), "HV", step_column="generation").table) == 4
    assert len(kt.rank(LOG.eval("generation = generation + 1000 * seed"), "HV", step_column="generation").table) == 4


def test_a_column_that_is_only_named_like_one_of_indicators_can_be_left_out():
    log = LOG.assign(indicator=LOG.generation.mod(2).map({0: "f", 1: "ideal"}))
    with pytest.raises(ValueError, match=r"ignore_columns=\['indicator'\]"):
        kt.rank(log, step_column="generation")
    assert len(kt.rank(log, step_column="generation", ignore_columns=["indicator"]).table) == 4


def test_a_step_must_be_a_number():
    with pytest.raises(ValueError, match="column generation: the step is not a number"):
        kt.rank(LOG.replace({"generation": {12: "end"}}), step_column="generation")
