"""What reading gives back."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message
from srgm_core.reading.account import Account, Reason
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.standing import Marking
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.table import Table
from srgm_core.reading.versions import Versions


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    """A history with the record of how it was read."""

    data: FaultData
    notes: tuple[Message, ...]
    account: Account
    table: Table
    layout: Layout
    first_date: date | None = None
    last_date: date | None = None
    """The days of the first and the last defect counted. None for data without dates."""
    defects: pd.DataFrame | None = None
    """The rows counted: `time` and `count`, and where known `closed_time`, `component`, `severity`, `version`,
    `effort`, `hard`, `severe` and `open` (as of today)."""
    quiet_until: date | None = None
    """The file's last date, if a long stretch without counted defects leads up to it."""
    cumulative: bool | None = None
    """Whether a column of numbers was read as running totals or failure times."""
    affected: dict[Reason, int] = field(default_factory=dict)
    """How many rows each counting rule leaves out, or would if it were on."""
    types: tuple[str, ...] = ()
    rejections: tuple[str, ...] = ()
    hard_values: tuple[str, ...] = ()
    """The cell values that were taken as defects, as rejected reports, and as hard defects."""
    versions: Versions | None = None
    """The releases in a log with a version column."""
    release: str | None = None
    """The one of them that is counted, as the log spells it."""
    still_open: Marking | None = None
    severe: Marking | None = None
    """How open and severe defects were told. None where the log cannot tell."""
    options: ReadOptions = field(default_factory=ReadOptions)
    """Those that it was read with."""
    cautions: tuple[Message, ...] = ()
    """The notes which say that the count may be wrong: a rule left out a large share, or a guess decided it."""

    @property
    def closing_times(self) -> Floats | None:
        """Of the defects closed by today, in order. One without a closing date counts on the day it was found."""
        if self.defects is None or "closed_time" not in self.defects:
            return None
        closed = self.defects[~self.defects["open"]]
        return np.sort(closed["closed_time"].fillna(closed["time"]).to_numpy(float).clip(max=self.data.end))

    @property
    def hard_share(self) -> float | None:
        """The share of counted defects that are marked as hard."""
        return float(self.defects["hard"].mean()) if self.defects is not None and "hard" in self.defects else None

    def __repr__(self) -> str:
        return f"Reading({self.data!r}, {self.account.rows_read} rows read, {len(self.notes)} notes)"
