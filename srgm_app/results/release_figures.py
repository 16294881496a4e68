"""A decision's figures and tables."""

import numpy as np

from srgm_app.results import open_defects
from srgm_app.results.tables import Column, Figure, Table, count_figure, decimals_for, few
from srgm_app.text import duration, estimate, is_far, moment, percent
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.costs import Costs, WarrantyCosts
from srgm_core.planning.defaults import defaults_for
from srgm_core.planning.release import ReleasePlan

_MEAN_FAULTS = Column(
    msg("Mean defects"),
    1,
    msg("After release. Costs use the mean, which bad outcomes pull above the median."),
)


def marked_limits(decided: CostDecision) -> list[tuple[Message, float]]:
    given, limits = decided.terms, []
    if (planned := decided.candidate.lineage.own.released_at) is not None:
        limits.append((msg("Planned date"), planned))
    if given.deadline is not None:
        limits.append((msg("Deadline"), given.deadline))
    if (plan := decided.verdict.plan) and plan.reliable_from:
        limits.append((msg("Reliability reached"), plan.reliable_from))
    return limits


def date_figure(decided: CostDecision) -> Figure:
    data, plan = decided.data, decided.verdict.plan
    low, high = (msg("today") if time == data.end else estimate(data, time) for time in decided.range)
    return Figure(
        msg("Best release date"),
        estimate(data, plan.time) if plan else msg("No date"),
        msg("Best in 8 of 10 futures: {when}", when=low)
        if low == high
        else msg("80% range: {low} to {high}", low=low, high=high),
        msg("The date of least expected cost. The range is where the best date will turn out to lie."),
    )


def field_figure(decided: CostDecision) -> Figure:
    costs, plan = decided.terms.costs, decided.verdict.plan
    faults = decided.field_faults(plan.time if plan else 0)
    return count_figure(
        field_label(costs),
        faults,
        msg("What customers will meet if you release on the best date."),
        open_defects.beside(decided.candidate, plan.time if plan else 0),
    )


def today_figure(decided: CostDecision) -> Figure:
    help = msg(
        "What customers would meet under warranty or over the life cycle, at {ratio} times the rate of testing.",
        ratio=decided.terms.costs.field_ratio,
    )
    return count_figure(
        msg("Defects if shipped today (median)"),
        decided.field_faults(0),
        help,
        open_defects.beside(decided.candidate, 0),
    )


def plan_figures(decided: CostDecision, plan: ReleasePlan) -> list[Figure]:
    mean = msg("It prices a mean of {count} defects after release", count=few(plan.field_faults))
    cost = Figure(msg("Expected cost"), plan.cost, msg("Testing so far included"), beside=mean)
    extra = float(plan.cost_at(decided.data.end)) - plan.cost
    if plan.time == decided.data.end:
        today = msg("Today is the best date")
    elif extra >= 0:
        today = msg("Shipping today is expected to cost {extra} more", extra=extra)
    else:
        today = msg("Shipping today would cost {saving} less", saving=-extra)
    early = Figure(
        msg("Chance that today is too early"),
        percent(decided.best_times.chance_testing_pays),
        today,
        msg("The share of forecast futures in which more testing would have paid."),
    )
    return [date_figure(decided), cost, field_figure(decided), early]


def field_label(costs: Costs) -> Message:
    if isinstance(costs, WarrantyCosts):
        return msg("Defects under warranty (median)")
    return msg("Defects after release (median)")


def timing_table(decided: CostDecision, plan: ReleasePlan) -> Table:
    """What it costs to ship today, or a week early or late."""
    data = decided.data
    week = defaults_for(data).week
    cases = [
        (msg("{length} early", length=duration(data, week)), plan.time - week),
        (msg("Best date"), plan.time),
        (msg("{length} late", length=duration(data, week)), plan.time + week),
    ]
    cases = cases[1:2] if is_far(data, plan.time) else cases  # a week is lost in so rough a date
    if abs(plan.time - data.end) > week / 100:
        cases.append((msg("Today"), data.end))
    if (planned := decided.candidate.lineage.own.released_at) not in (None, data.end, plan.time):
        cases.append((msg("Planned date"), planned or 0))
    cases = sorted(
        (case for case in cases if min(data.end, plan.time) <= case[1] <= plan.costs.latest), key=lambda case: case[1]
    )
    times = [time for _, time in cases]
    medians = [float(decided.field_faults(time).quantiles(0.5)) for time in times]
    means = plan.costs.field_faults(plan.curve, times)
    rows = [
        (
            name,
            moment(data, time) if time == planned else estimate(data, time),
            cost,
            0 if time == plan.time else cost - plan.cost,
            median if time >= data.end else None,
            faults,
        )
        for (name, time), cost, median, faults in zip(cases, plan.cost_at(times), medians, means, strict=True)
    ]
    places = decimals_for(plan.cost / 10)
    columns = [
        Column(msg("Release")),
        Column(msg("When")),
        Column(msg("Expected cost"), places),
        Column(msg("Extra cost"), places),
        Column(msg("Median defects"), 0, msg("After release. More and fewer are equally likely.")),
        _MEAN_FAULTS,
    ]
    if backlog := decided.candidate.backlog:
        columns.append(Column(msg("Open"), 0, msg("The median of the defects found and not yet closed.")))
        still_open = [open_defects.median_on(backlog, time) if time >= data.end else None for time in times]
        return Table(
            msg("Early or late"), columns, [(*row, count) for row, count in zip(rows, still_open, strict=True)]
        )
    return Table(msg("Early or late"), columns, rows)


def warranty_cases(data: FaultData, costs: WarrantyCosts) -> list[tuple[Message, dict[str, object]]]:
    """The warranty paper's three cases, as changes to these costs."""
    spread = costs.warranty_sd or costs.warranty / 3
    uncertain = msg("Uncertain length (± {spread}); fixes keep lowering the rate", spread=duration(data, spread))
    return [
        (msg("Fixed length; the rate stays as at release"), {"warranty_sd": 0, "growth_continues": False}),
        (msg("Fixed length; fixes keep lowering the rate"), {"warranty_sd": 0, "growth_continues": True}),
        (uncertain, {"warranty_sd": spread, "growth_continues": True}),
    ]


def cases_table(decided: CostDecision, costs: WarrantyCosts) -> Table:
    cases = warranty_cases(decided.data, costs)
    plans = [(name, decided.plan_with(**changes)) for name, changes in cases]
    rows = [(name, estimate(decided.data, plan.time), plan.cost, plan.field_faults) for name, plan in plans if plan]
    columns = [
        Column(msg("Warranty")),
        Column(msg("Release")),
        Column(msg("Expected cost"), decimals_for(min((row[2] for row in rows), default=1))),
        _MEAN_FAULTS,
    ]
    return Table(msg("The three warranty cases"), columns, rows)


def sweep(decided: CostDecision, name: str) -> tuple[list[float], list[float]]:
    """Values of one cost or length, from a quarter to three times its own, and the best release time at each."""
    values = getattr(decided.terms.costs, name) * np.array([0.25, 0.4, 0.6, 0.8, 1, 1.4, 2, 3])
    plans = [(value, decided.plan_with(**{name: value})) for value in values.tolist()]
    return [value for value, plan in plans if plan], [plan.time for _, plan in plans if plan]
