"""Does more testing still pay? That is one ground for "ready", which `readiness` decides."""

import math
from dataclasses import dataclass
from typing import Literal

from srgm_core.caching import cached
from srgm_core.data import FaultData, require_history
from srgm_core.forecasting.clocks import slowdown
from srgm_core.forecasting.ensemble import Forecast, forecast
from srgm_core.forecasting.field import FieldForecast
from srgm_core.forecasting.lead_in import tested_for, without_lead_in
from srgm_core.forecasting.silence import without
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.trend import as_judged, misleading_silence, slowed_down, trend, trend_caution
from srgm_core.messages import Message, msg, msg_n
from srgm_core.models.curves import Curve
from srgm_core.planning.costs import Costs, CostTerms, WarrantyCosts
from srgm_core.planning.release.optimum import ConflictError, ReleasePlan, plan_on_terms, planning_basis
from srgm_core.printing import in_brief

State = Literal["ready", "keep_testing", "not_converging", "too_little_data"]

MIN_FAULTS = 10
MIN_PERIODS = 5
TOO_LITTLE_DATA = msg(
    "A trend takes at least {faults} defects and {periods} periods to judge.", faults=MIN_FAULTS, periods=MIN_PERIODS
)
GET_MORE_DATA = msg("Keep testing, widen the filters, or group by shorter periods.")

_RECHECK = 0.05  # of the history: the longest wait when only the forecast's assumed fall says to stop
_LEAST_TO_EXTRAPOLATE = 15  # independent faults; with fewer, an early lull is easily taken for the end


@dataclass(frozen=True)
class Payoff:
    """Whether more testing still pays. It knows only the history and the costs."""

    state: Literal["too_little_data", "not_converging", "still_pays", "paid_off"]
    reason: Message
    plan: ReleasePlan | None = None
    """None where the data support no date."""
    is_recheck: bool = False
    """Whether the plan's time is only when to look again, and not the cheapest."""

    @property
    def paid_off(self) -> bool:
        return self.state == "paid_off"

    __repr__ = in_brief


@dataclass(frozen=True)
class Verdict:
    """The verdict on costs. It is "keep_testing" while anything else blocks the release.

    Attributes:
        state: "too_little_data", "not_converging" (no trustworthy fall in the rate), "keep_testing" or "ready".
        reason: The state in plain words.
        plan: The result of `plan_release`. None where the data support no date.
        held: Whether testing has stopped paying, and something else blocks the release.
    """

    state: State
    reason: Message
    plan: ReleasePlan | None = None
    held: bool = False

    @classmethod
    def of(cls, payoff: Payoff, held_because: Message | None = None) -> "Verdict":
        if payoff.state == "paid_off" and held_because:
            return cls("keep_testing", held_because, payoff.plan, held=True)
        if payoff.state == "paid_off":
            return cls("ready", payoff.reason, payoff.plan)
        if payoff.state == "still_pays":
            return cls("keep_testing", payoff.reason, payoff.plan)
        return cls(payoff.state, payoff.reason)

    __repr__ = in_brief


def has_enough_data(data: FaultData) -> bool:
    return data.total >= MIN_FAULTS and len(data.points) >= MIN_PERIODS


@cached
def screen(data: FaultData) -> Payoff | None:
    """The answer if the data alone rule out a date, whatever the costs."""
    if not has_enough_data(data):
        return Payoff("too_little_data", msg("{first} {second}", first=TOO_LITTLE_DATA, second=GET_MORE_DATA))
    if slowed_down(data):
        reason = msg(
            "The curve has flattened only because testing slowed down: "
            "a unit of effort finds no fewer defects than before."
        )
        return Payoff("not_converging", slowdown(data) or reason)
    laplace = trend(as_judged(data))
    if laplace.growing:
        quiet = misleading_silence(data)
        if quiet and quiet.after_steady_testing and not trend(without(data, quiet)).growing:
            return Payoff("not_converging", quiet.described(data))
        return None
    return Payoff("not_converging", slowdown(data) or laplace.reason)


