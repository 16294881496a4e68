"""Tables saved as markup: Jira's and Backlog's HTML ".xls", and Mantis's XML spreadsheet."""

import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.formats.grid import Cells, Merge

_START = re.compile(
    r"(?:\s*+<!--.*?-->)*+\s*+<"
    r"(\?xml|!doctype|html|table|meta|head|workbook|rss|bugzilla|issues|mantis|test|assembl|robot)",
    re.IGNORECASE | re.DOTALL,
)


def is_markup(text: str) -> bool:
    return bool(_START.match(text[:20_000]))


def split(name: str, text: str) -> Cells:
    """The table with the most known column names, or else the largest, and any others under the same header."""
    parser = _Tables()
    try:
        parser.feed(text)
    except AssertionError:  # how html.parser reports a declaration that it does not know
        parser.tables.clear()
    tables = [table for table in parser.tables if table.texts]
    if not tables:
        raise InputError(
            msg("{name} is a web page or XML with no table in it. Export it as CSV, xlsx or JSON.", name=name)
        )
    best = max(tables, key=lambda table: (table.known() if table.row else 0, len(table.texts)))
    if best.known() < 2 and sum(table.has_labels() for table in tables) > 1:
        raise InputError(
            msg("{name} shows each issue by itself, and not as a row of a table. Export the list as CSV.", name=name)
        )
    header = best.first_row()
    whole, *others = [table for table in tables if table is best or (best.known() > 1 and table.first_row() == header)]
    for table in others:
        whole.extend(table)
    cells = Cells.at(whole.rows, whole.columns, ["".join(pieces) for pieces in whole.texts], whole.row + 1)
    return replace(cells, merges=whole.merges)


@dataclass
class _Table:
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    texts: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    row: int = -1
    column: int = 0
    covered: dict[int, int] = field(default_factory=dict)
    """For a column, the last row of the cell that reaches down into it."""

    def add(self, pieces: list[str], place: int, across: int, down: int) -> None:
        self.column = max(self.column, place)
        while self.covered.get(self.column, -1) >= self.row:
            self.column += 1
        self.rows.append(self.row)
        self.columns.append(self.column)
        self.texts.append(pieces)
        if down > 0:
            self.merges.append((self.row, self.column, self.row + down))
            if len(self.covered) < 100:
                self.covered |= dict.fromkeys(range(self.column, self.column + 1 + min(across, 20)), self.row + down)
        self.column += 1 + across
        limits.check_shape(self.row + 1, self.column, sparse=True)

    def extend(self, other: "_Table") -> None:
        self.rows += [self.row + 1 + row for row in other.rows]
        self.columns += other.columns
        self.texts += other.texts
        self.merges += [(self.row + 1 + row, column, self.row + 1 + last) for row, column, last in other.merges]
        self.row += other.row + 1

    def top(self) -> list[tuple[int, str]]:
        pairs = zip(self.rows[:300], self.texts, strict=False)
        return [(row, "".join(pieces).strip()) for row, pieces in pairs if row < 5]

    def first_row(self) -> list[str]:
        return [text for row, text in self.top() if not row]

    def known(self) -> int:
        """The most column names in one of its first rows."""
        rows = [row for row, text in set(self.top()) if not text.endswith((":", "：")) and vocabulary.is_known(text)]
        return max(map(rows.count, set(rows)), default=0)

    def has_labels(self) -> bool:
        return any(text.endswith((":", "：")) and vocabulary.is_known(text) for _, text in self.top())


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._cell: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        if tag == "table":
            self.tables.append(_Table())
            self._open.append(self.tables[-1])
        elif tag in ("tr", "row") and self._open:
            self._open[-1].row += 1
            self._open[-1].column = 0
        elif tag in ("td", "th", "cell") and self._open and self._open[-1].row >= 0:
            number = {
                name: min(int(value), 1000) for name, value in attrs if value and re.fullmatch("[0-9]{1,5}", value)
            }
            across = max(number.get("colspan", 1) - 1, number.get("ss:mergeacross", 0))
            down = max(number.get("rowspan", 1) - 1, number.get("ss:mergedown", 0))
            self._cell = []
            self._open[-1].add(self._cell, number.get("ss:index", 0) - 1, across, down)
        elif tag == "br":
            self._cell.append("\n")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag == "table" and self._open:
            self._open.pop()
        if tag in ("table", "td", "th", "cell"):
            self._cell = []

    def handle_data(self, data: str) -> None:
        self._cell.append(data)
