"""A column of dates. Its distinct days are parsed once each, so a million rows cost little more than a scan."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import UTC, date, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_core.arrays import Ints
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.cells.date_text import (
    CLOCK,
    CLOCK_MARK,
    ORDERS,
    Spelling,
    parse_date,
    parse_month,
    parse_yearless,
)
from srgm_core.reading.cells.years import ask_year, from_year
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions
from srgm_core.reading.table import Table

Days = NDArray[np.datetime64]

DATE_REMEDY = msg("Write them as full dates, such as 2024-03-31, or choose another column.")

_STAMP = r"[0-9]{5}(?:[.,][0-9]+)?|[0-9]{9,10}(?:\.[0-9]+)?|[0-9]{12,13}|[0-9]{15,16}"
_DITTO = ("〃", "同上", "々", "″")
_LEAST_TURNED = 3  # distinct days left as text
_EXCEL_EPOCH = 25569  # the serial number of 1970-01-01
_MINUTES_A_DAY = 1440
_HALF_DAY = 720  # minutes
_UNIX_1980 = 3.15e8  # seconds, roughly
_UNIX_2100 = 4.1e9


@dataclass(frozen=True)
class Dates:
    days: Days
    """NaT where a cell is empty or unreadable."""
    notes: tuple[Message, ...]
    yearless: bool = False
    zone: tzinfo | None = None
    """The time zone that these days are in, if the cells show it."""
    cautions: tuple[Message, ...] = ()


def holds_dates(table: Table, column: str, *, named: bool = False) -> bool:
    """Whether most of a column reads as dates. Bare numbers, months and days without a year do only if
    the column is `named` as a date."""
    cells = _sample(table, column)
    dated = sum(
        bool(parse_date(cell) or (named and (_is_stamp(cell) or parse_month(cell) or parse_yearless(cell))))
        for cell in cells
    )
    return dated > len(cells) / 2


def read_dates(table: Table, column: str, options: ReadOptions, *, months: bool = False) -> Dates:
    """The day in each cell. With `months`, a bare month is read as its first day."""
    key = ("dates", column, options.day_first, options.year_first, options.timezone, options.year, months)
    if key not in table.memo:
        table.memo[key] = _read(table, column, options, months)
    return table.memo[key]  # type: ignore[return-value]


def _read(table: Table, column: str, options: ReadOptions, months: bool) -> Dates:
    zone = _zone(options.timezone)
    codes, texts, spellings = _spellings(table, column)
    order = _order(table, column, options)
    distinct = [spelling.days[order] if spelling else None for spelling in spellings]
    if months:
        distinct = [
            day if spelling else parse_month(text)
            for day, spelling, text in zip(distinct, spellings, texts, strict=True)
        ]
    days = np.array(distinct, "datetime64[D]")[codes]
    yearless = _lacks_years(table, column)
    if yearless:
        if options.year is None:
            raise ask_year(column, table.quote(column, ~np.isnat(days), 3))
        days = from_year(days, options.year)
    cautions: tuple[Message, ...] = ()
    if not yearless and (turned := _turned_back(days, codes, spellings)) is not None:
        caution = msg(
            "In “{column}”, a spreadsheet seems to have swapped the day and month of the dates up to the 12th, and "
            "left the others as text. They are read swapped back: {cells}.",
            column=column,
            cells=table.quote(column, (turned != days) & ~np.isnat(days), 3),
        )
        cautions = (caution,)
        days = turned
    offsets = {spelling.offset for spelling in spellings if spelling and spelling.offset is not None}
    notes: tuple[Message, ...] = ()
    assumed_offset = 0 if re.search(r"\bUTC\b", column) else None
    if len(offsets) > 1 or (zone and (offsets or assumed_offset is not None)):
        days = _in_zone(table.cells[column], days, codes, spellings, zone, assumed_offset)
        if not zone:
            note = msg(
                "“{column}” mixes time zone offsets, so its days are those of UTC. You can pick a zone.", column=column
            )
            notes = (note,)
    if "" in texts:
        unread = np.isnat(days) & table.filled(column)
        days[unread] = _stamps(table.cells[column][unread], zone)
    if ditto_codes := [code for code, text in enumerate(texts) if text in _DITTO]:
        source_rows = np.maximum.accumulate(np.where(np.isin(codes, ditto_codes), 0, np.arange(len(days))))
        days = days[source_rows]
    shown_zone = (zone or _zone_of(offsets)) if offsets else None
    return Dates(days, notes, yearless, shown_zone, cautions)


def _zone_of(offsets: set[int]) -> tzinfo:
    """The zone of a column's one offset, or UTC if it has several or an impossible one."""
    if len(offsets) == 1 and abs(min(offsets)) < _MINUTES_A_DAY:
        return timezone(timedelta(minutes=min(offsets)))
    return UTC


