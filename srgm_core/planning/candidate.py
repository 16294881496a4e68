"""A release candidate: all that is known about it, and the forecasts that follow."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.backlog import OpenForecast
from srgm_core.forecasting.ensemble import Forecast, forecast
from srgm_core.forecasting.field import field_ratio
from srgm_core.planning.lineage import Lineage
from srgm_core.planning.open_defects import OpenDefects
from srgm_core.planning.progress import Progress
from srgm_core.planning.prospect import Prospect
from srgm_core.reading.result import Reading


@dataclass(frozen=True, eq=False)
class Candidate:
    reading: Reading
    lineage: Lineage
    open_defects: OpenDefects
    progress: Progress | None
    typed_field_ratio: float | None

    @property
    def data(self) -> FaultData:
        return self.reading.data

    @property
    def planned_time(self) -> float | None:
        """The planned release, unless it is past."""
        return None if self.lineage.shipped else self.lineage.own.released_at

    @cached_property
    def _informed(self) -> Forecast:
        earlier = [release.past for release in self.lineage.earlier]
        return cached(forecast)(self.data, release_at=self.lineage.own.released_at, earlier=earlier)

    @cached_property
    def learnt_field_ratio(self) -> float | None:
        return field_ratio([release.past for release in self.lineage.earlier])

    @property
    def field_ratio(self) -> float:
        return self.typed_field_ratio or self.learnt_field_ratio or 1.0

    @property
    def testing_forecast(self) -> Forecast:
        """What is to come if testing goes on."""
        return self._informed.under_continued_testing

    @cached_property
    def forecast(self) -> Forecast:
        """What is to come as things are planned."""
        if self.typed_field_ratio is None and self.learnt_field_ratio:
            return self._informed
        return self._informed.with_field_ratio(self.field_ratio)

    @cached_property
    def backlog(self) -> OpenForecast | None:
        """The defects that will be open, if testing goes on until the release."""
        return self.open_defects.forecast(self.forecast.with_field_ratio(1))

    @cached_property
    def prospect(self) -> Prospect:
        return Prospect(self.forecast, self.field_ratio, self.backlog, self.open_defects.coming_severe_shares)


@cached
def release_candidate(
    reading: Reading,
    lineage: Lineage,
    progress: Progress | None,
    known_issues: Collection[str],
    field_ratio: float | None,
) -> Candidate:
    open_defects = cached(OpenDefects)(reading, frozenset(known_issues))
    return Candidate(reading, lineage, open_defects, progress, field_ratio)
