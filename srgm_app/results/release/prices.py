"""The Release page's answer: the cheapest date, firm or provisional, and what each date costs."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_app.results.overview import criteria, open_defects
from srgm_app.results.release import cost_verdict
from srgm_app.results.release.release_figures import date_figure, field_label, range_text
from srgm_app.results.tables import Column, Figure, Table, decimals_for, few
from srgm_app.text import duration, estimate, moment, money, percent, span
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.costs import ENDLESS_LIFE, WarrantyCosts
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.prices import Price, Pricing
from srgm_core.planning.release.verdict import MIN_FAULTS


@dataclass(frozen=True)
class Headline:
    title: Message
    sentences: list[Message]
    state: str


def headline(assessment: Assessment) -> Headline:
    """On the default costs, it first says that they are an example."""
    decided = assessment.on_costs
    assert decided
    answer = _on_the_costs(assessment)
    if not decided.terms.default_costs or assessment.pricing is None:
        return answer
    sentences = [example_costs(decided), msg("{phrase}.", phrase=answer.title), *answer.sentences]
    return Headline(msg("These costs are only an example: give your own"), sentences, "example")


def example_costs(decided: CostDecision) -> Message:
    return msg(
        "This rests on default costs: testing at {testing} per {unit}, and {fix} for a fix after release. Your own "
        "will change it.",
        testing=decided.terms.costs.per_time,
        unit=decided.data.unit.singular,
        fix=decided.terms.costs.fix_in_field,
    )


def _on_the_costs(assessment: Assessment) -> Headline:
    """The verdict on costs, unless a provisional date or the exit criteria have more to say."""
    pricing = assessment.pricing
    verdict = Headline(
        cost_verdict.title(assessment), cost_verdict.explanation(assessment), cost_verdict.state(assessment)
    )
    if pricing is None or assessment.conditions or verdict.state == "ready":
        return verdict
    title = verdict.title
    sentences = [*verdict.sentences, *provisional_sentences(pricing)]
    dates = span(pricing.data, *pricing.cheap_span) if pricing.cheap_span else None
    if pricing.checklist is None or (time := pricing.time_meeting_criteria) is None:
        if pricing.provisional:
            title = msg("Provisionally cheapest: {span}", span=dates)
        if pricing.provisional or assessment.best_time is not None:
            sentences = [*cost_verdict.span_note(pricing), *sentences]
        if pricing.checklist:
            sentences.append(_why_criteria_give_no_date(pricing.checklist))
        return Headline(title, sentences, verdict.state)
    if pricing.is_firm:
        title = msg("Cheapest within your exit criteria: {span}", span=dates)
    else:
        title = msg("Provisionally cheapest within your exit criteria: {span}", span=dates)
    if pricing.is_firm and time != pricing.plan.time and pricing.plan.limit in (None, "earliest"):
        sentences = cost_verdict.basis_sentences(pricing.decided)  # the verdict's own sentences are about another date
    sentences = [*cost_verdict.span_note(pricing), *_price_of_criteria(pricing, pricing.checklist, time), *sentences]
    return Headline(title, sentences, verdict.state)


def provisional_sentences(pricing: Pricing) -> list[Message]:
    """What the forecast says where the data prove no fall in the rate."""
    if pricing.is_firm:
        return []
    sentences = []
    if provisional := pricing.provisional:
        sentences.append(
            msg(
                "If the rate falls as on other projects, the cheapest date is {when}. That is provisional, and no "
                "verdict: look again on {again}.",
                when=_when(pricing, provisional.time),
                again=moment(pricing.data, provisional.look_again),
            )
        )
    else:
        sentences.append(
            msg("Even the forecast finds no end: at these costs, more testing saves money for as far as it can see.")
        )
    if not pricing.keeps_limits:
        sentences.append(msg("No date keeps to your deadline and reliability target, so the prices ignore them."))
    return sentences


def _price_of_criteria(pricing: Pricing, checklist: Checklist, time: float) -> list[Message]:
    plan = pricing.plan
    sentences = []
    if time == plan.time:
        sentences.append(msg("The cheapest date of all is among them, so the criteria cost nothing."))
    else:
        sentences.append(
            msg(
                "On costs alone it would be {when}, so the criteria cost {extra}.",
                when=_when(pricing, plan.time),
                extra=_money(pricing, max(float(plan.cost_at(time)) - plan.cost, 0)),
            )
        )
    deadline = pricing.decided.terms.deadline
    if deadline is not None and time > deadline:
        sentences.append(msg("That is after your deadline."))
    return [*sentences, *criteria.still_required(checklist)]


def _why_criteria_give_no_date(checklist: Checklist) -> Message:
    if checklist.first_likely_time is None or checklist.provisional_time is not None:
        return msg("No date in sight is likely to meet your exit criteria, so this is on costs alone.")
    return msg("This is on costs alone. The Overview judges your exit criteria.")


def why_none(decided: CostDecision) -> Message:
    if decided.candidate.lineage.shipped:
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
    plan = pricing.plan
    mean = float(plan.costs.field_faults(plan.curve, price.time))
    shown = round(mean) if mean >= 10 else float(f"{mean:.2g}")
    includes = msg_n(
        "Includes fixing about {count} defect after release",
        "Includes fixing about {count} defects after release",
        shown,
        count=few(shown),
    )
    low, _, middle, _, high = map(int, price.field_defects)
    defects = Figure(
        field_label(plan.costs),
        middle,
        msg("90% interval: {low} to {high}", low=low, high=high),
        msg("What customers will meet if you release on that date."),
        open_defects.beside(pricing.decided.candidate, price.time),
    )
    cost = Figure(msg("Expected cost"), _money(pricing, price.cost), msg("Testing so far included"), beside=includes)
    return [_date_figure(pricing), cost, defects, _bill_figure(pricing, price)]


def _date_figure(pricing: Pricing) -> Figure:
    decided = pricing.decided
    time = pricing.headline_time
    when = moment(pricing.data, time) if time == decided.candidate.planned_time else estimate(pricing.data, time)
    if pricing.cheapest_time is None:
        return Figure(msg("Priced for"), when, msg("No cheapest date is in sight"))
    if time != pricing.cheapest_time:
        alone = msg("On costs alone: {when}", when=_when(pricing, pricing.cheapest_time))
        return Figure(msg("Cheapest date within the criteria"), when, alone)
    if pricing.provisional:
        return Figure(msg("Provisional date"), when, range_text(pricing.data, *pricing.provisional.range))
    early = msg("Chance that today is too early: {chance}", chance=percent(decided.best_times.chance_testing_pays))
    return date_figure(decided, beside=early)


def _bill_label(pricing: Pricing) -> Message:
    return msg("Warranty bill") if isinstance(pricing.plan.costs, WarrantyCosts) else msg("Bill after release")


def _bill_figure(pricing: Pricing, price: Price) -> Figure:
    low, _, middle, _, high = price.warranty_cost.tolist()
    return Figure(
        _bill_label(pricing),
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
    return msg("Best date") if pricing.is_firm else msg("Provisional date")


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
