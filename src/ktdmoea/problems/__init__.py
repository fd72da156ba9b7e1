"""Problems whose objectives can change. `table.py` names the built-in ones."""