def decide(
    data: FaultData,
    costs: Costs,
    basis: Forecast | FieldForecast | Curve | None = None,
    *,
    from_today: bool = True,
    deadline: float | None = None,
    reliability: float | None = None,
    mission: float = 1,
    blockers: int = 0,
) -> Verdict:
    """Say whether more testing still pays. `assess` says whether to ship.

    It has stopped paying once the Laplace test (`trend`) shows a fall that no pause, surge or clumping puts in doubt,
    and the cost C(T) of `plan_release` is least by today, even with only the fall that the data have shown.

    Args:
        data: The history.
        costs: `WarrantyCosts` or `LifeCycleCosts`.
        basis: A forecast or one curve. By default `forecast(data)`.
        from_today: If false, the best time may lie in the past.
        deadline: The last time allowed.
        reliability: As for `plan_release`.
        mission: As for `plan_release`.
        blockers: The number of severe defects still open. Any blocks the release.

    Returns:
        A `Verdict`. Raises `ConflictError` if the limits leave no date.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> srgm.decide(data, srgm.WarrantyCosts(per_time=1, fix_in_field=5, warranty=26)).state
    'keep_testing'
    """
    require_history(data)
    terms = CostTerms(costs, from_today, deadline, reliability, mission)
    return Verdict.of(payoff_of(data, terms, basis), held_by_severe(blockers) if blockers else None)


def held_by_severe(count: int) -> Message:
    return msg_n(
        "More testing no longer pays, but {n} severe defect is still open.",
        "More testing no longer pays, but {n} severe defects are still open.",
        count,
    )


def payoff_of(data: FaultData, terms: CostTerms, basis: Forecast | FieldForecast | Curve | None) -> Payoff:
    """The first rule that applies decides. Raises `ConflictError` if the limits leave no date."""
    if screened := screen(data):
        return screened
    basis = planning_basis(forecast(data) if basis is None else basis, terms.costs)
    curve = basis.testing.curve if isinstance(basis, FieldForecast) else basis
    if math.isinf(curve.peak):
        return Payoff("not_converging", msg("Under this model, the rate of defects never falls. Choose another model."))
    plan = plan_on_terms(basis, terms, earliest=max(curve.peak, data.end if terms.from_today else 0))
    return (
        _cheaper_later(data, plan)
        or _fall_in_doubt(data)
        or _too_few_for_so_long(data, terms.costs)
        or _fall_only_assumed(data, basis, plan, terms)
        or Payoff("paid_off", msg("More testing would cost more than the defects it would catch."), plan)
    )


def _cheaper_later(data: FaultData, plan: ReleasePlan) -> Payoff | None:
    """The cheapest release within the limits is after today, or only a deadline prevents that."""
    if plan.time <= data.end and plan.limit not in ("deadline", "life"):
        return None
    if plan.limit == "reliability":
        return Payoff("still_pays", msg("Defects are slowing down, but not yet enough for your target."), plan)
    return Payoff("still_pays", msg("Defects are slowing down, but more testing still pays."), plan)


def _fall_in_doubt(data: FaultData) -> Payoff | None:
    """Defects have just stopped abruptly or surged, the last period looks partial, or the fall could be chance."""
    caution = trend_caution(data)
    return Payoff("not_converging", caution) if caution else None


def _too_few_for_so_long(data: FaultData, costs: Costs) -> Payoff | None:
    """The defects are too few to speak for a period that is longer than the history."""
    priced_span = costs.mean_warranty if isinstance(costs, WarrantyCosts) else costs.life - data.end
    if priced_span <= tested_for(data) or Tally.of(without_lead_in(data)).independent >= _LEAST_TO_EXTRAPOLATE:
        return None
    reason = msg(
        "Defects have slowed, but there are too few of them, or too few separate bursts, to judge so long"
        " a period after release."
    )
    return Payoff("not_converging", reason)


def _fall_only_assumed(
    data: FaultData, basis: FieldForecast | Curve, plan: ReleasePlan, terms: CostTerms
) -> Payoff | None:
    """Today is cheapest only because the forecast expects testing to wind down, so a short wait is advised."""
    if not isinstance(basis, FieldForecast):
        return None
    try:
        best_on_shown_fall = plan_on_terms(basis.without_assumed_fall, terms, earliest=data.end).time
    except ConflictError:
        best_on_shown_fall = math.inf
    recheck_at = data.end + _RECHECK * tested_for(data)
    latest = math.inf if terms.deadline is None else terms.deadline
    wait = min(best_on_shown_fall, recheck_at, latest, plan.costs.latest)
    if wait <= data.end:
        return None
    reason = msg(
        "The forecast says that testing has about stopped paying, but your own data do not show it yet. "
        "Check again on that date."
    )
    later = ReleasePlan(plan.curve, plan.costs, wait, float(plan.cost_at(wait)), None, plan.reliable_from)
    return Payoff("still_pays", reason, later, is_recheck=True)
