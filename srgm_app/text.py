"""Visible text: translation through gettext, and numbers and dates in the reader's language."""

import gettext
import io
import math
import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, lru_cache
from numbers import Integral, Real
from pathlib import Path

import numpy as np
from babel.dates import format_date, format_skeleton
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal

from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg, msg_n

LANGUAGES = {"en": "English", "ja": "日本語"}
language: ContextVar[str] = ContextVar("language", default="en")

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>#$~|&!:]|^[-+=]|(?<=\d)[.)](?= |$)")
# Streamlit makes links, emoji and arrows of these even when escaped; a word joiner inside keeps them as text.
_REWRITTEN = re.compile(r"(?<=:)(?=[^\s\d])|(?<=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


_FAR_AHEAD = 2  # lengths of the history after today; a later time is given only roughly
_LATEST_NAMED = 30  # lengths of the history; a later time is given as this one "or later"
# A date is given to the day, the week or the month while it is known to within so many weeks:
_DAY_WITHIN_WEEKS = 2
_WEEK_WITHIN_WEEKS = 4
_MONTH_WITHIN_WEEKS = 8
_EXACT_SHARE = 0.15  # the same without a calendar, as a share of the history


@dataclass(frozen=True)
class Month:
    day: date

    def __str__(self) -> str:
        return f"{self.day:%Y-%m}"


def _(template: str, /, **values: object) -> str:
    """Translate a sentence for a Streamlit element that renders Markdown. Text values are escaped."""
    return markdown(msg(template, **values))


def _n(singular: str, plural: str, n: float, /, **values: object) -> str:
    """Like `_`, for a sentence whose wording depends on `n`."""
    return markdown(msg_n(singular, plural, n, **values))


def markdown(value: object) -> str:
    """A message or a value as Markdown in which the user's text stays text."""
    return render(value, _escape_markdown)


def _escape_markdown(text: str) -> str:
    one_line = " ".join(text.split())
    joined = _REWRITTEN.sub("\u2060", one_line)
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", joined)


def paragraph(sentences: Iterable[Message]) -> str:
    """Sentences as Markdown. Japanese puts no space between them."""
    return ("" if language.get() == "ja" else " ").join(map(markdown, sentences))


def plain(value: object) -> str:
    """A message or a value as plain text: for table cells, select options and the terminal."""
    return render(value, str)


def render(value: object, escape: Callable[[str], str]) -> str:
    """Translate and format a value. Every `str` in it is taken for the user's text and goes through `escape`."""
    if isinstance(value, Message):
        catalogue = _catalogue(language.get())
        if value.plural:
            template = catalogue.ngettext(value.template, value.plural, 1 if value.values["n"] == 1 else 2)
        else:
            template = catalogue.gettext(value.template)
        return template.format_map({name: render(part, escape) for name, part in value.values.items()})
    if isinstance(value, list | tuple):
        return ("、" if language.get() == "ja" else ", ").join(render(part, escape) for part in value)
    if isinstance(value, dict):
        return render([f"{name} = {part}" for name, part in value.items()], escape)
    if isinstance(value, Month):
        return format_skeleton("yMMM", value.day, locale=language.get())
    if isinstance(value, date):
        return _date(value, language.get())
    if isinstance(value, Integral) and abs(int(value)) < 10**15:
        return _decimal(int(value), language.get())
    if isinstance(value, Real):
        return number(float(value))
    return escape(str(value))


def number(value: float, digits: int = 3) -> str:
    """A number to about `digits` significant figures, with its whole part in full. A dash if it is not finite."""
    if not math.isfinite(value):
        return "–"
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return _decimal(round(value, decimals), language.get())


def money(amount: float, currency: str) -> object:
    return msg("{amount} {currency}", amount=amount, currency=currency) if currency else amount


def percent(share: float) -> Message:
    """A chance or a share, never rounded to a certainty."""
    if share <= 0.005:
        return msg("under 1%")
    return msg("over 99%") if share >= 0.995 else msg("{share}%", share=round(100 * share))


def moment(data: FaultData, time: float) -> Message:
    """A point on the test clock: a date where the data have a calendar, and otherwise such as "day 120"."""
    if data.calendar:
        return msg("{date}", date=data.calendar.date_at(time))
    if data.unit.per_day:
        return msg("{unit} {time}", unit=data.unit.singular, time=as_shown(data, time))
    return data.unit.amount(float(time))


def as_shown(data: FaultData, time: float) -> float:
    """A time as `moment` rounds it, so that a difference agrees with the two that stand beside it."""
    if data.calendar:
        return float(np.ceil(time))
    return float(np.round(time) if data.unit.per_day and time >= 20 else time)


def is_far(data: FaultData, time: float) -> bool:
    """Whether a time lies further ahead than the history can speak for."""
    return time > data.end + _FAR_AHEAD * tested_for(data)


def estimate(data: FaultData, time: float) -> Message:
    """Like `moment`, for a time that we work out. One far ahead is given only to the month, or to two figures."""
    if not is_far(data, time):
        return moment(data, time)
    if time > _LATEST_NAMED * data.end:
        return msg("{when} or later", when=estimate(data, _LATEST_NAMED * data.end))
    if data.calendar:
        return msg("{month}", month=Month(data.calendar.date_at(time)))
    return moment(data, float(f"{time:.2g}"))


def roughly(data: FaultData, time: float, earliest: float, latest: float | None) -> Message:
    """A time as exactly as it is known: a day, a week, a month or a range. `latest` is None if it is not in sight."""
    calendar = data.calendar
    if calendar is None:
        if latest is None:
            return msg("{when} or later", when=estimate(data, earliest))
        return (
            estimate(data, time)
            if latest - earliest <= _EXACT_SHARE * tested_for(data)
            else span(data, earliest, latest)
        )
    day = calendar.date_at(time)
    first = calendar.date_at(earliest)
    if latest is None:
        return msg("{when} or later", when=Month(first))
    last = calendar.date_at(latest)
    weeks = (last - first).days / 7
    if weeks < _DAY_WITHIN_WEEKS:
        return estimate(data, time)
    if weeks < _WEEK_WITHIN_WEEKS:
        return msg("the week of {day}", day=day - timedelta(day.weekday()))
    if weeks < _MONTH_WITHIN_WEEKS:
        return msg("{month}", month=Month(day))
    return msg("{first} to {last}", first=Month(first), last=Month(last))


def span(data: FaultData, first: float, last: float) -> Message:
    """From one time that we work out to another."""
    start, stop = (msg("today") if time == data.end else estimate(data, time) for time in (first, last))
    return start if start == stop else msg("{first} to {last}", first=start, last=stop)


def duration(data: FaultData, length: float) -> Message:
    """A length of time on the test clock, such as "12 days"."""
    return data.unit.amount(round(length) if length >= 10 else float(f"{length:.2g}"))


@lru_cache(maxsize=1024)
def _decimal(value: float, code: str) -> str:
    return format_decimal(value, locale=code, decimal_quantization=False)


@lru_cache(maxsize=1024)
def _date(day: date, code: str) -> str:
    return format_date(day, "d MMM y" if code == "en" else "long", locale=code)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with (Path(__file__).parent / "locales" / f"{code}.po").open("rb") as stream:
        write_mo(compiled, read_po(stream, code))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
