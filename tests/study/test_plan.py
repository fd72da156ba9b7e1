"""The jobs of a study."""

from ktdmoea.study.paper import paper
from ktdmoea.study.plan import plan


def test_the_papers_study_has_its_size_and_shares_its_warm_ups():
    jobs = plan(paper()["."], set())
    assert len(jobs) == 5 * 13 * 2 * 31
    assert sum(len(job.runs) for job in jobs) == (7 * 10 + 4) * 13 * 31
