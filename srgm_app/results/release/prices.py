"""The Release page's answer: the cheapest date, firm or provisional, and what each date costs."""

import math

import numpy as np

from srgm_app.results.models.ranking import caveat
from srgm_app.results.overview import criteria, open_defects
from srgm_app.results.tables import Column, Figure, Table, decimals_for
from srgm_app.text import duration, estimate, is_far, moment, money
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import ENDLESS_LIFE, WarrantyCosts
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.prices import NEARLY_LEAST, Price, Pricing
from srgm_core.planning.release.optimum import ReleasePlan
from srgm_core.planning.release.verdict import MIN_FAULTS

Answer = tuple[Message, list[Message]]
_NO_END = msg("At these costs, more testing saves money for as far as can be seen. Check the cost of testing.")
_NO_GAIN = msg("On this basis the rate never falls, so waiting saves nothing.")
_PROVISIONAL = msg("This date assumes that the rate will fall as on other projects.")


def answer(assessment: Assessment) -> Answer:
    """The cheapest date and its span come first, and then what the exit criteria add."""
    pricing = assessment.pricing
    verdict = assessment.verdict
    assert assessment.on_costs
    assert verdict
    if pricing is None:
        return msg("No release date to price"), [why_none(assessment.on_costs)]
    decided = pricing.decided
    basis = basis_sentences(decided)
    if pricing.cheapest_time is None:
        why = _NO_GAIN if math.isinf(pricing.plan.curve.peak) else _NO_END
        return msg("No cheapest date is in sight"), [verdict.reason, why, *_ignored_limits(pricing), *basis]
    when = _when(pricing, pricing.cheapest_time)
    if decided.payoff.is_recheck:
        return msg("Look again on {when}", when=when), [verdict.reason, *_what_criteria_add(pricing), *basis]
    sentences = _span_sentence(pricing)
    if pricing.provisional:
        title = msg("Provisionally cheapest: {when}", when=when)
        sentences += [verdict.reason, _PROVISIONAL, *_ignored_limits(pricing)]
    else:
        title = msg("Cheapest release: {when}", when=when)
        sentences += filter(None, [_limit_note(pricing.data, pricing.plan, decided.terms.currency)])
        sentences += _far_note(pricing.data, pricing.plan.time)
    if verdict.held:
        sentences.append(verdict.reason)
    return title, [*sentences, *_what_criteria_add(pricing), *basis]


def _span_sentence(pricing: Pricing) -> list[Message]:
    assert pricing.cheap_span
    first, last = (_when(pricing, time) for time in pricing.cheap_span)
    if first == last:
        return []
    share = 100 * NEARLY_LEAST
    return [
        msg("From {first} to {last}, the cost is within {share}% of the least.", first=first, last=last, share=share)
    ]


def basis_sentences(decided: CostDecision) -> list[Message]:
    """Where the basis is one model, a sentence that says so, and any caveat about its fit."""
    chosen = decided.terms.model
    if chosen is None:
        return []
    sentences = [msg("This rests on one model alone: {model}.", model=chosen.model.title)]
    if flaw := caveat(chosen):
        sentences.append(msg("{phrase}.", phrase=flaw))
    return sentences


def _far_note(data: FaultData, time: float) -> list[Message]:
    far = msg(
        "That is too far ahead to judge from {length} of history, so take it as a rough guide.",
        length=duration(data, tested_for(data)),
    )
    return [far] if is_far(data, time) and math.isfinite(time) else []


def _limit_note(data: FaultData, plan: ReleasePlan, currency: str) -> Message | None:
    """Which limit sets the date and what it costs, or that the best date has passed."""
    best = estimate(data, plan.unlimited_time)
    extra = money(plan.limit_cost, currency)
    if plan.limit == "deadline":
        return msg(
            "The deadline sets this date. Testing on until {best} would cost {extra} less.", best=best, extra=extra
        )
    if plan.limit == "reliability":
        return msg(
            "The reliability target sets this date. It costs {extra} more than releasing at the cheapest time, {best}.",
            best=best,
            extra=extra,
        )
    if plan.limit == "life":
        return msg("Testing pays right up to the end of the product's life. Check the life and the costs.")
    if plan.unlimited_time < data.end and plan.time >= data.end:
        return msg(
            "The cheapest time to release, {best}, has passed. Releasing today costs {extra} more.",
            best=best,
            extra=extra,
        )
    if plan.time < data.end:
        return msg("The cheapest time to release, {best}, has passed.", best=best)
    return None


