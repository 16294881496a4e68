"""Which column plays which role, in each form of table."""

import re

import numpy as np

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.cells.numbers import holds_numbers
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.meanings import kinds, status
from srgm_core.reading.options import AmbiguityError, Choice, Role
from srgm_core.reading.table import Mask

_MAX_CHOICES = 30
_NO_ID = re.compile(r"(?i)true|false|yes|no|\d([.,]\d+)?e\+\d+")  # flags, and long numbers that Excel has rounded
# Each has the words that say so alone, and those that do only beside a word for defects.
_STANDING = {
    Role.OPEN_COUNT: (
        r"\b(open|unresolved|outstanding|backlog)\b" r"|未(対応|解決|修正|対策|クローズ|解决|关闭|修复)|残存|遗留",
        r"\b(remaining|left|active)\b|残|未完了",
    ),
    Role.CLOSED_COUNT: (
        r"\b(closed|fixed|resolved)\b|(?<![a-z])close(?![a-z])" r"|対応|修正|解決|対策|改修|クローズ|解决|关闭|修复",
        r"\bdone\b|完了",
    ),
}
_NOT_ALL_DEFECTS = re.compile(
    r"\b(rate|ratio|hours?|time|days|age|effort|cases?|tests?|blockers?|critical|major|minor|high|medium|low|severe"
    r"|[ps]\d|sev ?\d|not|new|newly|tasks?|stor(y|ies))\b"
    r"|率|時間|工数|日数|テスト|項目|ケース|重大|致命|軽微|中$|待ち|不要"
)


def in_log(found: Columns) -> dict[Role, str]:
    dates = found.chosen.get(Role.FOUND) or _found_column(found)
    # A link that most rows lack, or share, is a reference to something else and not the row's id.
    ids = [c for c in found.named(Role.ID) if "url" not in c.casefold() or _is_own_link(found, c)]
    ids = [c for c in ids if not any(map(_NO_ID.fullmatch, set(found.table.sample(c)) - {c}))]
    resolutions = found.named(Role.RESOLUTION)
    with_rejections = [c for c in resolutions if any(map(kinds.looks_rejected, found.table.distinct(c)[1][:500]))]
    # "Closed" may be a flag as well as a date.
    flags = [column for column in found.named(Role.CLOSED) if column not in found.dated(Role.CLOSED)]
    categories = [c for c in [*found.named(Role.STATUS_CATEGORY), *flags] if status.holds_categories(found.table, c)]
    return {
        Role.FOUND: dates,
        Role.RESOLUTION: next(iter(with_rejections or resolutions), ""),
        Role.STATUS_CATEGORY: next(iter(categories), ""),
        Role.ID: next(iter(ids), ""),
        Role.EFFORT: next(iter(found.numeric(Role.EFFORT)), ""),
    }


def _defect_rows(found: Columns) -> Mask | bool:
    """A team's own date of discovery is a field of its defects, and not of its tasks."""
    if types := found.first(Role.TYPE):
        defects = found.table.where(types, kinds.DEFECTS.has)
        return defects if defects.any() else True
    return True


def _well_filled(found: Columns, columns: list[str]) -> list[str]:
    """Every defect has a date found, so a column with many more gaps than another holds something else."""
    defects = _defect_rows(found) if len(columns) > 1 else True
    filled = [int((found.table.given(column) & defects).sum()) for column in columns]
    return [column for column, rows in zip(columns, filled, strict=True) if rows >= 0.9 * max(filled)]


def _found_column(found: Columns) -> str:
    if named := found.dated(Role.FOUND) or found.dated("date"):
        return _well_filled(found, named)[0]
    unnamed = found.unnamed_dates()
    if garbled := [column for column in found.named(Role.FOUND) if vocabulary.is_known(column)]:
        return garbled[0]  # reading it names the cells that are at fault
    others = unnamed + found.dated("updated", Role.CLOSED, "planned")
    if len(unnamed) == 1 and unnamed[0] in _well_filled(found, others):
        return unnamed[0]
    if not others and (garbled := found.named("date")):
        return garbled[0]
    how = msg(
        "Export the log again with its creation date: add the Created column in Jira, Redmine or Trac, Opened in "
        "Bugzilla, or Created Date in Azure DevOps."
    )
    if not others:
        columns = found.table.columns[:_MAX_CHOICES]
        raise InputError(
            msg(
                "No column holds dates, counts or failure times. The columns are {columns}. {how}",
                columns=columns,
                how=how,
            )
        )
    raise AmbiguityError(
        msg(
            "No column is named as the date when each defect was found; there is only {columns}. Another date "
            "would shift the whole curve. {how} Or use one of these anyway.",
            columns=others[:_MAX_CHOICES],
            how=how,
        ),
        [Choice(msg("Use “{column}”", column=column), {"date_column": column}) for column in others[:_MAX_CHOICES]],
    )


def _is_own_link(found: Columns, column: str) -> bool:
    links = found.table.sample(column)
    return sum(link[-1].isdigit() and "/issues/" in link for link in links) > len(links) / 2


def in_counts(found: Columns) -> dict[Role, str]:
    periods = found.dated("date", Role.FOUND, Role.PERIOD) + found.unnamed_dates() + found.named(Role.PERIOD, "gap")
    periods += found.numeric("failure_time")
    # A schedule's own dates, such as 開始日, place its rows where nothing else does.
    periods += [c for c in found.dated("planned", Role.CLOSED) if len(set(found.table.sample(c))) > 2]
    loose = [column for column in found.loose_numbers() if column != found.chosen.get(Role.COUNT)]
    period = found.chosen.get(Role.FOUND) or found.chosen.get(Role.PERIOD, next(iter(periods), ""))
    if not periods and not period and Role.PERIOD not in found.chosen:
        period, loose = _unnamed_period(found, loose)
    count = found.chosen.get(Role.COUNT) or _count_column(found, [column for column in loose if column != period])
    _ask_if_it_numbers_failures(found, count, loose)
    efforts = [column for column in found.numeric(Role.EFFORT) if column not in (count, period)]
    own = set(vocabulary.words(count).split())
    effort = max(efforts, key=lambda column: len(own & set(vocabulary.words(column).split())), default="")
    standing = {role: _first_named(found, role, but=(count, period)) for role in _STANDING}
    return {Role.COUNT: count, Role.PERIOD: period, Role.EFFORT: effort} | standing


