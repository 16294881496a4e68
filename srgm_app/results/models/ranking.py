"""The fitted models in words and tables."""

import math
from collections.abc import Sequence

from srgm_app.results.tables import Column, Figure, Table
from srgm_app.text import duration, estimate, number
from srgm_core.data import FaultData
from srgm_core.fitting.bands import CLUMPED
from srgm_core.fitting.diagnostics import Diagnostics, akaike_weights
from srgm_core.fitting.result import Fit
from srgm_core.messages import Message, msg

_SIGNIFICANCE = 0.05
_MODEL = Column(msg("Model"))
_AIC = Column(
    msg("AIC"),
    1,
    msg(
        "How badly the curve fits, plus a penalty for each parameter. Lower is better, and a difference "
        "under 2 is a tie."
    ),
)
_SSE = Column(msg("SSE"), 1, msg("The sum of the squared distances between the curve and the running total."))


def summary(diagnostics: Diagnostics) -> list[Message]:
    """The total with its interval, or why there is none."""
    fit = diagnostics.fit
    interval = diagnostics.total_interval
    if fit.total is None or fit.remaining is None:
        return [fit.reason]
    if fit.total < fit.data.total - 0.5 and fit.model.scale.name in fit.fixed:
        too_few = msg(
            "Its total is fixed at {total}, which is under the {found} defects already found. Raise it or clear it.",
            total=fit.total,
            found=fit.data.total,
        )
        return [too_few]
    total = msg(
        "It expects {total} defects in all, of which {remaining} are still to be found.",
        total=round(fit.total),
        remaining=round(fit.remaining, 1 if fit.remaining < 10 else None),
    )
    sentences = [total] if fit.curve.model is fit.model else [fit.reason, total]
    if fit.total < fit.data.total - 0.5:
        sentences.append(msg("That total is under the {found} defects already found.", found=fit.data.total))
    if interval is None:
        return sentences
    low = round(max(interval[0], fit.data.total))
    if math.isinf(interval[1]):
        return [
            *sentences,
            msg("The total is at least {low}, and the data set no upper limit (95% confidence).", low=low),
        ]
    return [
        *sentences,
        msg("If this model is right, the total is {low} to {high} (95% confidence).", low=low, high=round(interval[1])),
    ]


def is_plausible(data: FaultData, count: float) -> bool:
    """Whether a curve's count is still within reason."""
    return count <= 1000 * data.total


def ranking_table(fits: Sequence[Fit], most: int | None = None) -> Table:
    columns = [
        _MODEL,
        Column(msg("Total"), 0, msg("Defects in all, found or not. Empty where the model gives no total.")),
        Column(msg("Remaining"), 1, msg("Defects not yet found.")),
        Column(
            msg("Weight"), 0, msg("Akaike weight: this model's share of the evidence among those listed."), percent=True
        ),
        _AIC,
        _SSE,
        Column(msg("Caveat")),
    ]
    rows = [
        (fit.model.title, fit.total, fit.remaining, weight, fit.aic, fit.sse, caveat(fit))
        for fit, weight in zip(fits, akaike_weights(fits), strict=True)
    ]
    return Table(msg("Models, best first"), columns, rows[:most])


def caveat(fit: Fit) -> Message | str:
    if fit.status != "ok":
        return msg("Could not be fitted") if fit.status == "failed" else msg("Total unbounded")
    if fit.curve.model is not fit.model:
        return msg("Same as {model}", model=fit.curve.model.title)
    if fit.total is None:
        return msg("Has no total")
    if fit.total > 3 * fit.data.total:
        return msg("Total far beyond the data")
    if fit.total < 0.99 * fit.data.total:
        return msg("Total below the count found")
    if fit.fixed:
        return msg("Fixed: {names}", names=list(fit.fixed))
    return msg("Least squares only") if fit.model.trend_curve else ""


def criteria_table(fits: Sequence[Fit]) -> Table:
    columns = [
        _MODEL,
        Column(msg("Parameters"), 0, msg("How many were estimated.")),
        Column(msg("Log-likelihood"), 2, msg("How probable the data are under the curve. Higher is better.")),
        _AIC,
        Column(msg("AICc"), 1, msg("AIC with a heavier penalty when defects are few.")),
        Column(msg("BIC"), 1, msg("Like AIC, but favouring simpler models as the data grow.")),
        _SSE,
    ]
    rows = [(fit.model.title, fit.estimated, fit.loglik, fit.aic, fit.aicc, fit.bic, fit.sse) for fit in fits]
    return Table(msg("Information criteria"), columns, rows)


def parameter_table(diagnostics: Diagnostics) -> Table:
    fit = diagnostics.fit
    rows = []
    model = fit.curve.model
    # Where a total is unbounded, the parameters run off with it and mean nothing.
    unbounded = model.finite and fit.total is None
    parameters = () if unbounded else model.parameters
    for parameter in parameters:
        interval: Message | None = msg("fixed") if parameter.name in fit.fixed else None
        if ends := diagnostics.intervals.get(parameter.name):
            if model.finite and parameter is model.scale:  # no total is below what has been found
                ends = max(ends[0], min(fit.data.total, fit.total or 0)), ends[1]
            low, high = (msg("no limit") if math.isinf(end) else number(end, 4) for end in ends)
            interval = msg("{low} to {high}", low=low, high=high)
        rows.append((parameter.meaning, parameter.name, number(fit.params[parameter.name], 6), interval))
    help = msg("By profile likelihood: the values that fit nearly as well once the other parameters adjust.")
    columns = [
        Column(msg("Parameter")),
        Column(msg("Symbol")),
        Column(msg("Estimate")),
        Column(msg("95% interval"), help=help),
    ]
    return Table(msg("Parameters"), columns, rows)


def check_figures(diagnostics: Diagnostics) -> list[Figure]:
    p = diagnostics.p_value
    dispersion = diagnostics.dispersion
    unknown = msg("Cannot be worked out for this fit")
    if p is None:
        fit_note = unknown
    elif p <= _SIGNIFICANCE:
        fit_note = msg("The curve misses by more than chance")
    else:
        fit_note = msg("No sign of misfit")
    if dispersion is None:
        dispersion_note = unknown
    elif dispersion > CLUMPED:
        dispersion_note = msg("Defects come in clumps, so the parameters' intervals are too narrow")
    else:
        dispersion_note = msg("About as even as chance")
    return [
        Figure(
            msg("Goodness of fit (p-value)"),
            float("nan") if p is None else p,
            fit_note,
            msg("How often chance alone would leave the data this far from the curve, judged by simulation."),
        ),
        Figure(
            msg("Dispersion"),
            float("nan") if dispersion is None else round(dispersion, 1),
            dispersion_note,
            msg("The scatter of the counts around the curve, against what pure chance gives. 1 is as expected."),
        ),
    ]


def reached(data: FaultData, time: float) -> Message:
    """When a target is met, in words."""
    if math.isinf(time):
        return msg("Never, under this model")
    if time <= data.end:
        return msg("Already reached")
    if time > 30 * data.end:
        return msg("Too far ahead to say")
    return msg("{when}, in {length}", when=estimate(data, time), length=duration(data, time - data.end))
