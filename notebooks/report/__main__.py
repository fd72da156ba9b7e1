"""`python -m report` is the `ktdmoea` command, with the appendix's own studies, measures and problems."""

import sys

from ktdmoea.cli import main

from .studies.named import NAMED, known

if __name__ == "__main__":
    sys.exit(main(studies=NAMED, known=known()))
