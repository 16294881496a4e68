"""Growth against test effort, mapped back to dates."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, data_with_effort, defaults_of
from srgm_app.project.settings import ReleaseSettings
from srgm_app.results.effort.prices import Price, example_note, fix_prices, per_effort
from srgm_app.results.models.fits import only_fit
from srgm_app.results.overview.outlook import Fan
from srgm_app.results.tables import Figure, count_figure, few
from srgm_app.text import duration, estimate
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.clock import round_length
from srgm_core.data import FaultData
from srgm_core.fitting.engine import fit_all
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.effort import EffortFit, EffortSchedule, fit_effort, on_effort
from srgm_core.forecasting.ensemble import forecast
from srgm_core.forecasting.one_model import model_forecast
from srgm_core.forecasting.schedule import schedule_of
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.costs import EffortCosts, LifeCycleCosts
from srgm_core.planning.release.against_effort import EffortRelease, plan_effort_release
from srgm_core.planning.release.optimum import plan_release
from srgm_core.planning.release.verdict import screen

_NO_WARRANTY = msg("This tab has no warranty, so its date tends to be later than the Release page's.")

_LIFE = 5  # times the effort so far, for a curve without a total
_NEARLY_ALL = 0.99  # of the effort that is counted; a cheapest time beyond this is no real optimum


@dataclass(frozen=True, eq=False)
class EffortOutlook:
    """Its properties raise `InputError` where the data have no effort, and for bad input."""

    project: Project

    @property
    def data(self) -> FaultData:
        return data_with_effort(self.project)

    @property
    def worked(self) -> FaultData:
        return cached(on_effort)(self.data)

    @property
    def fits(self) -> list[Fit]:
        return cached(fit_all)(self.worked)

    @property
    def shapes(self) -> dict[str, EffortFit]:
        return {fit.shape: fit for fit in cached(fit_effort)(self.data)}

    @property
    def shape(self) -> EffortFit | None:
        """The fitted effort curve in force. None at the usual pace, and under the user's plan."""
        return self.shapes.get(self.project.settings.effort.shape or "")

    @property
    def usual_pace(self) -> float:
        """The effort per unit of time that the forecast assumes. Outages do not lower it."""
        return schedule_of(self.data).usual_rate or self.worked.end / self.data.end

    @property
    def prices(self) -> tuple[Price, Price, Price]:
        """A fix in testing, a fix after release, and testing.

        At the example's price, testing stops paying at about a tenth of the average yield so far. A project that was
        saved with a model for this tab also keeps the costs that it had.
        """
        settings = self.project.settings.effort
        release = ReleaseSettings() if settings.model else self.project.settings.release
        in_test, later = fix_prices(settings, release)
        worth = (later.start or 1) * self.worked.total / 10
        if settings.priced == "time":
            label = msg("Testing cost per {unit}", unit=self.data.unit.singular)
            testing = Price(settings, "time_price", label, release.per_time, round_length(worth / self.data.end))
        else:
            label = msg("Cost of one unit of effort")
            example = round_length(worth / self.worked.end)
            testing = Price(settings, "effort_price", label, per_effort(release, self.usual_pace), example)
        return in_test, later, testing

    @property
    def planned_pace(self) -> list[float] | float:
        """The effort in each coming period under the user's plan, or without a plan the usual pace."""
        settings = self.project.settings.effort
        return settings.plan if settings.shape == "plan" and settings.plan else self.usual_pace

    @cached_property
    def schedule(self) -> EffortSchedule:
        if self.shape:
            return self.shape.schedule
        return EffortSchedule.planned(self.data, self.planned_pace)

    @property
    def model(self) -> str:
        """The name of the one model to plan on, or "" for the forecast. One saved for this tab outranks the basis."""
        return self.project.settings.effort.model or self.project.settings.models.pinned

    @property
    def fit(self) -> Fit | None:
        return only_fit(cached(fit_all)(self.worked, self.model)) if self.model else None

    def new_defects(self, until: Floats | float) -> CountDistribution:
        """The Overview's forecast, sped up or slowed as the effort departs from its usual pace; or the model's own."""
        effort = self.schedule.effort_at(until)
        if self.fit:
            return cached(model_forecast)(self.fit).faults(effort)
        ahead = np.maximum(effort - self.worked.end, 0) / self.usual_pace
        return candidate_of(self.project).forecast.faults(self.project.data.end + ahead)

    @cached_property
    def release(self) -> EffortRelease | None:
        """None where the defects per unit of effort are not falling."""
        settings = self.project.settings.effort
        data = self.project.data
        if screen(self.worked):
            return None
        fit = self.fit
        curve = fit.curve if fit else cached(forecast)(self.worked).curve
        if math.isinf(curve.peak):
            raise InputError(msg("Under this model, the rate of defects never falls. Choose another model."))
        in_test, later, testing = (price.value for price in self.prices)
        per = "per_time" if settings.priced == "time" else "per_effort"
        costs = EffortCosts(fix_in_test=in_test, fix_later=later, **{per: testing})
        earliest = float(np.clip(self.schedule.time_at(curve.peak), data.end, self.schedule.nodes[-1]))
        life = math.inf if fit and fit.total else _LIFE * self.worked.end
        return plan_effort_release(curve, self.schedule, costs, earliest, life=life)

    @property
    def caveats(self) -> list[Message]:
        """What the answer rests on."""
        if fit := self.fit:
            basis = msg(
                "This rests on the {model} model, fitted against effort instead of time.", model=fit.model.title
            )
        else:
            basis = msg("This rests on the forecast, made against effort instead of time.")
        on_costs = [_NO_WARRANTY, *example_note(self.prices)] if self.release else []
        return [basis, *on_costs, *self.worked.notes]

    @property
    def marks(self) -> list[tuple[Message, float]]:
        return [(msg("Best date"), self.release.time)] if self.release and self.has_date else []

    @property
    def has_date(self) -> bool:
        """False where the cheapest time is only the end of the schedule, or of the effort that is counted."""
        plan = self.release
        return plan is not None and math.isfinite(plan.time) and plan.effort < _NEARLY_ALL * plan.life

    def fan(self) -> Fan:
        today = self.project.data.end
        plan = self.release
        reach = plan.time if plan and plan.time < 4 * today else 0
        times = np.linspace(today, max(1.5 * today, 1.1 * reach), 20)
        return Fan(times, self.new_defects(times).quantiles(LEVELS))


