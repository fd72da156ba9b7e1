"""Former sentences."""

import pandas as pd

from ..sentences import listing


def outcome(verdicts: pd.DataFrame, reading: str = "fitted") -> str:
    """How many of some claims get each verdict."""
    counts = verdicts[f"verdict ({reading})"].value_counts()
    forms = {
        "holds": ("holds", "hold"),
        "partly": ("holds partly", "hold partly"),
        "not confirmed": ("is not confirmed", "are not confirmed"),
        "does not hold": ("does not hold", "do not hold"),
        "not tested": ("is not tested", "are not tested"),
    }
    return listing(f"{counts[v]} {one if counts[v] == 1 else many}" for v, (one, many) in forms.items() if v in counts)
