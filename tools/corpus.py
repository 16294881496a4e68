"""Load a corpus of real histories, and cut it into cases: what was known at some moment, and what came after.

The folder and any below it hold index.csv, counts.csv and defects.csv, as docs/methods/forecasts.md describes.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

import srgm_core as srgm

UNITS = ("day", "week", "month")
FIXED_ONLY_WEIGHT = 0.6  # a log without the defects that were never fixed has too thin a tail


@dataclass(frozen=True, eq=False)
class Case:
    kind: str
    family: str
    whole: srgm.FaultData
    today: float
    ahead: np.ndarray
    """Rising lengths of time after today, up to which the forecast is judged."""
    release_at: float | None = None
    earlier: tuple = ()
    weight: float = 1.0

    @property
    def known(self):
        return self.whole.until(self.today)

    @property
    def came(self):
        return self.whole.found_by(self.today + self.ahead) - self.whole.found_by(self.today)


@dataclass(frozen=True, eq=False)
class Series:
    family: str
    phase: str
    data: srgm.FaultData


@dataclass(frozen=True, eq=False)
class Release:
    project: str
    family: str
    start: int
    """The ordinal of its first day."""
    released_at: int | None
    end: int
    defects: pd.DataFrame
    fixed_only: bool
    """Whether the source left out the defects that were never fixed."""

    @cached_property
    def data(self):
        return srgm.FaultData.from_counts(np.bincount(self.defects["found"], minlength=self.end + 1)[1:], unit="day")

    def earlier(self, others, today):
        """The project's releases that had shipped by then, or without a date had begun before this one."""
        day = self.start + today
        found = [
            other
            for other in others
            if other.project == self.project
            and other is not self
            and other.start < day
            and (other.start < self.start if other.released_at is None else 0 < other.released_at < day - other.start)
        ]
        found.sort(key=lambda other: other.start + (other.released_at or 0))
        return tuple(srgm.PastRelease(other.data.until(day - other.start), other.released_at) for other in found)

    def stranger(self, others, rng):
        """A release of another family, as if it were an earlier one."""
        other = rng.choice(
            [one for one in others if one.family != self.family and 0 < (one.released_at or 0) < one.end]
        )
        return (srgm.PastRelease(other.data.until(other.released_at + int(rng.integers(60, 400))), other.released_at),)


def load(folder):
    def table(name):
        return pd.concat(map(pd.read_csv, sorted(folder.rglob(name))))

    index, series, releases = table("index.csv").set_index("name"), [], []
    for name, rows in table("counts.csv").groupby("name"):
        about, ends, counts = index.loc[name], rows["end"].to_numpy(float), rows["count"].to_numpy(float)
        if about.unit == "day":
            ends, counts = None, np.bincount(np.ceil(ends).astype(int), counts, int(np.ceil(about.end)) + 1)[1:]
        unit = about.unit if about.unit in UNITS else "time unit"
        series.append(Series(about.family, about.phase, srgm.FaultData.from_counts(counts, ends, unit=unit)))
    for name, rows in table("defects.csv").groupby("name"):
        about = index.loc[name]
        released_at = None if np.isnan(about.release_day) else int(about.release_day)
        start = pd.Timestamp(about.first_date).toordinal()
        releases.append(
            Release(about.project, about.family, start, released_at, int(about.end), rows, "fixed" in str(about.note))
        )
    return series, releases


def without_unit(data):
    return replace(data, unit=type(data.unit).UNKNOWN)


def undated(earlier):
    return tuple(srgm.PastRelease(past.data) for past in earlier)


def days_ahead(rng):
    return np.sort(np.exp(rng.uniform(np.log([10, 30, 120]), np.log([45, 150, 400]))).round())


def series_lessons(series, rng, each):
    """Cut at random. A large family counts for more than a small one, but less than in proportion."""
    sizes = Counter(one.family for one in series)
    for one in series:
        points = one.data.points
        for _ in range(each):
            kept = round(rng.uniform(0.25, 0.85) * len(points))
            if not 4 <= kept < len(points) or one.data.cumulative[kept - 1] < 8:
                continue
            more = np.maximum(np.round(kept * rng.uniform([0.05, 0.2], [0.3, 1])), 1).astype(int)
            stops = np.sort([*(kept + more), len(points)]).clip(max=len(points)) - 1
            data = one.data if rng.random() < (0.75 if one.data.unit == "day" else 0.3) else without_unit(one.data)
            kind, today = "test phase" if one.phase == "test" else "other series", points[kept - 1]
            yield Case(kind, one.family, data, today, points[stops] - today, weight=sizes[one.family] ** -0.35)


