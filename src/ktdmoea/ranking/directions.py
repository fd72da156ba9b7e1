"""Whether higher or lower scores are better, from the name of the indicator."""

from typing import NamedTuple

from ktdmoea.checks import fold, words
from ktdmoea.tables.options import Options


def _names(text: str) -> set[str]:
    return set(map(fold, text.split()))


HIGHER = _names(
    "HV hypervolume MHV HVR hypervolume-ratio MS MMS maximum-spread PD CPF ONVG coverage "
    "accuracy acc AUC reward precision recall"
)
LOWER = _names(
    "GD GD+ GDp MGD generational-distance IGD IGD+ IGDp IGDX MIGD MIGD+ inverted-generational-distance "
    "inverted-generational-distance-plus EP eps eps+ epsilon epsilon+ additive-epsilon multiplicative-epsilon "
    "spacing SP DeltaP Δp Hausdorff HVD HV-difference HV-gap hypervolume-difference error-ratio "
    "error loss regret RMSE MSE MAE ERT time runtime seconds cost rank"
)
_SPREAD = "Deb's spread is better when lower, but other tools give that name to the extent of the front"
DISPUTED = {
    "nhv": "in jMetal it is 1 - HV / HV of the front, which is better when lower; elsewhere it is HV on a scale to 1",
    "spread": _SPREAD,
    "gspread": _SPREAD,
    "generalizedspread": _SPREAD,
    "f1": "the F1 score is better when higher, but f1 may be a first objective",
    "r2": "the R2 indicator is better when lower, and the coefficient of determination when higher",
}
_NEUTRAL = _names("mean median avg average total overall final last best value score scores results table")
_NEUTRAL |= _names("indicator metric test val")
_FAULTS = ("err", "error", "errors", "loss", "regret")  # a name that ends so is better when lower, whatever it is of


class Direction(NamedTuple):
    higher: bool
    reason: str
    warning: str | None = None


def indicator(name: str) -> str | None:
    """The known indicator in a name such as `IGD+` or `mean_hv`."""
    return next((key for key in (fold(name), _core(name)) if key in HIGHER | LOWER | DISPUTED.keys()), None)


def _core(name: str) -> str:
    return "".join(word for word in words(name) if word not in _NEUTRAL)


def direction(metric: str | None, better: str | None = None, options: Options | None = None) -> Direction:
    """`better` is the user's own choice: "higher", "lower" or None. The `options` word the remedy."""
    if better:
        return Direction(better == "higher", "as --better says")
    key, higher = indicator(metric or ""), True
    if key in HIGHER | LOWER and key == fold(metric or "") and metric != "ms":  # ms may be milliseconds
        return Direction(key in HIGHER, f"as is usual for {metric}; --better changes that")
    if key in DISPUTED:
        doubt = f"tools disagree on the direction of {metric}: {DISPUTED[key]}"
    elif key or _core(metric or "").endswith(_FAULTS):
        doubt, higher = f"the direction of {metric} is only guessed from its name", key in HIGHER
    else:
        doubt = f"the direction of {metric} is not known" if metric else "the table does not name its indicator"
    taken, other = ("higher", "lower") if higher else ("lower", "higher")
    remedy = (options or Options()).written("better", [other])
    return Direction(higher, "by a guess", f"{doubt}. Taking {taken} scores as better; pass {remedy} if they are not")
