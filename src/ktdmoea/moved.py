"""Modules that have moved still import under the names that they were released with."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "ktdmoea.report.beyond": "ktdmoea.report.evidence.beyond",
    "ktdmoea.report.comparisons": "ktdmoea.report.evidence.comparisons",
    "ktdmoea.report.diagrams": "ktdmoea.report.figures.scores",
    "ktdmoea.report.experiments": "ktdmoea.report.evidence.experiments",
    "ktdmoea.report.populations": "ktdmoea.report.figures.populations",
    "ktdmoea.report.probes": "ktdmoea.report.former.probes",
    "ktdmoea.report.published": "ktdmoea.report.supplement.agreement",
    "ktdmoea.report.supplement.probes": "ktdmoea.report.former.probes",
    "ktdmoea.report.supplement.steps": "ktdmoea.report.former.steps",
    "ktdmoea.study.measures": "ktdmoea.report.studies.measures",
    "ktdmoea.study.named": "ktdmoea.report.studies.named",
}


class Redirect(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