def example_costs(decided: CostDecision) -> Message:
    return msg(
        "This rests on default costs where you gave none: testing at {testing} per {unit}, and {fix} for a fix after "
        "release. Your own will change it.",
        testing=decided.terms.costs.per_time,
        unit=decided.data.unit.singular,
        fix=decided.terms.costs.fix_in_field,
    )


def _ignored_limits(pricing: Pricing) -> list[Message]:
    ignored = msg("No date keeps to your deadline and reliability target, so the prices ignore them.")
    return [] if pricing.keeps_limits else [ignored]


def _what_criteria_add(pricing: Pricing) -> list[Message]:
    checklist = pricing.checklist
    plan = pricing.plan
    time = pricing.time_meeting_criteria
    if checklist is None:
        return []
    if time is None:
        return [msg("Your exit criteria give no date yet: see the Overview.")]
    if time == plan.time:
        sentences = [msg("Your exit criteria add nothing to that.")]
    else:
        extra = _money(pricing, max(float(plan.cost_at(time)) - plan.cost, 0))
        when = _when(pricing, time)
        sentences = [msg("Your exit criteria move it to {when}, which costs {extra} more.", when=when, extra=extra)]
    deadline = pricing.decided.terms.deadline
    if deadline is not None and time > deadline:
        sentences.append(msg("That is after your deadline."))
    return [*sentences, *criteria.still_required(checklist)]


def why_none(decided: CostDecision) -> Message:
    if decided.candidate.shipped:
        return msg("This release has shipped, so there is no date left to choose.")
    if decided.data.total < MIN_FAULTS:
        return msg("Prices need at least {faults} defects.", faults=MIN_FAULTS)
    if math.isinf(decided.terms.costs.latest):
        return ENDLESS_LIFE
    return msg("The product's life ends before today. Give a longer one.")


def _money(pricing: Pricing, amount: float) -> object:
    return money(amount, pricing.decided.terms.currency)


def _in_currency(pricing: Pricing, title: Message) -> Message:
    currency = pricing.decided.terms.currency
    return msg("{title} ({currency})", title=title, currency=currency) if currency else title


def _when(pricing: Pricing, time: float) -> Message:
    if time == pricing.data.end:
        return msg("today")
    if time == pricing.decided.candidate.planned_time:
        return moment(pricing.data, time)
    return estimate(pricing.data, time)


def figures(pricing: Pricing) -> list[Figure]:
    """The headline figures, all for the date that the first one gives."""
    price = pricing.at(pricing.headline_time)
    low, _, middle, _, high = map(int, price.field_defects)
    has_warranty = isinstance(pricing.plan.costs, WarrantyCosts)
    defects = Figure(
        msg("Defects under warranty (median)") if has_warranty else msg("Defects after release (median)"),
        middle,
        msg("90% interval: {low} to {high}", low=low, high=high),
        msg("What customers will meet if you release on that date."),
        open_defects.beside(pricing.decided.candidate, price.time),
    )
    help = msg("It includes the testing so far, and the mean number of fixes after release.")
    cost = Figure(msg("Expected cost"), _money(pricing, price.cost), help=help)
    return [_date_figure(pricing), cost, defects, _bill_figure(pricing, price)]


def _date_figure(pricing: Pricing) -> Figure:
    if pricing.cheapest_time is None:
        return Figure(msg("Priced for"), moment(pricing.data, pricing.headline_time))
    if provisional := pricing.provisional:
        when = estimate(pricing.data, provisional.time)
        return Figure(msg("Provisional date"), when, _range_text(pricing.data, *provisional.range))
    when = estimate(pricing.data, pricing.plan.time)
    help = msg(
        "The date with the lowest expected cost. In hindsight, the best date will probably lie within the range."
    )
    return Figure(msg("Cheapest date"), when, _range_text(pricing.data, *pricing.decided.range), help)


def _range_text(data: FaultData, first: float, last: float) -> Message:
    low, high = (msg("today") if time == data.end else estimate(data, time) for time in (first, last))
    if low == high:
        return msg("At least 80% likely to be {when}", when=low)
    return msg("80% range: {low} to {high}", low=low, high=high)


