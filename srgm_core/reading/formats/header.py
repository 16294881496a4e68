"""Find the row that names the columns, under any title rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.date_text import parse_date, parse_yearless

SEARCH_ROWS = 60
_ROWS_BELOW = 10  # that a row of names is compared with
_COLUMNS_TRIED = 300
_SHORT_CELL = 60  # characters; a cell this long is not taken for a name, a number or a date
_LEAST_FILLED = 0.6  # how well a row without known names must be filled, against the rows below it
_NUMBER = re.compile(r"[-+−]?[\d.,\s']*\d%?|\d[.,]?\d*[eE][-+]?\d+")


@dataclass(frozen=True)
class Header:
    first: int
    body: int
    """The header takes up the rows from `first` to just before `body`."""
    names: tuple[str, ...] = ()
    known: int = 0
    """How many of the names are in the vocabulary."""


@dataclass(frozen=True)
class _Row:
    filled: int
    numbers: int
    dates: int
    known: int

    @classmethod
    def of(cls, cells: Sequence[str]) -> "_Row":
        filled = [text for cell in cells[:_COLUMNS_TRIED] if (text := cell.strip())]
        short = [text for text in filled if len(text) < _SHORT_CELL]
        rest = [text for text in short if not _NUMBER.fullmatch(text)]
        numbers = len(short) - len(rest)
        known = sum(map(vocabulary.is_known, set(rest)))
        # Beside known names, "3/1" names a day's column.
        dates = sum(bool(parse_date(text) or (known < 2 and parse_yearless(text))) for text in rest)
        return cls(len(filled), numbers, dates, known)

    @property
    def values(self) -> int:
        return self.numbers + self.dates


def find_header(rows: Sequence[Sequence[str]]) -> Header:
    """The best row of names near the top. With none, the body starts at the first row of values."""
    facts = [_Row.of(row) for row in rows[: SEARCH_ROWS + _ROWS_BELOW]]
    best = None
    best_score = 0.0
    for index, row in enumerate(facts[:SEARCH_ROWS]):
        below = [other.filled for other in facts[index + 1 : index + 1 + _ROWS_BELOW] if other.filled]
        data_above = sum(other.values > 0 and other.filled >= row.filled for other in facts[:index])
        # Numbers may name the columns of a wide table, as in "Week, 1.0, 2.0".
        numbered = row.numbers and not (_names_period(rows[index]) or row.known > max(row.numbers, 1))
        # Below rows of data, a header needs three known names, or two if there is no other candidate.
        known_needed = 2 if best is None else 3
        if row.dates or numbered or (data_above and row.known < known_needed):
            continue
        if not row.known and below and row.filled < _LEAST_FILLED * median(below):
            continue
        score = 2 * row.known + row.filled
        # A title over a single column ties with that column's name, which comes last.
        if row.filled and (score > best_score or (score == best_score and row.filled == 1)):
            best = index
            best_score = score
    if best is None:
        start = next((index for index, row in enumerate(facts) if row.values), 0)
        return Header(start, start)
    first = next((top for top in (best, best - 1) if _is_two_tier(rows, facts, top)), None)
    if first is None:
        return Header(best, best + 1, tuple(cell.strip() for cell in rows[best]), facts[best].known)
    names = _joined(rows[first], rows[first + 1])
    return Header(first, first + 2, names, sum(map(vocabulary.is_known, set(names))))


def _names_period(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and vocabulary.meaning(cells[0]) in ("period", "date")


def _is_two_tier(rows: Sequence[Sequence[str]], facts: list[_Row], top: int) -> bool:
    """Whether this row holds merged group names, and the next the names under them."""
    if top < 0 or top + 2 >= len(facts):
        return False
    upper = facts[top]
    lower = facts[top + 1]
    spans = any(cell.strip() and not above.strip() for above, cell in zip(rows[top], rows[top + 1], strict=False))
    spans = spans or (lower.known > 0 and any(map(vocabulary.says_planned, rows[top])))
    data_follow = any(row.values for row in facts[top + 2 : top + 5])
    only_words = upper.values == 0 and lower.values == 0
    return spans and data_follow and min(upper.filled, lower.filled) > 1 and only_words


def _joined(upper: Sequence[str], lower: Sequence[str]) -> tuple[str, ...]:
    width = max(len(upper), len(lower))
    tops, names = ([cell.strip() for cell in row] + [""] * (width - len(row)) for row in (upper, lower))
    joined = []
    group = ""
    occurrences = Counter(names)
    for top, name in zip(tops, names, strict=True):
        group = top or group
        stands_alone = vocabulary.meaning(name) not in ("", "date", "period") and occurrences[name] == 1
        planned_amount = vocabulary.says_planned(group) and vocabulary.meaning(name) in ("count", "effort")
        if planned_amount or vocabulary.says_planned(name, only=True):  # each half needs the other
            stands_alone = False
        if not name:
            joined.append(top)
        else:
            joined.append(name if stands_alone else f"{group} {name}".strip())
    return tuple(joined)
