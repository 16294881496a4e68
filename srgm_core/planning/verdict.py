"""Can we ship? The one rule that every page, report and command follows."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal

from srgm_core.caching import cached
from srgm_core.data import FaultData, require_history
from srgm_core.forecasting.effort import on_effort, slowed_down
from srgm_core.forecasting.ensemble import Forecast, forecast
from srgm_core.forecasting.field import FieldForecast
from srgm_core.forecasting.lead_in import tested_for, without_lead_in
from srgm_core.forecasting.silence import without
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.trend import misleading_silence, trend, trend_caution
from srgm_core.messages import Message, msg, msg_n
from srgm_core.models.curves import Curve
from srgm_core.planning.costs import Costs, WarrantyCosts
from srgm_core.planning.release import ConflictError, ReleasePlan, plan_release, planning_basis

State = Literal["ready", "keep_testing", "not_converging", "too_little_data"]

MIN_FAULTS = 10
MIN_PERIODS = 5
_RECHECK = 0.05  # of the history: the longest wait when only the forecast's assumed fall says to stop
_LEAST_TO_EXTRAPOLATE = 15  # independent faults; with fewer, an early lull is easily taken for the end


@dataclass(frozen=True)
class Verdict:
    state: State
    reason: Message
    plan: ReleasePlan | None = None
    """None where the data support no date."""
    held: bool = False
    """Whether testing has stopped paying, and something else holds the release."""


@cached
def screen(data: FaultData) -> Verdict | None:
    """The verdict if the data alone rule out a date, whatever the costs."""
    if data.total < MIN_FAULTS or len(data.points) < MIN_PERIODS:
        return Verdict(
            "too_little_data",
            msg(
                "A trend takes at least {faults} defects and {periods} periods to judge. Keep testing, widen the "
                "filters, or group by shorter periods.",
                faults=MIN_FAULTS,
                periods=MIN_PERIODS,
            ),
        )
    if slowed_down(data):
        reason = msg(
            "The curve has flattened only because testing slowed down: "
            "a unit of effort finds no fewer defects than before."
        )
        return Verdict("not_converging", reason)
    laplace = trend(data)
    if laplace.growing:
        quiet = misleading_silence(data)
        if quiet and quiet.after_steady_testing and not trend(without(data, quiet)).growing:
            return Verdict("not_converging", quiet.described(data))
        return None
    if data.effort is not None and data.effort.any() and trend(on_effort(data)).growing:
        reason = msg(
            "Defects per day are not falling, but defects per unit of effort are. See “Growth against effort”"
            " on the Effort page."
        )
        return Verdict("not_converging", reason)
    return Verdict("not_converging", laplace.reason)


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
    """Decide whether to ship, by the rules in docs/release.md.

    Args:
        data, costs: The history, and `WarrantyCosts` or `LifeCycleCosts`.
        basis: A forecast or one curve. By default `forecast(data)`.
        from_today: If false, the best time may lie in the past.
        deadline, reliability, mission: As for `plan_release`. Raises `ConflictError` if these limits leave no date.
        blockers: The number of severe defects still open. Any holds the release.

    Returns:
        `.state`, its `.reason`, and the `.plan` of `plan_release`, which is None where the data support no date.
        The state is "too_little_data", "not_converging" (no fall in the rate that can be trusted), "keep_testing"
        or "ready". `.held` says that testing has stopped paying, and something else holds the release.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> srgm.decide(data, srgm.WarrantyCosts(per_time=1, fix_in_field=5, warranty=26)).state
    'keep_testing'
    """
    require_history(data)
    # The first rule that applies decides:
    # 1. "too_little_data": fewer than 10 faults, or fewer than 5 periods or distinct failure times.
    # 2. "not_converging": the Laplace test shows no fall in the rate by time, or by effort, or none but for an
    #    abrupt silence; or the curve never falls.
    # 3. "keep_testing": the cheapest release within the limits is after today, or only a deadline prevents that.
    # 4. "not_converging": defects have just stopped abruptly or surged, the last period looks partial, or they come in
    #    such clumps that the fall could be chance. Or they are too few to speak for a period longer than the history.
    # 5. "keep_testing", for a twentieth of the history at most: it is today only because the forecast expects testing
    #    to wind down. An assumption never makes a project ready.
    # 6. "keep_testing", with `held`: there are `blockers`, which is the number of severe defects still open.
    # 7. "ready".
    if screened := screen(data):
        return screened
    basis = planning_basis(forecast(data) if basis is None else basis, costs)
    curve = basis.testing.curve if isinstance(basis, FieldForecast) else basis
    if math.isinf(curve.peak):
        return Verdict(
            "not_converging", msg("Under this model, the rate of defects never falls. Choose another model.")
        )
    plan_from = partial(plan_release, deadline=deadline, reliability=reliability, mission=mission)
    plan = plan_from(basis, costs, max(curve.peak, data.end if from_today else 0))
    if plan.time > data.end or plan.limit in ("deadline", "life"):
        if plan.limit == "reliability":
            return Verdict("keep_testing", msg("Defects are slowing down, but not yet enough for your target."), plan)
        return Verdict("keep_testing", msg("Defects are slowing down, but more testing still pays."), plan)
    if caution := trend_caution(data):
        return Verdict("not_converging", caution)
    priced_span = costs.mean_warranty if isinstance(costs, WarrantyCosts) else costs.life - data.end
    if priced_span > tested_for(data) and Tally.of(without_lead_in(data)).independent < _LEAST_TO_EXTRAPOLATE:
        reason = msg(
            "Defects have slowed, but there are too few of them, or too few separate bursts, to judge so long"
            " a period after release."
        )
        return Verdict("not_converging", reason)
    if isinstance(basis, FieldForecast):
        try:
            best_on_shown_fall = plan_from(basis.without_assumed_fall, costs, data.end).time
        except ConflictError:
            best_on_shown_fall = math.inf
        recheck_at = data.end + _RECHECK * tested_for(data)
        latest = math.inf if deadline is None else deadline
        wait = min(best_on_shown_fall, recheck_at, latest, costs.latest)
        if wait > data.end:
            reason = msg(
                "The forecast says that testing has about stopped paying, but your own data do not show it yet. "
                "Check again on that date."
            )
            return Verdict(
                "keep_testing",
                reason,
                ReleasePlan(curve, costs, wait, float(plan.cost_at(wait)), None, plan.reliable_from),
            )
    if blockers:
        reason = msg_n(
            "More testing no longer pays, but {n} severe defect is still open.",
            "More testing no longer pays, but {n} severe defects are still open.",
            blockers,
        )
        return Verdict("keep_testing", reason, plan, held=True)
    return Verdict("ready", msg("More testing would cost more than the defects it would catch."), plan)
