"""The names that copies of released notebooks use."""

import importlib

import pytest
from ktdmoea.report.evidence import experiments
from ktdmoea.report.evidence.comparisons import FIG5

RELEASED = {
    "appendix": "Appendix",
    "beyond": "advice by_angle lec_beside_published mean_hv on_benchmarks rankings reachable suites",
    "claims": "tally verdicts",
    "comparisons": "FIG5 FIG6 FIG9 FIG10 FIG11 FIG12 FIG13A FIG13B FIG14 response_costs",
    "diagrams": "curves heat_maps rank_figure",
    "experiments": "CONTRACTION EXPANSION directions_found dtaea_coverage hv_over_generations snapshot switch_trials "
    "switch_worth transfer_effect",
    "populations": "archives decision_space first_generations flow_chart pareto_sets transfers",
    "probes": "RECALL SHUFFLED against impossible_gd moead_variants twin_gap unfiltered_sweep without_bias",
    "published": "SOUND agreement gap_maps mean_ranks over_changes pair scatter side_by_side summary_gaps",
    "supplement": "read_counts read_supplement",
    "supplement.probes": "mirror",
    "supplement.steps": "leads_by_step moves pair_steps verdicts_by_step wilcoxon_counts",
    "claims.judging": "Judge by_cause by_claim effects exact_gd fragile side_by_side",
    "evidence.sieve": "OTHER_KINDS ablation aims forty_variables held_out lead_table losses mean_ranks per_run suites",
    "figures.ranks": "beside_published verdict_grid",
    "studies.named": "MOEAD_PROBLEMS READINGS",
    "supplement.authors": "lead_table",
    "evidence.leads": "by_addition convergence_tests distance_ratio",
    "supplement.extract": "additions convergence_tests spread_after_addition",
    "sentences": "Prose amount listing outcome signed standing",
}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_still_import(module):
    loaded = importlib.import_module(f"ktdmoea.report.{module}")
    assert [name for name in RELEASED[module].split() if not hasattr(loaded, name)] == []


def test_a_misspelt_name_is_not_looked_for_among_the_former_ones():
    assert callable(FIG5.excerpt)
    with pytest.raises(AttributeError, match="a Comparison has no attribute 'rankngs'"):
        FIG5.rankngs  # noqa: B018
    with pytest.raises(AttributeError, match="module 'experiments' has no attribute 'typcal'"):
        experiments.typcal  # noqa: B018
