"""Countries' public holidays. The library is slow to import, so that waits until it is needed."""

import warnings
from collections.abc import Iterator
from datetime import date
from functools import cache, lru_cache
from typing import NamedTuple

from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.options import WEEKDAYS, ReadOptions, Weekday

_MOST_YEARS = 60
_RECENT_YEAR = 2026  # fixed, so that the same input gives the same answer in any year
_YEAR_END = ((1, 1), (1, 2), (1, 3), (12, 29), (12, 30), (12, 31))


@cache
def countries() -> list[str]:
    """The two-letter codes of the countries whose holidays are known."""
    from holidays.registry import COUNTRIES

    return sorted(entry[1] for entry in COUNTRIES.values())


@cache
def subdivisions(country: str) -> dict[str, str]:
    """The codes of a country's parts that have holidays of their own, each with its name where that is known."""
    import holidays

    known = holidays.country_holidays(country)
    names = {code: name for name, code in reversed(known.subdivisions_aliases.items())}
    return {code: names.get(code, code) for code in known.subdivisions}


class PublicDays(NamedTuple):
    holidays: tuple[date, ...]
    weekend: tuple[int, ...]
    """Monday is 0."""
    workdays: tuple[date, ...]
    """Weekend days that are worked to make up for a holiday, as in China."""
    is_complete: bool


@lru_cache(maxsize=32)
def public_days(place: str, first_year: int, last_year: int) -> PublicDays:
    """`place` is a country's code, or that and a subdivision's, as in "GB-ENG"."""
    import holidays

    country, _, wanted = place.upper().partition("-")
    if country not in countries():
        raise InputError(msg("No holidays are known for “{country}”. Give a country code, such as JP.", country=place))
    subdivision = next((code for code in subdivisions(country) if code.upper() == wanted), None)
    if wanted and subdivision is None:
        known = [country, *(f"{country}-{code}" for code in subdivisions(country))]
        raise InputError(msg("No holidays are known for “{country}”. Choose from {known}.", country=place, known=known))
    years = _years(first_year, last_year)
    with warnings.catch_warnings(record=True, action="always") as gaps:  # the library warns of years that it lacks
        known_days = holidays.country_holidays(country, subdiv=subdivision, years=years)
    workdays = sorted(day for day in known_days.weekend_workdays if day.year in years)
    return PublicDays(tuple(known_days), tuple(sorted(known_days.weekend)), tuple(workdays), not gaps)


def weekend_of(options: ReadOptions) -> tuple[Weekday, ...]:
    """The user's weekend, or else the country's as it is now, or else Saturday and Sunday."""
    if options.weekend is not None:
        return options.weekend
    if not options.country:
        return ("sat", "sun")
    return tuple(WEEKDAYS[day] for day in public_days(options.country, _RECENT_YEAR, _RECENT_YEAR).weekend)


def calendar_notes(options: ReadOptions, first_year: int, last_year: int) -> Iterator[Message]:
    """Where the country's calendar may differ from the team's, in the years of the log."""
    if not (country := options.country):
        return
    if options.working_days and options.weekend is None and "sat" not in weekend_of(options):
        yield msg("In {country}, Saturdays count as working days. If yours are off, set the weekend.", country=country)
    if not public_days(country, first_year, last_year).is_complete:
        yield msg("Some holidays in {country} are not known for these years. Add them as days off.", country=country)


def year_end_breaks(first_year: int, last_year: int) -> list[date]:
    """29 December to 3 January, when Japanese offices close."""
    return [date(year, month, day) for year in _years(first_year, last_year) for month, day in _YEAR_END]


def _years(first: int, last: int) -> range:
    return range(max(first, last - _MOST_YEARS), min(last, date.max.year - 1) + 1)
