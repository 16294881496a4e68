"""A table of releases and their dates, as typed, pasted, or saved from a tracker's list of versions."""

import re
from datetime import date

import numpy as np

from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates, read_dates
from srgm_core.reading.files import load, load_sheets
from srgm_core.reading.options import AmbiguityError, File, ReadOptions, Role
from srgm_core.reading.table import Table
from srgm_core.reading.versions import matching

_RELEASED = re.compile(r"releas|ship|\bga\b|\bdue\b|effective|リリース|出荷|公開|期日|期限")
_RELEASE = re.compile(r"\b(releases?|versions?|milestones?)\b|バージョン|リリース|マイルストーン")
_MOST_COLUMNS = 8
_HOW = msg("Give one release a line, with its name and its date, such as: 2.1, 2026-03-31")


def read_release_dates(file: File, known: list[str], like: ReadOptions) -> tuple[dict[str, date], list[Message]]:
    """The dates of the `known` releases, and notes on the rows not used. Day and month are ordered as in `like`."""
    tables = list(load_sheets(file, ReadOptions()).values())
    table = next(filter(lists_releases, tables), None)
    if not table:
        table = tables[0] if len(tables) == 1 else load([file], ReadOptions())
    dated = [column for column in table.columns if holds_dates(table, column, named=_says_released(column))]
    others = [column for column in table.columns if column not in dated]
    if not dated or not others:
        raise InputError(msg("{name} has no column of dates beside the releases. {how}", name=file.name, how=_HOW))
    column = next(filter(_says_released, dated), dated[-1])
    matches = {other: [matching(cell, known) for cell in table.cells[other]] for other in others}
    name_column = max(others, key=lambda other: sum(map(bool, matches[other])))
    days = _days(table, column, like)
    matched = np.array([bool(name) for name in matches[name_column]])
    if not matched.any():
        raise InputError(
            msg(
                "No release in {name} is in the log, which has {known}. {how}",
                name=file.name,
                known=known[:20],
                how=_HOW,
            )
        )
    unused = {
        msg("Not in the log"): ~matched & ~np.isnat(days),
        msg("No date could be read"): matched & np.isnat(days),
    }
    notes = [
        msg("{reason}: {cells}.", reason=why, cells=table.quote(name_column, rows))
        for why, rows in unused.items()
        if rows.any()
    ]
    return {name: day for name, day in zip(matches[name_column], days.tolist(), strict=True) if name and day}, notes


def lists_releases(table: Table) -> bool:
    """Whether it has a few columns, a row for each release, and that release's date."""
    meanings = {vocabulary.meaning(column) for column in table.columns}
    if len(table.columns) > _MOST_COLUMNS or meanings & {Role.SEVERITY, Role.TYPE, Role.COUNT, Role.RESOLUTION}:
        return False
    dated = [column for column in table.columns if holds_dates(table, column, named=_says_released(column))]
    others = [column for column in table.columns if column not in dated]
    names = [column for column in others if _RELEASE.search(vocabulary.words(column))]
    has_release_date = any(map(_says_released, dated))
    if not table.named:
        names = [column for column in others if len(others) == 1 and all("." in cell for cell in table.sample(column))]
    elif has_release_date and not names:
        names = [column for column in others if vocabulary.words(column) in ("name", "名称", "名前")]
    is_log = Role.FOUND in meanings and (Role.TITLE in meanings or not has_release_date)
    distinct = any(len(set(table.sample(column))) == len(table.sample(column)) > 0 for column in names)
    return bool(dated) and distinct and not is_log


def _says_released(column: str) -> bool:
    return bool(_RELEASED.search(vocabulary.words(column)))


def _days(table: Table, column: str, like: ReadOptions) -> np.ndarray:
    try:
        return read_dates(table, column, ReadOptions()).days
    except AmbiguityError:
        if like.day_first is None and not like.year_first:
            raise InputError(msg("The day and the month could be either way round. {how}", how=_HOW)) from None
        return read_dates(table, column, like).days
