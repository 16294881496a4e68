"""Test cases planned, run and passed over time, however the sheet had them."""

from dataclasses import dataclass

from srgm_core.arrays import Floats
from srgm_core.messages import Message


@dataclass(frozen=True, eq=False)
class Entries:
    times: Floats
    """In order. What was done before the history began is at 0."""
    run: Floats
    """NaN where nothing is entered, and after a today that the user has set."""
    planned: Floats | None = None
    passed: Floats | None = None
    """The change in the number that stand as passed."""
    total: float | None = None
    """How many cases there are, where the sheet lists them or counts them down."""
    counts_down: bool = False
    """Whether the sheet gives the cases left, and so may not show those run before its first row."""
    is_first_run: bool = False
    """Whether `passed` counts first runs alone, as in a daily tally, which cannot show a retest."""
    notes: tuple[Message, ...] = ()
    failed: tuple[str, ...] = ()
    """The names of the cases that stand as failed, where the sheet lists them."""
    planned_defects: Floats | None = None
    """The defects that the team plans to find in each row's period."""
    skipped: int = 0
    """The automated tests that their runner skips, which no pace will run."""
