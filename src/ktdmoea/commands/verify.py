"""`ktdmoea verify`."""

from argparse import Namespace
from pathlib import Path

import ktdmoea as kt
from ktdmoea.commands.study_file import own_or_name


def main(given: Namespace) -> int:
    own = [own_or_name(name, Path()) for name in given.own]
    report = kt.verify(given.folder, sample=given.sample, seed=given.seed, own=[*given.known, *own])
    print(report)
    return 0 if report.ok else 1
