"""Progress sheets whose periods run across, with a row for each thing counted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.date_text import parse_date, parse_month, parse_yearless
from srgm_core.reading.options import Role

_FEWEST_PERIODS, _MOST_LABELS, _LOOKED_AT = 4, 4, 12
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_SERIAL = re.compile(r"[345]\d{4}")
_PERIOD = re.compile(r"([^\W\d]*)[ .#-]*(\d+) ?([^\W\d]*)")


@dataclass(frozen=True)
class Axis:
    row: int
    column: int
    """Where the first period stands."""
    labels: list[str]
    """Of that row and those below."""


def find_axis(rows: Sequence[Sequence[str]]) -> Axis | None:
    """The row of periods, if rows of numbers follow it and none of them is a record with dates of its own."""
    for index, row in enumerate(rows[:20]):
        for first in range(1, min(_MOST_LABELS, len(row) - _FEWEST_PERIODS) + 1):
            periods = [cell for cell in row[first : first + _LOOKED_AT] if not vocabulary.means_total(cell)]
            while periods and not periods[-1]:
                periods.pop()
            if len(set(periods)) < max(len(periods), _FEWEST_PERIODS) or _is_date(row[first - 1]):
                continue
            serials = vocabulary.meaning(row[first - 1]) == "date" and all(map(_SERIAL.fullmatch, periods))
            dated = serials or all(map(_is_date, periods))
            if not dated and not _are_numbered(periods, row[first - 1]):
                continue
            below = [other[first : first + len(periods)] for other in rows[index + 1 :]]
            labels = _labels(rows[index:], first)
            numbers = [sum(bool(_NUMBER.fullmatch(cell)) for cell in other) > 1 for other in below]
            starts = [cell for other in rows[index + 1 : index + 6] for cell in other[: first + 1]]
            own_dates = any(_is_date(cell) and cell not in periods for cell in starts)
            if any(numbers) and not own_dates and (dated or Role.COUNT in map(vocabulary.meaning, labels[1:])):
                if vocabulary.meaning(labels[0]) not in ("date", Role.PERIOD):
                    labels[0] = "Date" if dated else re.sub(r"[\d .#-]+", "", periods[0]).strip("第") or "Period"
                labels[0] = labels[0] if vocabulary.meaning(labels[0]) else "Period"
                return Axis(index, first, labels)
    return None


def _is_date(cell: str) -> bool:
    return bool(parse_date(cell) or parse_yearless(cell) or parse_month(cell))


def _are_numbered(cells: Sequence[str], label: str) -> bool:
    """As in "Week, 1, 2, 3" or "W1, W2, W3"."""
    found = [match for cell in cells if (match := _PERIOD.fullmatch(cell[:20]))]
    if len(found) < len(cells) or len({(match[1], match[3]) for match in found}) > 1:
        return False
    in_order = [int(match[2]) - index for index, match in enumerate(found)]
    return len(set(in_order)) == 1 and bool(found[0][1] or found[0][3] or vocabulary.meaning(label) == Role.PERIOD)


def _labels(rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """The words before each row's numbers. A group's name carries on to the rows that leave it out."""
    labels, above = list[str](), [""] * width
    for row in rows:
        own = ["" if _NUMBER.fullmatch(cell) else cell for cell in row[:width]]
        start = next((index for index, cell in enumerate(own) if cell), 0)
        words = above[:start] + own[start:]
        above = words if labels else above
        labels.append(" ".join(filter(None, words)))
    return labels