def _first_named(found: Columns, role: Role, but: tuple[str, ...]) -> str:
    """The column of the defects closed, or of those open."""
    named = [column for column in found.table.columns if column not in but and _standing_in(column) is role]
    with_numbers = [column for column in named if found.table.sample(column) and holds_numbers(found.table, column)]
    return next((column for column in with_numbers if not holds_dates(found.table, column)), "")


def _standing_in(column: str) -> Role | None:
    """A column for one severity, a plan or a rate says nothing about all the defects."""
    name = vocabulary.words(column)
    if "%" in column or _NOT_ALL_DEFECTS.search(name) or vocabulary.says_planned(column):
        return None
    for role, (always, of_defects) in _STANDING.items():
        if re.search(always, name) or (re.search(of_defects, name) and vocabulary.names_defects(column)):
            return role
    return None


def _unnamed_period(found: Columns, loose: list[str]) -> tuple[str, list[str]]:
    """The column of periods where no name says so, and the columns that may then hold the counts."""
    counted = bool(found.chosen.get(Role.COUNT) or found.numeric(Role.COUNT))
    if not loose or len(found.table.columns) < 2 or not (counted or len(loose) > 1):
        return "", loose
    if found.table.named:
        return loose[0] if found.is_row_number(loose[0]) else "", loose
    first = found.present(loose[0])
    if (np.diff(first) > 0).all():
        return loose[0], loose
    if counted:
        return loose[0] if (first > 0).all() else "", loose
    # Neither rises, so one is each interval's length: SMERFS has it after the count, and SRATS before.
    likeness = [_like_lengths(found.present(column)) for column in loose[:2]]
    if likeness[0] == likeness[1]:
        return "", loose
    return (loose[1], loose[:1]) if likeness[1] > likeness[0] else (loose[0], loose[1:2])


def _like_lengths(numbers: np.ndarray) -> tuple[bool, bool, bool]:
    positive = bool((numbers > 0).all())
    return positive, positive and bool((numbers % 1).any()), positive and len(np.unique(numbers)) == 1


def _ask_if_it_numbers_failures(found: Columns, column: str, loose: list[str]) -> None:
    """Counts of 1, 2, 3 and so on are the failures' numbers, whatever the column's name says."""
    if (
        found.chosen.get(Role.COUNT)
        or found.options.cumulative is not None
        or vocabulary.says_cumulative(column) is not False
    ):
        return
    if found.is_row_number(column) and len(found.present(column)) > 5:
        times = [
            Choice(
                msg("“{column}” holds the failures' times", column=other),
                {"form": "times", "columns": {**found.options.columns, Role.TIME.value: other}},
            )
            for other in [*found.numeric(Role.PERIOD), *loose, *found.numeric(Role.EFFORT)][:_MAX_CHOICES]
        ]
        raise AmbiguityError(
            msg(
                "“{column}” only goes 1, 2, 3, so it seems to number the failures. What does the table hold?",
                column=column,
            ),
            [
                *times,
                Choice(msg("Running totals of defects"), {"cumulative": True}),
                Choice(msg("Defects in each period"), {"cumulative": False}),
            ],
        )


def _count_column(found: Columns, loose: list[str]) -> str:
    named = found.numeric(Role.COUNT)
    named = [column for column in named if _standing_in(column) is None] or named
    loose = [column for column in loose if _standing_in(column) is None] or loose
    plain = [column for column in named if not vocabulary.says_cumulative(column)]
    whole = [column for column in loose if not (found.present(column) % 1).any()]
    candidates = plain or named or whole or loose or found.named(Role.COUNT)
    if len(candidates) == 2:  # an unnamed running total beside its own counts
        first, second = (np.nan_to_num(found.numbers(column))[:-1] for column in candidates)
        if len(first) > 2 and np.array_equal(np.cumsum(first), second):
            return candidates[0]
    # "Total" beside the columns of a wide table is one more choice.
    return _one_of(found, candidates, Role.COUNT)


def in_times(found: Columns) -> dict[Role, str]:
    if column := found.chosen.get(Role.TIME):
        return {Role.TIME: column}
    # Only gaps can mark a failure-free tail, so they come first.
    named = found.numeric("gap")[:1] or found.numeric("failure_time")[:1] or found.numeric(Role.PERIOD, Role.EFFORT)
    loose = found.loose_numbers()
    candidates = named or [column for column in loose if not found.is_row_number(column)] or loose
    return {Role.TIME: _one_of(found, candidates, Role.TIME)}


def _one_of(found: Columns, candidates: list[str], role: Role) -> str:
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise InputError(msg("No column of numbers was found for: {role}. Choose the column.", role=role.meaning))
    shown = candidates[:_MAX_CHOICES]
    raise AmbiguityError(
        msg("Several columns could be the one to analyse: {columns}. Which is it?", columns=shown),
        [
            Choice(
                msg("Use “{column}”", column=column),
                {"count_column": column}
                if role is Role.COUNT
                else {"columns": {**found.options.columns, role.value: column}},
            )
            for column in shown
        ],
    )
