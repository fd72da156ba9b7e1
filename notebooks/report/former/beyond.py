"""Former tables of our own tests."""

import pandas as pd

from ktdmoea.ranking.statistics import blocks


def mean_hv(scores: pd.DataFrame, moment: str = "last") -> pd.DataFrame:
    return blocks(scores, "HV", moment, ["problem", "sequence"])
