"""From the printed reading to the published tables, one step at a time."""

from collections.abc import Mapping

import pandas as pd

from ktdmoea.ranking.rank_sum import outcomes

from ..appendix import Appendix
from ..claims.judging import Judge
from ..claims.stated import NUMBERED, Claim
from ..evidence import comparisons as c
from ..evidence.leads import over_problems
from ..supplement.agreement import pair
from ..table import Table, readable

# Each step keeps the one before it, from "fitted" on.
STEPS = {"printed": "printed", "fitted": "fitted", "with recall": "recall", "and unbiased problems": "unbiased"}
MAIN = (c.FIG5, c.FIG6, c.FIG9, c.FIG10)


def pair_steps(paper: Appendix, published: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """`agreement.pair` for each step."""
    return {step: pair(paper, published, reading) for step, reading in STEPS.items()}


def leads_by_step(steps: Mapping[str, pd.DataFrame], alpha: float) -> pd.DataFrame:
    """KTDMOEA's lead over DTAEA in mean HV, for each moment, sequence and step, and in the published tables."""
    sources = {step: (pairs, "ours") for step, pairs in steps.items()} | {"published": (steps["fitted"], "theirs")}
    rows = []
    for step, (pairs, side) in sources.items():
        means = pairs[(pairs.change == 0) & (pairs.metric == "HV")]
        for (moment, sequence), cells in means.groupby(["moment", "sequence"], sort=False):
            hv = cells.pivot(index=["problem", "tau"], columns="algorithm", values=side)
            place = {"panel": f"{moment} generation", "group": sequence, "row": step, "series": step}
            rows.append(place | over_problems(hv["KTDMOEA"] - hv["DTAEA"], alpha)._asdict())
    return pd.DataFrame(rows)


def published_judge(paper: Appendix, pairs: pd.DataFrame) -> Judge:
    """Our rules, with the authors' means in place of our runs."""

    def cells(one: c.Comparison) -> pd.DataFrame:
        rows = pairs[(pairs.sequence == one.sequence) & (pairs.moment == one.moment) & (pairs.change > 0)]
        return rows.assign(run=1).pivot(index=c.OBSERVATION, columns=["metric", "algorithm"], values="theirs")

    return Judge(paper, source=cells)


def verdicts_by_step(paper: Appendix, pairs: pd.DataFrame) -> Table:
    """The verdict of each claim that the probes can test. The published means serve where the rule needs no runs."""
    rows = {}
    for number, claim in NUMBERED.items():
        if (
            claim.section == "II-C"
            or claim.section.startswith(("V-A3", "V-F", "V-G", "V-H"))
            or claim.answers == "II-C"
        ):
            continue
        row = {step: Judge(paper, reading)(claim).verdict for step, reading in STEPS.items()}
        theirs = published_judge(paper, pairs)(claim).verdict if _needs_only_means(claim) else ""
        rows[number] = {"claim": claim.text} | row | {"published means": theirs}
    return readable(pd.DataFrame.from_dict(rows, orient="index").rename_axis("no."))


def moves(by_step: pd.DataFrame) -> Table:
    """For each step, the numbers of the claims whose verdict it makes better or worse."""
    order = by_step[list(STEPS)].map(["not tested", "does not hold", "not confirmed", "partly", "holds"].index)
    rows = {}
    for step, change in order.diff(axis=1).iloc[:, 1:].items():
        moved = {"better": change.index[change > 0], "worse": change.index[change < 0]}
        rows[step] = {f"claims that fare {way}": ", ".join(map(str, own)) or "none" for way, own in moved.items()}
        rows[step]["claims that then hold"] = f"{(by_step[step] == 'holds').sum()} of {len(by_step)}"
    return readable(pd.DataFrame(rows).T)


def wilcoxon_counts(paper: Appendix, published: pd.DataFrame, metric: str = "HV") -> Table:
    """The supplement's Tables 2 to 5 for one metric, beside ours. `published` comes from `read_counts`."""
    parts = {}
    for one in MAIN:
        theirs = published[(published.sequence == one.sequence) & (published.moment == one.moment)]
        sides = {"published": theirs[theirs.metric == metric].set_index("algorithm")[["better", "level", "worse"]]}
        for step in ("printed", "fitted", "and unbiased problems"):
            reference = c.in_reading("KTDMOEA", STEPS[step])
            name = step if step in c.READINGS else "with both probes"
            sides[name] = outcomes(one.tests(paper, metric, STEPS[step]), reference)
        parts[f"{one.moment}, {one.sequence}"] = pd.concat(sides, axis=1).reindex(c.SIX[:-1])
    return readable(pd.concat(parts).rename_axis(["generation", "against"]).astype(float), 0)


def _needs_only_means(claim: Claim) -> bool:
    return claim.rule in ("fast_change", "every_tau") or (claim.rule == "ranked" and claim.arguments[0].comparison.main)
