"""A history of faults found: failure times, or counts in intervals."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats, Ints
from srgm_core.case_entries import Entries
from srgm_core.clock import Calendar, Unit
from srgm_core.messages import InputError, Message, msg, msg_n

MAX_COUNT = 1e12


@dataclass(frozen=True, eq=False, repr=False)
class FaultData:
    """Faults found from time 0 to `end`. Build it with `from_times` or `from_counts`, or take it from `read`.

    Attributes:
        points: The time at which each interval closes, or the distinct failure times.
        counts: The faults at each of those points.
        end: The end of observation.
        grouped: True for counts in intervals, and false for failure times.
        unit: The unit of time.
        calendar: For dated data, `date_at(t)` and `time_at(day)`. Otherwise None.
        effort: The test effort in each interval, or None.
        notes: Any adjustments that were made to the input.
        tested_through: Up to this time, testing is known to have gone on through any silence.
        cases: The test cases planned and run, or None. They serve the forecast as its effort.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> data.total, data.end, data.until(2).total
    (98, 6.0, 54)
    >>> srgm.FaultData.from_times([9, 21, 32, 36], end=50).total
    4
    """

    points: Floats
    counts: Ints
    end: float
    grouped: bool
    unit: Unit = Unit.UNKNOWN
    calendar: Calendar | None = None
    effort: Floats | None = None
    notes: tuple[Message, ...] = ()
    tested_through: float = 0
    cases: Entries | None = None

    def __post_init__(self) -> None:
        for array in (self.points, self.counts, self.effort):
            if array is not None:
                array.setflags(write=False)

    @classmethod
    def from_times(
        cls, times: ArrayLike, end: float | None = None, *, unit: str = Unit.UNKNOWN, calendar: Calendar | None = None
    ) -> Self:
        """Failure times since the start of testing, in any order, observed up to `end` (default: the last one)."""
        clock = _amounts(times, msg("failure times"))
        last = float(clock.max(initial=0))
        close = last if end is None else float(_amounts([end], msg("end of observation"))[0])
        if close < last:
            raise InputError(
                msg(
                    "The observation ends at {end}, before the last failure at {last}. Move the end later.",
                    end=close,
                    last=last,
                )
            )
        if close == 0:
            raise InputError(msg("No time has passed. Give a failure time or an end of observation above 0."))
        notes: tuple[Message, ...] = ()
        if at_zero := int((clock == 0).sum()):
            tick = np.diff(np.unique(np.append(clock, close))).min()
            clock[clock == 0] = tick / 2
            notes = (
                msg_n(
                    "{n} failure at time 0 is counted within the clock's first tick, at {time}.",
                    "{n} failures at time 0 are counted within the clock's first tick, at {time}.",
                    at_zero,
                    time=float(tick / 2),
                ),
            )
        points, counts = np.unique(clock, return_counts=True)
        return cls(points, counts.astype(np.int64), close, False, _unit(unit, calendar), calendar, notes=notes)

    @classmethod
    def from_counts(
        cls,
        counts: ArrayLike,
        ends: ArrayLike | None = None,
        effort: ArrayLike | None = None,
        *,
        unit: str | None = None,
        calendar: Calendar | None = None,
    ) -> Self:
        """Faults in each interval. `ends` are the closing times (default 1, 2, ...); `effort` is spent in each."""
        found = _amounts(counts, msg("counts"))
        if not len(found):
            raise InputError(msg("There are no counts. Give the number of defects for at least one interval."))
        wrong = (found != np.round(found)) | (found > MAX_COUNT)
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(
                msg(
                    "Count {row} is {value}, which is not a number of defects. Give whole numbers.",
                    row=row + 1,
                    value=float(found[row]),
                )
            )
        closes = np.arange(1.0, len(found) + 1) if ends is None else _amounts(ends, msg("interval ends"), len(found))
        wrong = np.diff(closes, prepend=0) <= 0
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(
                msg(
                    "Interval {row} ends at {value}, no later than it starts. Give ends that rise from above 0.",
                    row=row + 1,
                    value=float(closes[row]),
                )
            )
        spent = None if effort is None else _amounts(effort, msg("effort"), len(found))
        default_unit = Unit.INTERVAL if ends is None else Unit.UNKNOWN
        time_unit = _unit(unit or default_unit, calendar)
        return cls(closes, found.astype(np.int64), float(closes[-1]), True, time_unit, calendar, spent)

    @property
    def total(self) -> int:
        """The number of faults found."""
        return int(self.counts.sum())

    @property
    def cumulative(self) -> Ints:
        """Faults found up to and including each of `points`."""
        return np.cumsum(self.counts)

    @property
    def edges(self) -> Floats:
        """`points` with the start of testing in front."""
        return np.concatenate(([0.0], self.points))

    def found_by(self, time: ArrayLike) -> Ints:
        """Faults known to be found by these times. An interval counts once it has closed."""
        return np.concatenate(([0], self.cumulative))[np.searchsorted(self.points, np.asarray(time), side="right")]

    def until(self, time: float) -> Self:
        """The history as it stood at an earlier time. Counts stop at the last interval closed by then."""
        kept = int(np.searchsorted(self.points, time, side="right"))
        if time <= 0 or (self.grouped and not kept):
            raise InputError(msg("Nothing had been observed by {time}. Choose a later time.", time=time))
        cases = self.cases and replace(self.cases, run=np.where(self.cases.times <= time, self.cases.run, np.nan))
        return replace(
            self,
            cases=cases,
            points=self.points[:kept],
            counts=self.counts[:kept],
            end=float(self.points[kept - 1]) if self.grouped else min(time, self.end),
            effort=None if self.effort is None else self.effort[:kept],
        )

    def since(self, time: float) -> Self:
        """What came after this time, on a clock that starts then. For counts, it must be the end of an interval."""
        kept = self.points > time
        return replace(
            self,
            points=self.points[kept] - time,
            counts=self.counts[kept],
            end=self.end - time,
            effort=None if self.effort is None else self.effort[kept],
            cases=self.cases and replace(self.cases, times=(self.cases.times - time).clip(min=0)),
            calendar=self.calendar and replace(self.calendar, start=self.calendar.date_at(time + 1)),
            tested_through=max(self.tested_through - time, 0),
        )

    def binned(self, most: int) -> Self:
        """The same faults as counts in at most `most` intervals of about equal length.

        Days are merged into whole weeks, so that weekends do not look like changes in the rate.
        """
        if self.grouped and len(self.points) <= most:
            return self
        if self.grouped:  # the same number of intervals in each, counted back from today
            week = 7 if self.calendar and self.unit is Unit.DAY and self.end == len(self.points) else 1
            per_bin = week * int(np.ceil(len(self.points) / most / week))
            kept = np.arange(len(self.points) - 1, -1, -per_bin)[::-1]
            ends = self.points[kept]
            effort = None if self.effort is None else np.diff(np.cumsum(self.effort)[kept], prepend=0)
        else:
            ends = np.linspace(0, self.end, most + 1)[1:]
            effort = None
        # A failure time on an edge stays on the same side of it whatever the unit's rounding.
        counts = np.diff(self.found_by(ends * (1 + 1e-12)), prepend=0)
        return replace(self, points=ends, counts=counts, grouped=True, effort=effort)

    def __repr__(self) -> str:
        form = f"{len(self.points)} intervals" if self.grouped else "failure times"
        return f"FaultData({self.total} faults as {form}, observed for {self.unit.amount(self.end)})"


def require_history(data: object) -> None:
    """Raise `InputError` for anything but a history. It is easy to pass the result of `read`, or the table itself."""
    if not isinstance(data, FaultData):
        raise InputError(
            msg(
                "A value of type {kind} is not a history. Give read(...).data, or build one with FaultData.from_counts "
                "or FaultData.from_times.",
                kind=type(data).__name__,
            )
        )


def _unit(name: str, calendar: Calendar | None) -> Unit:
    if calendar is not None:
        return calendar.unit
    try:
        return Unit(name)
    except ValueError:
        known = [unit.value for unit in Unit]
        raise InputError(msg("“{name}” is not a time unit. Choose from {known}.", name=name, known=known)) from None


def _amounts(values: ArrayLike, what: Message, length: int | None = None) -> Floats:
    """A private copy of a list of finite numbers, none below 0."""
    try:
        numbers = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(msg("The {what} must be numbers. Remove any text among them.", what=what)) from None
    if numbers.ndim != 1:
        raise InputError(msg("The {what} must be one flat list of numbers.", what=what))
    if length is not None and len(numbers) != length:
        raise InputError(
            msg(
                "There are {length} counts but {given} values for the {what}. Give one for each count.",
                length=length,
                given=len(numbers),
                what=what,
            )
        )
    wrong = ~np.isfinite(numbers) | (numbers < 0)
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            msg(
                "Value {row} of the {what} is {value}. Give a finite number that is not negative.",
                row=row + 1,
                what=what,
                value=float(numbers[row]),
            )
        )
    return numbers
