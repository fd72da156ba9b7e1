"""What only the notebooks need. make's environment has it on its path; it is no part of the installed library.

appendix.py    what every notebook starts from: its parameters, the checks, and a place for figures
runs.py        the stored runs, cut to those parameters
changes.py     whether a change is an addition or a removal
live.py        a few runs that stand in where a trial's results lack some
running/       how a notebook is executed, on the stored runs or on new ones
studies/       the studies that are stored, and what only they measure or run
claims/        what the paper claims, the rules that judge a claim, and the verdicts
evidence/      the tests and measurements that several notebooks share
figures/       what is drawn
supplement/    what is compared with the authors' tables
picture.py     a figure with its caption, as a notebook shows it
table.py       tables for people
sentences.py   measurements in words
book.py        all notebooks as one HTML file
"""
