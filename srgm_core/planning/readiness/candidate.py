"""A release candidate: all that is known about it, and the forecasts that follow."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.backlog import OpenForecast
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.earlier import PastRelease, log_field_use, precedents
from srgm_core.forecasting.ensemble import Forecast, forecast
from srgm_core.forecasting.field import FieldForecast, FixedRatio, LearntField
from srgm_core.planning.readiness.holds import Hold, on_results
from srgm_core.planning.readiness.lineage import Lineage
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.planning.readiness.outcomes import Outcomes
from srgm_core.planning.readiness.progress import Progress, ReadCases, with_cases
from srgm_core.planning.readiness.track_record import field_with_record
from srgm_core.reading.meanings.guesses import Effect, Guess
from srgm_core.reading.result import STALE_DAYS, Reading


@dataclass(frozen=True, eq=False)
class Candidate:
    reading: Reading
    lineage: Lineage
    open_defects: OpenDefects
    progress: Progress | None
    typed_field_ratio: float | None
    cases: ReadCases | None = None
    """The test cases, which count even where there is no `progress` for want of a total."""
    misdated: bool = False
    """Whether its dates are not those of discovery, so that its history shows no trend."""

    @cached_property
    def data(self) -> FaultData:
        """The history, with its test cases until it has shipped."""
        cases = self.progress.cases if self.progress else self.cases
        if cases is None or self.shipped:
            return self.reading.data
        return with_cases(self.reading.data, cases, self.progress.total if self.progress else None)

    @property
    def shipped(self) -> bool:
        return self.lineage.shipped

    @property
    def planned_time(self) -> float | None:
        """The planned release, unless it is past."""
        return None if self.shipped else self.lineage.own.released_at

    @property
    def decision_time(self) -> float:
        """The planned release, or without one today."""
        return self.data.end if self.planned_time is None else self.planned_time

    @property
    def later_activity(self) -> date | None:
        """The last day in the log or the test results, if the default for today lies well before it."""
        days = [self.reading.quiet_until]
        calendar = self.data.calendar
        if calendar and self.progress:
            last_result = calendar.date_at(self.progress.cases.last_entry)
            if (last_result - calendar.date_at(self.data.end)).days >= STALE_DAYS:
                days.append(last_result)
        return max(filter(None, days), default=None)

    @property
    def guesses(self) -> tuple[Guess, ...]:
        """The guesses about the log and the test results that could hide a defect or a failure."""
        return (*self.reading.guesses, *(self.progress.guesses if self.progress else ()))

    @property
    def result_holds(self) -> list[Hold]:
        return on_results(self.cases.results, self.reading.data) if self.cases and self.cases.results else []

    @property
    def failed_tests(self) -> tuple[str, ...]:
        """As entries of the option `open_before`. They include those that failed earlier, and are missing now."""
        return self.cases.results.to_follow if self.cases and self.cases.results else ()

    @property
    def carried_over(self) -> dict[str, Any]:
        """The options that compare newer files with these. The failed tests are followed as the severe defects are."""
        return self.open_defects.carried_over | {"open_before": (*self.open_defects.to_follow, *self.failed_tests)}

    def if_wrong(self, guesses: Collection[Guess]) -> "Candidate":
        """The candidate as it would be if these guesses were wrong."""
        about_log = set(guesses).intersection(self.reading.guesses)
        reading = self.reading.if_wrong(about_log) if about_log else self.reading
        missing = tuple(entry for guess in guesses if guess.effect is Effect.GONE for entry in guess.names)
        return replace(
            self,
            reading=reading,
            lineage=replace(self.lineage, own=replace(self.lineage.own, data=reading.data)),
            open_defects=replace(self.open_defects, reading=reading, missing=missing),
            progress=self.progress and self.progress.if_wrong(guesses),
            misdated=any(guess.effect is Effect.DATED for guess in guesses),
        )

    @property
    def testing_forecast(self) -> Forecast:
        """The forecast of new defects if testing goes on without end."""
        return self._forecast_for(None)

    @cached_property
    def defects_in_cases_left(self) -> CountDistribution | None:
        """What testing will have found by the time that the cases are done. None if that time is not known."""
        finish = self.progress.finish if self.progress else None
        return None if finish is None else self.testing_forecast.faults(finish)

    @cached_property
    def learnt_field(self) -> LearntField | None:
        """The field forecast learnt from earlier releases. None unless they show what customers find."""
        if not log_field_use(precedents(self.data, self._earlier)):
            return None
        return field_with_record(LearntField(self.testing_forecast, self._forecast_for(self.data.end)), self.lineage)

    @cached_property
    def field(self) -> FieldForecast:
        """What customers would find after a release from today on. Criteria, costs and tables all ask this."""
        if self.typed_field_ratio is None and self.learnt_field:
            return self.learnt_field
        return FixedRatio(self.testing_forecast, self.typed_field_ratio or 1.0)

    @cached_property
    def outcomes(self) -> Outcomes:
        """What a release would leave. For one that has shipped, these are the outcomes of its further use."""
        if self.shipped:
            in_use = FixedRatio(self._forecast_for(self.lineage.own.released_at), 1.0)
            return Outcomes(in_use, self.open_defects, self.lineage)
        return Outcomes(self.field, self.open_defects, self.lineage)

    @property
    def backlog(self) -> OpenForecast | None:
        return self.outcomes.backlog

    @property
    def forecast(self) -> Forecast:
        """The forecast of new defects, with testing until the planned release and use in the field after it."""
        return self._as_planned(self.outcomes.field)

    @property
    def at_todays_rate(self) -> Forecast:
        """`forecast`, but with no more fall in the rate than the data have shown so far."""
        return self._as_planned(self.outcomes.field.at_todays_rate)

    def _as_planned(self, field: FieldForecast) -> Forecast:
        return field.testing if self.planned_time is None else field.with_release_at(self.planned_time)

    @property
    def _earlier(self) -> list[PastRelease]:
        return [release.past for release in self.lineage.earlier]

    def _forecast_for(self, release: float | None) -> Forecast:
        return cached(forecast)(self.data, release_at=release, earlier=self._earlier)


@cached
def release_candidate(
    reading: Reading,
    lineage: Lineage,
    progress: Progress | None,
    known_issues: Collection[str],
    field_ratio: float | None,
    cases: ReadCases | None = None,
) -> Candidate:
    open_defects = cached(OpenDefects)(reading, frozenset(known_issues), lineage.earlier_lives)
    return Candidate(reading, lineage, open_defects, progress, field_ratio, cases)
