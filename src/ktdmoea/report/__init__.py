"""This paper's appendix. Neither the library nor the command needs any of it.

appendix.py    what every notebook starts from: the stored runs, and a place for figures
claims/        what the paper claims, the rules that judge a claim, and the verdicts
evidence/      the measurements behind the notebooks
figures/       what is drawn
supplement/    what is compared with the authors' tables
table.py       tables for people
sentences.py   measurements in words
book.py        all notebooks as one HTML file
"""
