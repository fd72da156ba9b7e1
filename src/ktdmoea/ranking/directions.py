"""Whether higher or lower scores are better, from the name of the indicator."""

import re

from ktdmoea.checks import choose, fold, words


def _names(text: str) -> set[str]:
    return set(map(fold, text.split()))


HIGHER = _names(
    "HV hypervolume MHV HVR hypervolume-ratio MS MMS maximum-spread PD CPF ONVG coverage accuracy acc AUC reward recall"
)
LOWER = _names(
    "GD GD+ GDp MGD generational-distance IGD IGD+ IGDp IGDX MIGD MIGD+ inverted-generational-distance "
    "inverted-generational-distance-plus EP eps eps+ epsilon epsilon+ additive-epsilon multiplicative-epsilon "
    "spacing SP DeltaP Δp Hausdorff HVD HV-difference HV-gap hypervolume-difference error-ratio "
    "error loss regret RMSE MSE MAE ERT time runtime seconds cost rank"
)
DISPUTED = _names("NHV spread GSpread generalized-spread F1 R2 precision")  # higher in some tools, lower in others
_NEUTRAL = _names("mean median avg average total overall final last best value score scores results table")
_NEUTRAL |= _names("indicator metric train test val")


def sign(name: str) -> str:
    """A minus sign before a name, as in `-HV` or `mean(-HV)`, is part of it. A hyphen or a dash is not."""
    return "-" if re.search(r"^\W*[-−–]|[\s(\[_][-−–]\w", name) else ""


def indicator(name: str) -> str | None:
    """The known indicator in a name such as `IGD+` or `mean_hv`."""
    core = "".join(word for word in words(name) if word not in _NEUTRAL)
    key = next((key for key in (fold(name), core) if key in HIGHER | LOWER | DISPUTED), None)
    return key and sign(name) + ("hv" if key == "hypervolume" else key)


def is_higher_better(metric: str | None, better: str | None, remedy: str = "better='higher' or better='lower'") -> bool:
    """`better` is the user's own choice. Without it, the metric must be a known indicator."""
    if better:
        return choose("value of better", better, ["higher", "lower"]) == "higher"
    if not metric:
        raise ValueError(f"the table does not name its indicator, so its direction is not known; pass {remedy}")
    key = indicator(metric)
    if key not in HIGHER | LOWER or (key == "ms" and "MS" not in metric):  # ms may be milliseconds
        raise ValueError(f"the name {metric} does not tell whether higher or lower scores are better; pass {remedy}")
    return key in HIGHER
