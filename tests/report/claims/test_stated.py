"""The list of claims is complete."""

from report.claims import judging, stated


def test_every_claim_has_a_rule_and_a_question():
    assert len({claim.text for claim in stated.CLAIMS.values()}) == len(stated.CLAIMS)  # tables show only that
    assert all(callable(getattr(judging.Judge, claim.rule)) for claim in stated.CLAIMS.values())
    assert all((c.answers or c.section).startswith(sum(stated.QUESTIONS.values(), ())) for c in stated.CLAIMS.values())
