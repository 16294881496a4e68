"""Put dated rows on the test clock: its start and end, its working days, and its intervals."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.clock import Calendar
from srgm_core.data import FaultData
from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.options import WEEKDAYS, AmbiguityError, Choice, Grouping, ReadOptions
from srgm_core.reading.public_holidays import public_days, weekend_of, year_end_breaks

_YEARS_AHEAD = 10
_MOST_STRAYS = 20  # dates at each end of the log that may be taken as mistyped
_LEAST_STRAY_GAP = 300  # days


@dataclass(frozen=True)
class Window:
    calendar: Calendar
    last: date

    @property
    def end(self) -> float:
        return max(self.calendar.time_by(self.last), 1)

    def times_at(self, days: Days) -> Floats:
        """A day off counts as the next working day, or as the last one if the observation ends before that."""
        return self.calendar.times_at(days).clip(max=self.end)

    def interval_ends(self, group: Grouping) -> Floats:
        """Days, weeks from the start, or calendar months. The last interval stops at the end of observation."""
        ends = np.arange(1.0, self.end + 1)
        days = self.calendar.dates_at(ends)
        if group == "day":
            return ends
        weeks = (days - days[0]).astype(int) // 7
        months = days.astype("datetime64[M]").astype(int)
        period = weeks if group == "week" else months
        return np.asarray(ends[np.append(np.diff(period) > 0, True)])

    def collect(
        self, times: Floats, ends: Floats, counts: Floats | None = None, effort: Floats | None = None
    ) -> FaultData:
        """Add up what happened at `times` into the intervals that close at `ends`."""
        interval = np.searchsorted(ends, times)
        spent = None if effort is None else np.bincount(interval, effort, len(ends))
        return FaultData.from_counts(np.bincount(interval, counts, len(ends)), ends, spent, calendar=self.calendar)


def open_window(
    ledger: Ledger, column: str, days: Days, options: ReadOptions, first: date | None = None, last: date | None = None
) -> Window:
    """Leave out the rows outside the user's dates, and set the clock. `first` and `last` are defaults for those."""
    if options.start and options.end and options.start > options.end:
        raise InputError(
            msg(
                "Testing starts on {start}, after the observation ends on {end}. Move one of them.",
                start=options.start,
                end=options.end,
            )
        )
    if options.start:
        ledger.leave_out(days < np.datetime64(options.start), Reason.EARLY)
    if options.end:
        ledger.leave_out(days > np.datetime64(options.end), Reason.LATE)
    ledger.refuse_if_empty()
    kept = days[ledger.kept]
    start = options.start or first or kept.min().item()
    last = options.end or max(kept.max().item(), last or date.min)
    _check_span(ledger, column, days, start, last)
    first_year = min(start, days[~np.isnat(days)].min().item()).year  # earlier releases share the days off
    holidays = _days_off(options, first_year, last.year + _YEARS_AHEAD)
    workdays = public_days(options.country, first_year, last.year + _YEARS_AHEAD).workdays if options.country else ()
    # Beside a tally, today stays on the clock. It holds the cases that were run in a pause which lasts until then.
    pauses = tuple(day for day in options.pauses if day != last or not options.tally_sheet)
    return Window(Calendar(start, _weekmask(options), holidays, pauses, workdays), last)


def _weekmask(options: ReadOptions) -> str:
    days_off = weekend_of(options) if options.working_days else ()
    if set(days_off) == set(WEEKDAYS):
        raise InputError(msg("The weekend has all seven days. Leave at least one working day."))
    return "".join("0" if day in days_off else "1" for day in WEEKDAYS)


def _days_off(options: ReadOptions, first_year: int, last_year: int) -> tuple[date, ...]:
    days = set(options.holidays)
    if options.country:
        days.update(public_days(options.country, first_year, last_year).holidays)
    if options.year_end_break:
        days.update(year_end_breaks(first_year, last_year))
    return tuple(sorted(days))


def trim(ledger: Ledger, times: Floats, options: ReadOptions) -> None:
    """Leave out the rows outside the user's start and end, for data without dates."""
    if options.start_time:
        ledger.leave_out(times <= options.start_time, Reason.EARLY)
    if options.end_time is not None:
        ledger.leave_out(times > options.end_time, Reason.LATE)
    ledger.refuse_if_empty()


def _check_span(ledger: Ledger, column: str, days: Days, start: date, last: date) -> None:
    """Point out dates that lie years away from all the rest, and refuse more days than can be analysed."""
    kept = days[ledger.kept]
    strays = min(max(len(kept) // 20, 1), _MOST_STRAYS) if len(kept) > 3 else 0
    ordered = np.sort(kept.astype(np.int64))
    core = ordered[strays : len(ordered) - strays]
    far = max(_LEAST_STRAY_GAP, 2 * int(core[-1] - core[0]))
    breaks = np.flatnonzero(np.diff(ordered) > far)
    # The ordinary dates lie between the innermost breaks that cut off no more than `strays` dates.
    first_place = breaks[breaks < strays].max(initial=-1) + 1
    last_place = breaks[breaks >= len(ordered) - 1 - strays].min(initial=len(ordered) - 1)
    low = ordered[first_place].astype("datetime64[D]")
    high = ordered[last_place].astype("datetime64[D]")
    astray = ledger.kept & ((days < low) | (days > high))
    cells = ledger.table.quote(column, astray)
    if (last - start).days >= limits.INTERVALS:
        span = msg("From {start} to {last} is more than {limit} days.", start=start, last=last, limit=limits.INTERVALS)
        if not cells:
            raise InputError(msg("{span} Check the years, or narrow the start and the end.", span=span))
        bounds = {}
        if kept.min() < low:
            bounds["start"] = low.item()
        if kept.max() > high:
            bounds["end"] = high.item()
        raise AmbiguityError(
            msg("{span} These dates look mistyped: {cells}. Correct them, or leave them out.", span=span, cells=cells),
            [Choice(msg("Leave them out"), bounds)],
        )
    if cells:
        ledger.note(
            msg(
                "These dates lie far from all the others: {cells}. If they are mistyped, correct them or narrow the "
                "start and the end, because the empty stretch changes the answer.",
                cells=cells,
            ),
            grave=True,
        )