def _turned_back(days: Days, codes: Ints, spellings: list[Spelling | None]) -> Days | None:
    """The days with day and month swapped back, if a spreadsheet read some cells in the wrong order. Otherwise None.

    The cells that it converted then all have a day up to 12, and those that it left as text a later one.
    """
    if not any(spelling and spelling.depends_on_order for spelling in spellings):
        return None
    known = ~np.isnat(days)
    as_text = np.array([bool(spelling and spelling.depends_on_order) for spelling in spellings])[codes] & known
    converted = known & ~as_text
    months = days.astype("datetime64[M]")
    day_of_month = (days - months).astype(int) + 1
    enough = converted.any() and len(np.unique(days[as_text])) >= _LEAST_TURNED
    if not enough or (day_of_month[converted] > 12).any() or (day_of_month[as_text] <= 12).any():
        return None
    month = months[converted].astype(int) % 12
    turned = days.copy()
    turned[converted] = (months[converted] + (day_of_month[converted] - 1 - month)).astype("datetime64[D]") + month
    # Someone may also have changed the format in mid-month, and then swapping would scatter the dates.
    narrower = np.ptp(turned[known].astype(int)) < np.ptp(days[known].astype(int))
    return turned if narrower else None


def _sample(table: Table, column: str) -> list[str]:
    return [cell for cell in table.sample(column, 40) if cell not in _DITTO]


def _lacks_years(table: Table, column: str) -> bool:
    cells = _sample(table, column)
    return sum(parse_yearless(cell) is not None for cell in cells) > len(cells) / 2 and not any(map(parse_date, cells))


def _spellings(table: Table, column: str) -> tuple[Ints, list[str], list[Spelling | None]]:
    """Each row's code into the column's distinct days, as text and parsed. Bare numbers are left as ""."""
    key = ("spellings", column)
    if key not in table.memo:
        cells = table.cells[column].str.replace(CLOCK, CLOCK_MARK, n=1, regex=True)
        codes, texts = pd.factorize(cells)
        distinct = ["" if _is_bare_number(text) else text for text in texts.tolist()]
        parse = parse_yearless if _lacks_years(table, column) else parse_date
        table.memo[key] = codes, distinct, list(map(parse, distinct))
    return table.memo[key]  # type: ignore[return-value]


def _is_bare_number(text: str) -> bool:
    """Twelve digits may instead be a date with its time, as in 202403150905."""
    return bool(re.fullmatch(_STAMP, text)) and not (len(text) == 12 and parse_date(text))


def _order(table: Table, column: str, options: ReadOptions) -> int:
    """Which of `ORDERS` the column is in: as the options say, or as its dates or the table's other dates prove."""
    if options.year_first:
        return ORDERS.index("ymd")
    if options.day_first is not None:
        return ORDERS.index("dmy" if options.day_first else "mdy")
    own = _ambiguous_spellings(table, column)
    orders = _possible(own)
    for other in table.columns:
        if len(orders) > 1 and other != column and holds_dates(table, other):
            theirs = _possible(_ambiguous_spellings(table, other))
            orders = [order for order in orders if order in theirs] or orders
    if len({tuple(days[order] for days in own) for order in orders}) == 1:
        return orders[0]
    codes, _, spellings = _spellings(table, column)
    ambiguous = [
        bool(spelling and len({spelling.days[order] for order in orders} - {None}) > 1) for spelling in spellings
    ]
    row = int(np.array(ambiguous)[codes].argmax())
    example = spellings[codes[row]]
    days = example.days if example and any(ambiguous) and not _lacks_years(table, column) else (None,) * 3
    answers = [
        (msg("Day first"), {"day_first": True}),
        (msg("Month first"), {"day_first": False}),
        (msg("Year first"), {"year_first": True}),
    ]
    choices = [
        Choice(msg("{order} ({date})", order=label, date=days[order]) if days[order] else label, chosen)
        for order, (label, chosen) in enumerate(answers)
        if order in orders
    ]
    raise AmbiguityError(
        msg(
            "The dates in “{column}” do not show whether the day or the month comes first: “{value}” in {place}. "
            "Which is it?",
            column=column,
            value=table.cells[column].iloc[row],
            place=table.place(row),
        ),
        choices,
    )


