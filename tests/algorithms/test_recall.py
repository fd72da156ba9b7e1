"""The probe that recalls earlier populations."""

import ktdmoea as kt


def test_recall_restores_only_what_it_has_seen():
    small = {"tau": 3, "pop_size": 20, "warmup": 5}
    stages = kt.run("KTDMOEA-recall", "F1", [2, 3, 4, 3, 2], **small).stages
    assert (stages[2].first.X == stages[0].last.X).all() and (stages[3].first.X == stages[0].before.X).all()
    assert kt.run("KTDMOEA-recall", "F1", "4-2-4", **small).scores.equals(
        kt.run("KTDMOEA", "F1", "4-2-4", **small).scores
    )
