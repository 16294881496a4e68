"""The verdict on costs in words."""

import math

from srgm_app.results import history
from srgm_app.results.data import meanings
from srgm_app.results.models.ranking import caveat
from srgm_app.results.overview import open_defects
from srgm_app.text import duration, estimate, is_far, money, span
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.prices import NEARLY_LEAST, Pricing
from srgm_core.planning.release.optimum import ReleasePlan
from srgm_core.planning.release.verdict import State


def title(assessment: Assessment) -> Message:
    """The verdict on costs. It says "ready" only where the assessment does."""
    candidate = assessment.candidate
    verdict = assessment.verdict
    assert verdict
    if candidate.lineage.shipped:
        return history.shipped_title(candidate.lineage)
    if assessment.conditions:
        return meanings.ready_if(assessment.conditions)
    if verdict.held:
        return open_defects.blocked_title(assessment.blockers) if assessment.blockers else msg("Not ready yet")
    if verdict.state == "ready":
        return (
            open_defects.ready_title(candidate.open_defects) if assessment.ready else msg("More testing no longer pays")
        )
    if verdict.state == "keep_testing" and assessment.pricing:
        return _while_testing_pays(assessment.pricing)
    return answer(candidate.data, verdict.state, None)


def _while_testing_pays(pricing: Pricing) -> Message:
    """No date leads on costs that the user has not given."""
    data = pricing.data
    if pricing.decided.terms.default_costs:
        return msg("On example costs, more testing still pays")
    if pricing.decided.payoff.is_recheck or pricing.cheap_span is None:
        return answer(data, "keep_testing", pricing.plan.time)
    first, last = pricing.cheap_span
    if first <= data.end < last:
        return msg(
            "More testing saves little: any date from {span} costs about the same", span=span(data, data.end, last)
        )
    return msg("Keep testing: the cheapest time to release is {span}", span=span(data, first, last))


def span_note(pricing: Pricing | None) -> list[Message]:
    if pricing is None or pricing.cheap_span is None or pricing.decided.payoff.is_recheck:
        return []
    first, last = pricing.cheap_span
    return [msg("Those dates all cost within {share}% of the least.", share=100 * NEARLY_LEAST)] if first < last else []


def state(assessment: Assessment) -> str:
    """How that title is marked."""
    verdict = assessment.verdict
    assert verdict
    if assessment.candidate.lineage.shipped:
        return "shipped"
    if assessment.conditions:
        return "ready_if"
    return assessment.state if verdict.state == "ready" else verdict.state


def answer(data: FaultData, state: State, time: float | None) -> Message:
    """A verdict in a few words."""
    if state == "keep_testing" and time is not None:
        return msg("Keep testing until about {when}", when=estimate(data, time))
    titles = {
        "ready": msg("Ready to release"),
        "not_converging": msg("Not converging yet"),
        "keep_testing": msg("Not ready yet"),
    }
    return titles.get(state, msg("Too little data to judge"))


def explanation(assessment: Assessment) -> list[Message]:
    """The sentences under the verdict."""
    decided = assessment.on_costs
    verdict = assessment.verdict
    assert decided
    assert verdict
    if decided.candidate.lineage.shipped:
        return history.shipped_sentences(decided.candidate.lineage)
    if verdict.plan is None:
        return [verdict.reason]
    sentences = [
        verdict.reason,
        *meanings.condition_sentences(decided.candidate.reading, assessment.verdict_conditions),
    ]
    if note := limit_note(decided.data, verdict.plan, decided.terms.currency):
        sentences.append(note)
    sentences += far_note(decided.data, verdict.plan.time)
    if verdict.state == "ready":
        sentences += open_defects.unchecked(decided.candidate.open_defects)
    return [*sentences, *basis_sentences(decided)]


def basis_sentences(decided: CostDecision) -> list[Message]:
    """Where the basis is one model, a sentence that says so, and any caveat about its fit."""
    chosen = decided.terms.model
    if chosen is None:
        return []
    sentences = [msg("This rests on one model alone: {model}.", model=chosen.model.title)]
    if flaw := caveat(chosen):
        sentences.append(msg("{phrase}.", phrase=flaw))
    return sentences


def far_note(data: FaultData, time: float) -> list[Message]:
    far = msg(
        "That is too far ahead to judge from {length} of history, so take it as a rough guide.",
        length=duration(data, tested_for(data)),
    )
    return [far] if is_far(data, time) and math.isfinite(time) else []


def limit_note(data: FaultData, plan: ReleasePlan, currency: str) -> Message | None:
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
