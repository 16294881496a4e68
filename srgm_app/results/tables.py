"""Results as tables and headline figures, independent of where they are shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

from srgm_app.text import plain
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.messages import Message, msg


@dataclass(frozen=True)
class Column:
    title: Message
    decimals: int | None = None
    """None for a column of text."""
    help: Message | None = None
    percent: bool = False

    def text(self, cell: object) -> str:
        if cell is None:
            return "–"
        if self.decimals is None or not isinstance(cell, Real):
            return plain(cell)
        return f"{cell:,.{self.decimals}{'%' if self.percent else 'f'}}"


@dataclass(frozen=True)
class Table:
    title: Message
    columns: Sequence[Column]
    rows: Sequence[Sequence[object]]
    """Numbers, dates, messages, the user's text, or None where there is no value."""

    def shortened(self, most: int) -> "Table":
        """With a last row that says how many are left out."""
        if len(self.rows) <= most + 1:
            return self
        last = (msg("and {more} more", more=len(self.rows) - most), *[None] * (len(self.columns) - 1))
        return Table(self.title, self.columns, [*self.rows[:most], last])


@dataclass(frozen=True)
class Figure:
    label: Message
    value: object
    detail: Message | None = None
    help: Message | None = None
    beside: Message | None = None
    """A second line under it."""

    @property
    def lines(self) -> list[Message]:
        return [line for line in (self.detail, self.beside) if line]


def count_figure(
    label: Message, count: CountDistribution, help: Message | None = None, beside: Message | None = None
) -> Figure:
    """A forecast count: its median, and its 90% interval."""
    low, middle, high = map(int, count.quantiles([0.05, 0.5, 0.95]))
    return Figure(label, middle, msg("90% interval: {low} to {high}", low=low, high=high), help, beside)


def few(count: float) -> object:
    """An expected number of defects, in words if it is nearly zero."""
    return msg("under {limit}", limit=0.01) if 0 < count < 0.01 else count


def decimals_for(size: float) -> int:
    """Decimals that give a number of this size about three figures."""
    if size >= 100:
        return 0
    if size >= 10:
        return 1
    return 2 if size >= 0.1 else 4


def first_few(names: Sequence[object], most: int) -> list[object]:
    """For a sentence: the first names, and how many more there are."""
    more = [msg("and {more} more", more=len(names) - most)] if len(names) > most else []
    return [*names[:most], *more]
