"""An algorithm is an optimiser plus a response. `table.py` names the pairs."""