def release_lessons(releases, rng, each):
    """Mostly within weeks of the release, which is when people ask. Each is told a random part of what is known."""
    sizes = Counter(release.family for release in releases)
    for release in (release for release in releases if release.released_at is not None):
        for _ in range(each):
            told_date = rng.random() < 0.6
            case = _around_release(release, rng) if told_date else _still_in_testing(release, rng)
            if case is None or release.data.found_by(case.today) < (10 if rng.random() < 0.7 else 4):
                continue
            weight = sizes[release.family] ** -0.3 * (FIXED_ONLY_WEIGHT if release.fixed_only else 1)
            case = replace(case, weight=weight)
            latest = rng.choice([0, 1, 2, 4, 10, 20, 20, 20])
            earlier = release.earlier(releases, case.today)[-latest:] if latest else ()
            if told_date:
                earlier = release.stranger(releases, rng) if rng.random() < 0.12 else earlier
                yield _informed(case, release.released_at, earlier, rng)
            elif rng.random() < 0.4:
                yield replace(case, earlier=undated(earlier) if rng.random() < 0.6 else earlier)
            else:
                yield case
                if rng.random() < 0.3:
                    yield replace(case, kind="release, no unit", whole=without_unit(case.whole))


def _around_release(release, rng):
    today = int(release.released_at + (rng.normal(0, 35) if rng.random() < 0.8 else rng.laplace(30, 200)))
    if not 7 <= today <= release.end - 200:
        return None
    return Case("release", release.family, release.data, today, days_ahead(rng).clip(max=release.end - today))


def _still_in_testing(release, rng):
    """A forecast without a release date means that testing goes on, so these cases end on the release day."""
    left = int(rng.integers(10, 151))
    today = release.released_at - left
    if today < 7 or release.released_at > release.end:
        return None
    ahead = np.ceil(left * np.array([rng.uniform(0.1, 0.4), rng.uniform(0.4, 0.8), 1]))
    return Case("release", release.family, release.data, today, ahead)


def _informed(case, released_at, earlier, rng):
    slip = rng.integers(15) if case.today < released_at and rng.random() < 0.7 else 0  # a planned date may slip
    case = replace(case, kind="informed", release_at=released_at - slip, earlier=earlier)
    if rng.random() < 0.06:
        return replace(case, earlier=undated(earlier))
    if rng.random() < 0.9:
        return case
    earlier = tuple(srgm.PastRelease(without_unit(past.data), past.released_at) for past in earlier)
    return replace(case, whole=without_unit(case.whole), earlier=earlier)


def trials(series, releases):
    """The fixed cases that a prior is judged on, each with ten faults or more."""
    rng = np.random.default_rng(0)
    largest = Counter(one.family for one in series).most_common(1)[0][0]
    for one in (one for one in series if one.phase == "test"):
        points = one.data.points
        for kept in (round(share * len(points)) for share in (0.3, 0.5, 0.65, 0.8)):
            if kept >= 5 and one.data.cumulative[kept - 1] >= 10:
                stops, today = [min(kept + round(kept / 4), len(points)) - 1, -1], points[kept - 1]
                kind = "Test phases of the largest family" if one.family == largest else "Other test phases"
                yield Case(kind, one.family, one.data, today, points[stops] - today)
    for release in (release for release in releases if release.released_at is not None):
        for today in release.released_at - np.array([60, 30]):
            if today >= 14 and release.released_at <= release.end and release.data.found_by(today) >= 10:
                ahead = np.array([release.released_at - today])
                case = Case("Releases still in testing", release.family, release.data, today, ahead)
                yield case
                yield replace(case, kind="The same, with earlier releases", earlier=release.earlier(releases, today))
        for today in release.released_at + np.array([-30, 0, 30]):
            if 14 <= today <= release.end - 365 and release.data.found_by(today) >= 10:
                told = Case("", release.family, release.data, today, np.array([30, 180]), release.released_at)
                earlier = release.earlier(releases, today)
                dated = tuple(past for past in earlier if past.released_at is not None)
                strange = release.stranger(releases, rng)
                yield replace(told, kind="Releases, with the release date")
                yield replace(told, kind="With the date and one earlier release", earlier=dated[-1:])
                yield replace(told, kind="With the date and up to four", earlier=dated[-4:])
                yield replace(told, kind="With the date and all earlier releases", earlier=earlier)
                yield replace(told, kind="With the date and one from another project", earlier=strange)
