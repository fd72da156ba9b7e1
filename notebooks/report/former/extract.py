"""Former aggregates of the authors' tables."""

from ..supplement import extract


def additions() -> list[float]:
    """KTDMOEA's gain in HV over DTAEA straight after each addition of 7-2-7."""
    return extract.lead_by_change("mean HV")["7-2-7"].loc[6:].tolist()


def spread_after_addition() -> float:
    """KTDMOEA's mean gain in MS over DTAEA, straight after the additions of 2-7-2."""
    return extract.lead_by_change("mean MS")["2-7-2"].loc[:5].mean()


def convergence_tests(half: str) -> tuple[int, ...]:
    """KTDMOEA's wins, losses and ties against DTAEA in GD, from the authors' marks."""
    counts = extract.trade_offs().loc["additions" if half == "m rises" else "removals"]
    wins, losses = int(counts["converges better"]), int(counts["converges worse"])
    return wins, losses, int(counts["tests"]) - wins - losses
