"""How a notebook is executed. `notebooks/execute.py` and `notebooks/rerun.py` are the commands.

checkout.py     which notebooks make the appendix, and which files are committed
verified.py     whether this exact code gives the stored runs
kernel.py       executes a notebook, apart from the reader's own settings
outcome.py      what a notebook ran, read, wrote and found
opening.py      the report that opens any run but that of the stored study
saving.py       the executed notebook as a file, and its parts of the README
recompute.py    the runs that a notebook reads, computed again
differences.py  those runs beside the stored ones
"""
