"""Years for dates that were written without them."""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from srgm_core.messages import Message, msg
from srgm_core.reading.cells.date_text import LEAP_YEAR
from srgm_core.reading.options import AmbiguityError, Choice

Days = NDArray[np.datetime64]

_YEAR = 366  # days, as in `LEAP_YEAR`
_NEAR = 60  # days by which dates may be out of order
_YEARS_OFFERED = 5


def ask_year(column: str, cells: list[Message]) -> AmbiguityError:
    years = range(date.today().year, date.today().year - _YEARS_OFFERED, -1)
    return AmbiguityError(
        msg(
            "The dates in “{column}” have no year: {cells}. In which year is the earliest?",
            column=column,
            cells=cells,
        ),
        [Choice(msg("{year}", year=str(year)), {"year": year}) for year in years],
    )


def from_year(days: Days, first: int) -> Days:
    """`days` lie in `LEAP_YEAR`. The earliest is put in the year `first`, and the others follow over New Year.

    Rows that are roughly in order may span many years. Otherwise the dates start after their longest gap.
    """
    known = ~np.isnat(days)
    places = (days[known] - np.datetime64(f"{LEAP_YEAR}-01-01")).astype(int)
    unwrapped = np.unwrap(places, period=_YEAR)
    if (np.abs(np.diff(unwrapped)) > _NEAR).sum() <= len(places) / 20:
        turns = unwrapped // _YEAR
    else:
        marks = np.unique(places)
        turns = places < marks[np.diff(marks, prepend=marks[-1] - _YEAR).argmax()]
    later = np.zeros(len(days), int)
    later[known] = turns.astype(int) - turns.astype(int).min(initial=10**6)
    return years_on(days, later + first - LEAP_YEAR)


def not_before(days: Days, others: Days) -> Days:
    """Move each day by whole years, to the earliest that is at most `_NEAR` days before its day in `others`."""
    both = ~np.isnat(days) & ~np.isnat(others)
    behind = np.where(both, (others - days).astype(np.int64) - _NEAR, 0)
    return years_on(days, np.ceil(behind / 365.25).astype(int))


def years_on(days: Days, years: NDArray[np.int_]) -> Days:
    """Move each day by its number of years. 29 February becomes 1 March in a year without it."""
    months = days.astype("datetime64[M]")
    return np.asarray((months + 12 * years).astype("datetime64[D]") + (days - months.astype("datetime64[D]")))
