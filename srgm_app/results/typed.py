"""What follows from a typed model, and how it compares with the papers' published figures."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.curves import curves_chart
from srgm_app.project import examples
from srgm_app.project.terms import defaults
from srgm_app.project.typed import TypedModel
from srgm_app.results.release.warranty import warranty_cases
from srgm_app.results.tables import Column, Figure, Table, decimals_for, few
from srgm_app.text import number, percent
from srgm_core.fitting.engine import fit
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.curves import Curve, classes, curve
from srgm_core.planning.costs import WarrantyCosts
from srgm_core.planning.release.optimum import ReleasePlan
from srgm_core.reading.reader import read
from srgm_core.samples import SAMPLES

EXACT = msg("These figures take the parameters as exact, so they have no intervals.")
_MULTIPLES = (0.25, 0.5, 1, 2, 4)


def at(typed: TypedModel, time: float) -> Message:
    """A time on the curve's own clock."""
    return msg("Never, under this model") if math.isinf(time) else typed.scale.unit.amount(float(time))


def missions(typed: TypedModel) -> list[float]:
    return typed.settings.missions or [defaults(typed.scale, typed.settings.costs).mission]


def chart(typed: TypedModel, measure: str) -> go.Figure:
    curves = {typed.curve.model.title: typed.curve, **classes(typed.curve)}
    return curves_chart(typed.scale, curves, measure, missions(typed), typed.reach, typed.settings.today)


def figures(typed: TypedModel) -> list[Figure]:
    own = typed.curve
    today = typed.settings.today
    target = typed.settings.target
    mission = missions(typed)[-1]
    now = msg("At {time}", time=at(typed, today))
    length = typed.scale.unit.amount(mission)
    left = few(float(own.remaining(today))) if typed.total else msg("Has no total")
    return [
        Figure(msg("Defects remaining"), left, now),
        Figure(msg("MTBF ({unit})", unit=typed.scale.unit.plural), float(own.mtbf(today)), now),
        Figure(
            msg("Chance of no failure in {mission}", mission=length),
            percent(float(own.reliability(mission, today))),
            now,
        ),
        Figure(
            msg("That chance reaches {target} at", target=target), at(typed, own.time_to_reliability(target, mission))
        ),
    ]


def measures_table(own: Curve, unit: Message, times: Sequence[float], lengths: list[float]) -> Table:
    columns = [
        Column(msg("Time ({unit})", unit=unit)),
        Column(msg("Defects found"), 1),
        Column(msg("Remaining"), 1),
        Column(msg("Rate"), 4),
        Column(msg("MTBF")),
        *(Column(msg("Reliability over {length}", length=length), 4) for length in lengths),
    ]
    rows = []
    for time in times:
        values = [float(own.mean(time)), float(own.remaining(time)), float(own.intensity(time))]
        finite = [value if math.isfinite(value) else None for value in values]
        mtbf = float(own.mtbf(time))
        reliabilities = [float(own.reliability(length, time)) for length in lengths]
        rows.append((number(time, 5), *finite, number(mtbf, 4) if mtbf < 1e12 else None, *reliabilities))
    return Table(msg("Measures over time"), columns, rows)


def measures(typed: TypedModel, times: Sequence[float] = ()) -> Table:
    usual = sorted({typed.settings.today, *np.linspace(0, typed.reach, 11)[1:].tolist()})
    return measures_table(typed.curve, typed.scale.unit.plural, times or usual, missions(typed))


