"""Modules that have moved still import under the names that they were released with."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "ktdmoea.files.cells": "ktdmoea.ranking.cells",
    "ktdmoea.files.scores": "ktdmoea.ranking.reader",
    "ktdmoea.metrics.coverage": "ktdmoea.report.studies.coverage",
    "ktdmoea.metrics.exact": "ktdmoea.report.studies.exact",
    "ktdmoea.ranking.paired": "ktdmoea.report.evidence.paired",
    "ktdmoea.report.beyond": "ktdmoea.report.evidence.beyond",
    "ktdmoea.report.comparisons": "ktdmoea.report.evidence.comparisons",
    "ktdmoea.report.diagrams": "ktdmoea.report.figures.scores",
    "ktdmoea.report.evidence.rank_sum": "ktdmoea.ranking.rank_sum",
    "ktdmoea.report.experiments": "ktdmoea.report.evidence.experiments",
    "ktdmoea.report.populations": "ktdmoea.report.figures.populations",
    "ktdmoea.report.probes": "ktdmoea.report.former.probes",
    "ktdmoea.report.published": "ktdmoea.report.supplement.agreement",
    "ktdmoea.report.statistics": "ktdmoea.ranking.statistics",
    "ktdmoea.report.style": "ktdmoea.style",
    "ktdmoea.report.supplement.probes": "ktdmoea.report.former.probes",
    "ktdmoea.report.supplement.steps": "ktdmoea.report.former.steps",
    "ktdmoea.report.tables": "ktdmoea.ranking.tables",
    "ktdmoea.study.measures": "ktdmoea.report.studies.measures",
    "ktdmoea.study.named": "ktdmoea.report.studies.named",
}


class Redirect(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
