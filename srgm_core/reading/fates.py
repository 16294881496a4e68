"""What became of each defect in a log, by the calendar, so that any release can be seen as it stood on any day."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from srgm_core.arrays import Ints
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.table import Mask


@dataclass(frozen=True, eq=False)
class Fates:
    """Each array has a place for each defect. One that the log cannot fill is None."""

    found: Days
    closed: Days | None
    is_open: Mask | None
    """As of today."""
    is_severe: Mask | None
    status_is_guess: Mask
    severity_is_guess: Mask

    def __getitem__(self, rows: Mask | Ints) -> Self:
        arrays = {name: array[rows] for name, array in vars(self).items() if array is not None}
        return type(self)(**vars(self) | arrays)

    def open_on(self, day: date, *, severe: bool = False, guesses: bool = True) -> int | None:
        """How many were open at the end of a day. One that is closed without a date counts as closed when found.

        Without `guesses`, a defect counts as open, or as severe, only where that is known.
        """
        if self.closed is None or self.is_open is None:
            return None
        still_open = self.is_open if guesses else self.is_open & ~self.status_is_guess
        was_open = (self.found <= np.datetime64(day)) & (still_open | (self.closed > np.datetime64(day)))
        if not severe:
            return int(was_open.sum())
        if self.is_severe is None:
            return None
        is_severe = self.is_severe if guesses else self.is_severe & ~self.severity_is_guess
        return int((was_open & is_severe).sum())
