"""A stretch without defects that looks like a pause, and the two answers that settle it."""

from datetime import date, timedelta
from itertools import groupby
from typing import Any

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_core.forecasting.silence import Silence
from srgm_core.forecasting.trend import misleading_silence
from srgm_core.messages import Message, msg


def silence_of(project: Project) -> Silence | None:
    return None if releases_of(project).shipped else misleading_silence(candidate_of(project).data)


def as_pause(project: Project, quiet: Silence) -> dict[str, Any]:
    """The reading options that take the silence off the clock. Without dates, it must last until today for that."""
    data = project.data
    options = project.source.options
    if data.calendar is None:
        return {"end_time": quiet.start + (options.start_time or 0)} if quiet.stop >= data.end else {}
    first = data.calendar.date_at(quiet.start + 1)
    last = data.calendar.date_at(quiet.stop)
    days = (first + timedelta(offset) for offset in range((last - first).days + 1))
    return {"pauses": tuple(sorted({*options.pauses, *days}))}


def as_testing(project: Project, quiet: Silence) -> dict[str, Any]:
    """The reading options that say that testing went on."""
    calendar = project.data.calendar
    return {"tested_through": calendar.date_at(quiet.stop) if calendar else quiet.stop}


def how_to_answer(project: Project) -> list[Message]:
    """For the commands: the flags that answer the silence."""
    quiet = silence_of(project)
    if quiet is None:
        return []
    went_on = msg("If testing went on, add: {flags}", flags=_flags(as_testing(project, quiet)))
    if pause := as_pause(project, quiet):
        return [msg("If testing paused, add: {flags}", flags=_flags(pause)), went_on]
    return [msg("If testing paused, take those periods out of the file."), went_on]


def _flags(options: dict[str, Any]) -> str:
    flags = []
    for name, value in options.items():
        texts = _ranges(value) if isinstance(value, tuple) else [str(value).removesuffix(".0")]
        flags += [f"--set {name}={text}" for text in texts]
    return " ".join(flags)


def _ranges(days: tuple[date, ...]) -> list[str]:
    """Each run of days as FIRST..LAST."""
    runs = groupby(enumerate(days), key=lambda entry: entry[1].toordinal() - entry[0])
    stretches = [[day for _place, day in run] for _key, run in runs]
    return [f"{stretch[0]}..{stretch[-1]}" for stretch in stretches]
