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
    if outcome.live:
        lacking = f"The results lack runs in {listing(sorted(outcome.live))}, so a few live runs stand in."
        paragraphs.append(f"{lacking} They give no verdict; `make reproduce` computes all that is needed.")
    for reason, numbers in outcome.untested_claims.items():
        paragraphs.append(f"No verdict on claim {listing(sorted(numbers))}, since {reason}.")
    return "\n\n".join(paragraphs if outcome.fits_the_prose else [*paragraphs, *statements(outcome, stored)])


def what_was_run(outcome: Outcome) -> str:
    """Only what differs from the stored study."""
    own, differences = outcome.extent, []
    if own.problems != FULL_SIZE.problems:
        differences.append(f"{len(own.problems)} of the {len(FULL_SIZE.problems)} problems ({', '.join(own.problems)})")
    if own.taus != FULL_SIZE.taus:
        differences.append(
            f"{len(own.taus)} of the {len(FULL_SIZE.taus)} values of τ ({', '.join(map(str, own.taus))})"
        )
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


def statements(outcome: Outcome, stored: Outcome | None) -> list[str]:
    """The committed notebook's statements, by what became of their checks. A check may be stricter than its words."""
    if not outcome.tested and not outcome.untestable:
        return []
    before = stored.tested if stored else {}
    groups = {  # by whether it holds here, and on the same stored runs
        (False, True): "**Changed: the check fails on the new runs,** though it passes on the same stored runs",
        (True, False): "**Changed: the check passes on the new runs,** though it fails on the same stored runs",
        (False, False): "**The check fails on the same stored runs too,** so it does not show what the new ones change",
        (False, None): "**The check fails on these runs**",
    }
    paragraphs = [tally(outcome, stored)]
    for group, heading in groups.items():
        if members := [text for text, holds in outcome.tested.items() if (holds, before.get(text)) == group]:
            paragraphs.append(f"{heading}:\n\n{_quoted(members)}")
    for reason in dict.fromkeys(outcome.untestable.values()):
        members = [text for text, own in outcome.untestable.items() if own == reason]
        heading = f"<b>Cannot be tested,</b> since {reason} ({len(members)})"
        paragraphs.append(f"<details><summary>{heading}</summary>\n\n{_quoted(members)}\n\n</details>")
    return paragraphs


def tally(outcome: Outcome, stored: Outcome | None = None) -> str:
    true, tested, untestable = sum(outcome.tested.values()), len(outcome.tested), len(outcome.untestable)
    text = (
        f"Of the statements that the notebook checks, {true} passed on these runs, {tested - true} failed, "
        f"and {untestable} cannot be tested."
    )
    if tested > true and (outcome.extent.runs < FULL_SIZE.runs or published_differ(outcome)):
        text += " Each check asks for just the outcome of the whole study, which a part of it need not give."
    if stored and stored.tested:
        changed = sum(holds != stored.tested.get(statement, holds) for statement, holds in outcome.tested.items())
        if changed:
            text += f" The same stored runs give another outcome for {changed}; with few runs, that may be chance."
        else:
            text += " The same stored runs pass and fail the same checks."
    return text


def _quoted(texts: Iterable[str]) -> str:
    return "\n".join(f"- “{text}”" for text in texts)
