"""What a file from `srgm fetch` says beside its issues. docs/reference/fetch.md has the format."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from srgm_core.messages import InputError, msg

MARK = "srgm_fetch"
FORMAT = 1


@dataclass(frozen=True)
class Fetched:
    at: datetime
    release_dates: Mapping[str, date]
    overdue: tuple[str, ...]
    """Releases whose date has passed, though they may not have shipped."""

    def dates_for(self, own: str | None) -> dict[str, date]:
        """The release being judged is never taken to have shipped on a due date alone."""
        return {name: day for name, day in self.release_dates.items() if not (name == own and own in self.overdue)}


def fetched_from(name: str, document: dict[str, Any]) -> Fetched:
    if document[MARK] != FORMAT:
        raise InputError(msg("{name} was fetched by a newer SRGM Planner. Upgrade to read it.", name=name))
    try:
        at = datetime.fromisoformat(document["fetched_at"])
        listed = [release for release in document["releases"] if release["date"]]
        dates = {str(release["name"]): date.fromisoformat(release["date"]) for release in listed}
        unreleased = [str(release["name"]) for release in listed if not release["released"]]
        if at.tzinfo is None or not 1970 < at.year < 3000:
            raise ValueError(at)
    except (KeyError, TypeError, ValueError):
        raise InputError(msg("The time or the releases in {name} are damaged. Fetch it again.", name=name)) from None
    # Many teams never mark a version as released, so one that a later version has followed is taken to have shipped.
    latest = max((day for day in dates.values() if day < at.date()), default=None)
    overdue = tuple(release for release in unreleased if dates[release] == latest)
    return Fetched(at, {name: day for name, day in dates.items() if 1970 < day.year < 2200}, overdue)