def answer(outlook: EffortOutlook) -> tuple[Message, Message]:
    """A headline and its reason."""
    data = outlook.project.data
    plan = outlook.release
    if plan is None:
        early = screen(data) or screen(outlook.worked)
        assert early
        return msg("No release date against effort"), early.reason
    beyond = (
        msg("Testing pays for longer than these data can say"),
        msg("It still pays at {times} times the effort so far, which is as far as the estimate goes.", times=_LIFE),
    )
    if math.isfinite(plan.time) and plan.effort >= _NEARLY_ALL * plan.life:
        return beyond
    if math.isinf(plan.time):
        costs = plan.costs
        spent = outlook.worked.end
        price = costs.per_effort or costs.per_time / outlook.usual_pace or 1e-12
        steady = LifeCycleCosts(
            fix_in_test=costs.fix_in_test, fix_in_field=costs.fix_later, per_time=price, life=plan.life
        )
        more = plan_release(plan.curve, steady, spent).time - spent
        if more + spent >= _NEARLY_ALL * plan.life:
            return beyond
        return (
            msg("Testing pays for about {effort} more", effort=duration(outlook.worked, more)),
            msg(
                "At the usual pace, that takes until {when}. With the future effort chosen below, it is never reached.",
                when=estimate(data, data.end + more / outlook.usual_pace),
            ),
        )
    if plan.time <= data.end:
        return (
            msg("Against effort, more testing no longer pays"),
            msg("More testing would cost more than the defects it would catch."),
        )
    return (
        msg("Against effort, testing pays until about {when}", when=estimate(data, plan.time)),
        msg(
            "That takes {effort} more, after {spent} so far.",
            effort=duration(outlook.worked, plan.effort - outlook.worked.end),
            spent=outlook.worked.end,
        ),
    )


def figures(outlook: EffortOutlook) -> list[Figure]:
    data = outlook.project.data
    period = defaults_of(outlook.project).period
    plan = outlook.release
    effort_by_then = float(outlook.schedule.effort_at(data.end + period))
    length = duration(data, period)
    basis = msg("By one model: {model}", model=outlook.fit.model.title) if outlook.fit else None
    if not basis and not math.isclose(effort_by_then - outlook.worked.end, outlook.usual_pace * period, rel_tol=1e-6):
        at_usual_pace = int(candidate_of(outlook.project).forecast.quantiles(data.end + period, 0.5))
        basis = msg("At the usual pace {count}, as on the Overview", count=at_usual_pace)
    shown = [
        Figure(
            msg("Effort in the next {length}", length=length),
            few(effort_by_then - outlook.worked.end),
            msg("{count} so far", count=outlook.worked.end),
        ),
        count_figure(
            msg("New defects in the next {length}", length=length), outlook.new_defects(data.end + period), beside=basis
        ),
    ]
    if plan and outlook.has_date:
        endless = math.isinf(plan.life)
        scope = (
            msg("All that the model leaves") if endless else msg("Up to {times} times the effort so far", times=_LIFE)
        )
        shown.append(Figure(msg("Defects after release (mean)"), few(float(plan.field_faults(plan.time))), scope))
        shown.append(Figure(msg("Expected cost"), plan.cost, msg("Testing so far included")))
    return shown
