"""The report that opens any run but that of the stored study: what was run, and what the checks found."""

from collections.abc import Iterable

from ..runs import FULL_SIZE
from ..sentences import listing
from .outcome import Outcome

SIZES = {
    "runs": "{} run(s) of each case",
    "n_var": "{} variables",
    "pop_size": "a population of {}",
    "warmup": "{} warm-up generations",
}
TRIAL_NOTICE = "The opening above, and the text between the cells, are about the stored study."  # in Jupyter
UNLIKE = "The published values are over all 13 problems and the paper's values of τ, and ours here are not."


def report(outcome: Outcome, origin: str = "", stored: Outcome | None = None, link: str = "") -> str:
    """`origin` says where the scores come from. `stored` is the notebook's outcome on the same stored runs."""
    committed = f"[the committed notebook]({link})" if link else "the committed notebook"
    if outcome.fits_the_prose:
        verdict = f"All checks hold, so the text of {committed} follows, with this run's numbers."
    else:
        verdict = f"Our conclusions are not about it; they are in {committed}."
    origin = origin or f"Its scores are read from `{outcome.results}`, so an edit to the code does not move them."
    paragraphs = [f"**This is a trial, and not the stored study.** {verdict}", f"{what_was_run(outcome)} {origin}"]
    if outcome.lacking:
        paragraphs.append(
            f"The results lack runs in {listing(sorted(outcome.lacking))}, so they give no verdict on those. "
            "A few live runs may stand in for them in figures and tables; `make reproduce` computes all that is needed."
        )
    return "\n\n".join([*paragraphs, *statements(outcome, stored)])


def what_was_run(outcome: Outcome) -> str:
    """Only what differs from the stored study."""
    own, differences = outcome.extent, list(outcome.altered)
    if own.problems != FULL_SIZE.problems:
        differences.append(f"{len(own.problems)} of the {len(FULL_SIZE.problems)} problems ({', '.join(own.problems)})")
    if own.taus != FULL_SIZE.taus and not any(text.startswith("τ") for text in outcome.altered):
        differences.append(f"τ = {listing(own.taus)} (not {listing(FULL_SIZE.taus)})")
    for name, words in SIZES.items():
        if getattr(own, name) != getattr(FULL_SIZE, name):
            differences.append(f"{words.format(getattr(own, name))} (not {getattr(FULL_SIZE, name)})")
    if outcome.alpha != 0.05:
        differences.append(f"a significance level of {outcome.alpha:g}")
    if outcome.seed != 1:
        differences.append(f"seed {outcome.seed} in its pictures")
    if not differences:
        return "It has the size and the settings of the stored study."
    return f"It has {listing(differences)}. An experiment that has problems or sizes of its own keeps those."


def published_differ(outcome: Outcome) -> bool:
    return (outcome.extent.problems, outcome.extent.taus) != (FULL_SIZE.problems, FULL_SIZE.taus)


def statements(outcome: Outcome, stored: Outcome | None = None) -> list[str]:
    """Paragraphs on the checks that the new runs turn, and on any that fails though no case is left out."""
    before = stored.tested if stored else {}
    lost, gained, failed = [], [], []
    for statement, holds in outcome.tested.items():
        if before.get(statement) is True and not holds:
            lost.append(statement)
        elif before.get(statement) is False and holds:
            gained.append(statement)
        elif not holds and outcome.has_every_case:
            failed.append(statement)
    groups = {
        "These checks pass on the same stored runs, and fail on the new ones": lost,
        "These checks fail on the same stored runs, and pass on the new ones": gained,
        "These checks fail": failed,
    }
    return [f"{heading}:\n\n{_quoted(members)}" for heading, members in groups.items() if members]


def _quoted(texts: Iterable[str]) -> str:
    return "\n".join(f"- “{text}”" for text in texts)