def _ambiguous_spellings(table: Table, column: str) -> list[tuple[date | None, ...]]:
    spellings = _spellings(table, column)[2]
    return list(dict.fromkeys(spelling.days for spelling in spellings if spelling and spelling.depends_on_order))


def _possible(spellings: list[tuple[date | None, ...]]) -> list[int]:
    """The orders in which every date is valid, apart from stray typing errors."""
    if not spellings:
        return list(range(len(ORDERS)))
    valid = [[day for days in spellings if (day := days[order])] for order in range(len(ORDERS))]
    faults = [len(spellings) - len(days) for days in valid]
    orders = [order for order, count in enumerate(faults) if count <= 4 * min(faults) and valid[order]]
    # With two-digit years, taking the day for the year scatters a few months over decades.
    years = {order: len({day.year for day in valid[order]}) for order in orders}
    fewest = min(years.values(), default=0)
    return [order for order in orders if years[order] < max(2 * fewest, fewest + 5)]


def _zone(name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(msg("“{name}” is not a time zone. Give a name such as Asia/Tokyo.", name=name)) from None


def _in_zone(
    cells: "pd.Series[str]",
    days: Days,
    codes: Ints,
    spellings: list[Spelling | None],
    zone: ZoneInfo | None,
    assumed: int | None,
) -> Days:
    """Move the days of the cells that carry an offset to another zone."""
    offset = np.array([assumed if s is None or s.offset is None else s.offset for s in spellings], float)[codes]
    afternoon = np.array([None if s is None else s.afternoon for s in spellings], float)[codes]
    clock_codes, clocks = pd.factorize(cells.str.replace(r"^.*?([0-9]{1,2}[:時][0-9]{0,2}).*$", r"\1", regex=True))
    matches = [re.search(r"(\d\d?)[:時](\d*)", unicodedata.normalize("NFKC", clock)) for clock in clocks.tolist()]
    clock_minutes = [60 * int(match[1]) + int(match[2][:2] or 0) if match else np.nan for match in matches]
    minutes = np.array(clock_minutes)[clock_codes]
    minutes = np.where(np.isnan(afternoon), minutes, minutes % _HALF_DAY + _HALF_DAY * afternoon) - offset
    moved = ~np.isnan(minutes) & ~np.isnat(days)
    result = days.copy()
    result[moved] = _local_days(days[moved] + minutes[moved].astype("timedelta64[m]"), zone)
    return result


def _local_days(utc: Days, zone: ZoneInfo | None) -> Days:
    local = pd.DatetimeIndex(utc.astype("datetime64[s]"), tz="UTC").tz_convert(zone or "UTC").tz_localize(None)
    return local.to_numpy().astype("datetime64[D]")


def _is_stamp(cell: str) -> bool:
    return bool(re.fullmatch(_STAMP, cell)) and not np.isnat(_stamps(pd.Series([cell]), None)[0])


def _stamps(cells: "pd.Series[str]", zone: ZoneInfo | None) -> Days:
    """Excel's serial days, and Unix time in seconds, milliseconds or microseconds, from 1980 to 2100."""
    numbers = cells.where(cells.str.fullmatch(_STAMP)).str.replace(",", ".").astype(float).to_numpy()
    serial = numbers < 1e5
    scale = np.select([numbers < 1e11, numbers < 1e14], [1.0, 1e3], 1e6)
    seconds = np.where(serial, (numbers - _EXCEL_EPOCH) * 86400, numbers / scale)
    in_range = (seconds > _UNIX_1980) & (seconds < _UNIX_2100)
    instants = np.where(in_range, seconds, 0).astype(np.int64).astype("datetime64[s]")
    days = np.where(serial, instants.astype("datetime64[D]"), _local_days(instants, zone))
    return np.where(in_range, days, np.datetime64("NaT", "D"))