def _bill_figure(pricing: Pricing, price: Price) -> Figure:
    low, _, middle, _, high = price.warranty_cost.tolist()
    return Figure(
        msg("Warranty bill") if isinstance(pricing.plan.costs, WarrantyCosts) else msg("Bill after release"),
        _money(pricing, middle),
        msg("90% interval: {low} to {high}", low=low, high=high),
        msg("For fixing the defects that customers meet. A higher and a lower bill are equally likely."),
        msg("A reserve of {reserve} covers it 19 times in 20", reserve=_money(pricing, price.reserve)),
    )


def table(pricing: Pricing) -> Table:
    """What each date costs."""
    data = pricing.data
    backlog = pricing.decided.candidate.backlog
    least = min(price.cost for price in pricing.prices)
    places = decimals_for(least / 10)
    columns = [
        Column(msg("Release")),
        Column(msg("When")),
        Column(_in_currency(pricing, msg("Expected cost")), places),
        Column(msg("Extra cost"), places, msg("Over the cheapest of these.")),
        Column(msg("Median defects"), 0, msg("After release. More and fewer are equally likely.")),
        Column(msg("Reserve"), places, msg("It covers the bill for those defects 19 times in 20.")),
    ]
    if backlog:
        columns.append(Column(msg("Open"), 0, msg("The median of the defects found and not yet closed.")))
    rows = []
    for price in pricing.prices:
        when = moment(data, price.time) if price.time == data.end else _when(pricing, price.time)
        row = [_name(pricing, price.time), when, price.cost, price.cost - least, price.field_defects[2], price.reserve]
        if backlog:
            row.append(open_defects.median_on(backlog, price.time))
        rows.append(row)
    return Table(msg("What each date costs"), columns, rows)


def _name(pricing: Pricing, time: float) -> Message:
    if time == pricing.data.end:
        return msg("Today")
    if time == pricing.cheapest_time:
        return cheapest_name(pricing)
    if time == pricing.time_meeting_criteria:
        return msg("Criteria met")
    if time == pricing.decided.candidate.planned_time:
        return msg("Planned date")
    return msg("{length} later", length=duration(pricing.data, time - pricing.later_from))


def cheapest_name(pricing: Pricing) -> Message:
    return msg("Cheapest") if pricing.is_firm else msg("Provisional date")


def marks(pricing: Pricing) -> list[tuple[Message, float]]:
    """The dates on the cost chart, other than today and the cheapest."""
    decided = pricing.decided
    dates = [
        (msg("Planned date"), decided.candidate.planned_time),
        (msg("Deadline"), decided.terms.deadline),
        (msg("Reliability reached"), pricing.plan.reliable_from or None),
    ]
    if pricing.time_meeting_criteria != pricing.cheapest_time:
        dates.append((msg("Criteria met"), pricing.time_meeting_criteria))
    return [(name, time) for name, time in dates if time is not None]


def lengths_table(pricing: Pricing) -> Table | None:
    """How the bill grows with the warranty's length."""
    if (by_length := pricing.bills_by_length) is None:
        return None
    lengths, bills = by_length
    places = decimals_for(float(bills.max()) / 10)
    columns = [
        Column(msg("Warranty")),
        Column(
            _in_currency(pricing, msg("Warranty bill")), places, msg("The median: more and fewer are equally likely.")
        ),
        Column(msg("Low (5%)"), places),
        Column(msg("Reserve"), places, msg("It covers the bill for those defects 19 times in 20.")),
    ]
    rows = [(duration(pricing.data, length), *bill[[2, 0, 4]]) for length, bill in zip(lengths, bills, strict=True)]
    return Table(msg("The bill by the warranty's length"), columns, rows)


def sweep(pricing: Pricing, name: str) -> tuple[list[float], list[float]]:
    """Values of one cost or length, from a quarter to three times its own, and the cheapest time at each."""
    values = getattr(pricing.plan.costs, name) * np.array([0.25, 0.4, 0.6, 0.8, 1, 1.4, 2, 3])
    plans = [(value, pricing.plan_with(**{name: value})) for value in values.tolist()]
    return [value for value, plan in plans if plan], [plan.time for _, plan in plans if plan]