def published(typed: TypedModel) -> tuple[Table, Message] | None:
    """Our figures beside the paper's, while the parameters are the paper's."""
    own = typed.curve
    chosen = (typed.settings.model, typed.settings.params)
    columns = [Column(msg("Figure")), Column(msg("Published")), Column(msg("Ours"))]
    if chosen == ("exp_s_shaped", examples.TWO_CLASSES):
        rows = [
            (msg("Defects remaining at {time}", time=42), "443", float(own.remaining(42))),
            (msg("Defects remaining at {time}", time=50), "302.5", float(own.remaining(50))),
            (msg("R(0.1) reaches 0.8 at"), "89.4", own.time_to_reliability(0.8, 0.1)),
        ]
        note = msg("From Kimura, Yamada and Osaki (1992). Its data are not printed, so its fit cannot be repeated.")
    elif chosen == ("logistic_curve", examples.NTDS_LOGISTIC):
        ntds = read(SAMPLES["ntds"].file).data
        exponential = curve("exponential", a=34.00, b=0.00579).mean(ntds.points)
        fits = {name: fit(ntds, name, "ls") for name in ("logistic_curve", "inflection_s")}
        rows = [
            (msg("SSE of the logistic curve"), "11.2030", fits["logistic_curve"].sse or 0),
            (
                msg("SSE of the exponential model, fitted by likelihood"),
                "129.587",
                float(((ntds.cumulative - exponential) ** 2).sum()),
            ),
            (msg("SSE of the inflection S-shaped model, by least squares"), "–", fits["inflection_s"].sse or 0),
        ]
        note = msg(
            "From Honda, Washizaki and Fukazawa, on the NTDS data. The paper sets three parameters fitted by least "
            "squares against two fitted by likelihood. Like for like, an S-shaped Poisson model is as close."
        )
    else:
        return None
    cells = [(name, theirs, number(ours, 6)) for name, theirs, ours in rows]
    return Table(msg("Beside the paper"), columns, cells), note


def release_answer(typed: TypedModel, plan: ReleasePlan) -> tuple[Message, list[Message]]:
    held = {
        "earliest": msg("An earlier time would cost less, but lies before today or before the rate's peak."),
        "deadline": msg("The deadline sets this time."),
        "reliability": msg("The reliability target sets this time."),
        "life": msg("Testing pays right up to the end of the product's life. Check the life and the costs."),
    }
    why = []
    if plan.limit:
        why.append(held[plan.limit])
    elif plan.time == 0:
        why.append(msg("Testing does not pay at these costs."))
    return msg("The cheapest release is at {time}", time=at(typed, plan.time)), [*why, EXACT]


def release_figures(typed: TypedModel, plan: ReleasePlan) -> list[Figure]:
    return [
        Figure(msg("Release time"), at(typed, plan.time)),
        Figure(msg("Expected cost"), plan.cost),
        Figure(msg("Defects found by then"), few(float(plan.curve.mean(plan.time)))),
        Figure(msg("Defects after release (mean)"), few(plan.field_faults)),
    ]


def warranty_tables(typed: TypedModel, plan: ReleasePlan) -> list[Table]:
    costs = plan.costs
    return [cases_table(typed, costs), optimum_table(typed, costs)] if isinstance(costs, WarrantyCosts) else []


def _plan(typed: TypedModel, **changes: object) -> ReleasePlan | None:
    with suppress(InputError):
        return typed.plan(typed.terms.with_costs(**changes))
    return None


def cases_table(typed: TypedModel, costs: WarrantyCosts) -> Table:
    plans = [(name, _plan(typed, **changes)) for name, changes in warranty_cases(costs).items()]
    rows = [(name, plan.time, plan.cost, plan.field_faults) for name, plan in plans if plan]
    columns = [
        Column(msg("Warranty")),
        Column(msg("Release"), 2),
        Column(msg("Expected cost"), 2),
        Column(msg("Mean defects"), 1),
    ]
    return Table(msg("The three warranty cases"), columns, rows)


def optimum_table(typed: TypedModel, costs: WarrantyCosts) -> Table:
    """The best time against the cost of a fix in the field, and the warranty's length."""
    lengths = [times * costs.warranty for times in _MULTIPLES]
    places = min(decimals_for(typed.scale.end / 10) + 1, 4)
    columns = [Column(msg("Cost of a fix after release"))]
    columns += [Column(msg("Warranty {length}", length=typed.scale.unit.amount(length)), places) for length in lengths]
    rows = []
    for price in (times * costs.fix_in_field for times in _MULTIPLES):
        plans = [_plan(typed, fix_in_field=price, warranty=length) for length in lengths]
        rows.append((number(price, 6), *(plan.time if plan else None for plan in plans)))
    return Table(msg("The best release time, by cost and warranty"), columns, rows)
