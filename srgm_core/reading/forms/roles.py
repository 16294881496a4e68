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
_RESOLUTIONS_TRIED = 500
_WELL_FILLED = 0.9  # against the best filled column of dates
_NO_ID = re.compile(r"(?i)true|false|yes|no|\d([.,]\d+)?e\+\d+")  # flags, and long numbers that Excel has rounded
# For each role: the words that name it alone, and those that name it only beside a word for defects.
_OPEN_AND_CLOSED_WORDS = {
    Role.OPEN_COUNT: (
        r"\b(open|unresolved|outstanding|backlog)\b" r"|未(対応|解決|修正|対策|クローズ|解决|关闭|修复)|残存|遗留",
        r"\b(remaining|left|active)\b|残|未完了",
    ),
    Role.CLOSED_COUNT: (
        r"\b(closed|fixed|resolved)\b|(?<![a-z])close(?![a-z])" r"|対応|修正|解決|対策|改修|クローズ|解决|关闭|修复",
        r"\bdone\b|完了",
    ),
}
_LAST_STAGE = re.compile(r"close|クローズ|完了|关闭")  # a defect that is fixed may not be closed yet
_NOT_ALL_DEFECTS = re.compile(
    r"\b(rate|ratio|hours?|time|days|age|effort|cases?|tests?|blockers?|critical|major|minor|high|medium|low|severe"
    r"|[ps]\d|sev ?\d|not|new|newly|tasks?|stor(y|ies))\b"
    r"|率|時間|工数|日数|テスト|項目|ケース|重大|致命|軽微|中$|待ち|不要|依頼"
)


class NoDatesError(InputError):
    """A table that would be a log, if it had any dates."""


def in_log(columns: Columns) -> dict[Role, str]:
    dates = columns.chosen.get(Role.FOUND) or _found_column(columns)
    # A link that most rows lack, or share, is a reference to something else and not the row's id.
    ids = [
        column for column in columns.named(Role.ID) if "url" not in column.casefold() or _is_own_link(columns, column)
    ]
    ids = [column for column in ids if not any(map(_NO_ID.fullmatch, set(columns.table.sample(column)) - {column}))]
    resolutions = columns.named(Role.RESOLUTION)
    with_rejections = [
        column
        for column in resolutions
        if any(map(kinds.rules_out, columns.table.distinct(column)[1][:_RESOLUTIONS_TRIED]))
    ]
    # "Closed" may be a flag as well as a date.
    flags = [column for column in columns.named(Role.CLOSED) if column not in columns.dated(Role.CLOSED)]
    possible_categories = [*columns.named(Role.STATUS_CATEGORY), *flags]
    categories = [column for column in possible_categories if status.holds_categories(columns.table, column)]
    return {
        Role.FOUND: dates,
        Role.RESOLUTION: next(iter(with_rejections or resolutions), ""),
        Role.STATUS_CATEGORY: next(iter(categories), ""),
        Role.ID: next(iter(ids), ""),
        Role.EFFORT: next(iter(columns.numeric(Role.EFFORT)), ""),
    }


def _defect_rows(columns: Columns) -> Mask | bool:
    """The rows whose type is a defect, or True for all. A team's own date of discovery is not filled in for tasks."""
    if types := columns.first(Role.TYPE):
        defects = columns.table.where(types, kinds.DEFECTS.has)
        return defects if defects.any() else True
    return True


def _well_filled(columns: Columns, dated: list[str]) -> list[str]:
    """Every defect has a date found, so a column with many more gaps than another holds something else."""
    defects = _defect_rows(columns) if len(dated) > 1 else True
    filled = [int((columns.table.given(column) & defects).sum()) for column in dated]
    return [column for column, rows in zip(dated, filled, strict=True) if rows >= _WELL_FILLED * max(filled)]


def _found_column(columns: Columns) -> str:
    if named := columns.dated(Role.FOUND) or columns.dated("date"):
        return _well_filled(columns, named)[0]
    unnamed = columns.unnamed_dates()
    if garbled := [column for column in columns.named(Role.FOUND) if vocabulary.is_known(column)]:
        return garbled[0]  # reading it names the cells that are at fault
    others = unnamed + columns.dated("updated", Role.CLOSED, "planned")
    if len(unnamed) == 1 and unnamed[0] in _well_filled(columns, others):
        return unnamed[0]
    if not others and (garbled := columns.named("date")):
        return garbled[0]
    how = msg(
        "Export the log again with its creation date: add the Created column in Jira, Redmine or Trac, Opened in "
        "Bugzilla, or Created Date in Azure DevOps."
    )
    if not others:
        raise NoDatesError(
            msg(
                "No column holds dates, counts or failure times. The columns are {columns}. {how}",
                columns=columns.table.columns[:_MAX_CHOICES],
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


def _is_own_link(columns: Columns, column: str) -> bool:
    links = columns.table.sample(column)
    return sum(link[-1].isdigit() and "/issues/" in link for link in links) > len(links) / 2


def in_counts(columns: Columns) -> dict[Role, str]:
    periods = (
        columns.dated("date", Role.FOUND, Role.PERIOD) + columns.unnamed_dates() + columns.named(Role.PERIOD, "gap")
    )
    periods += columns.numeric("failure_time")
    # A schedule's own dates, such as 開始日, place its rows where nothing else does.
    periods += [
        column for column in columns.dated("planned", Role.CLOSED) if len(set(columns.table.sample(column))) > 2
    ]
    loose = [column for column in columns.loose_numbers() if column != columns.chosen.get(Role.COUNT)]
    period = columns.chosen.get(Role.FOUND) or columns.chosen.get(Role.PERIOD, next(iter(periods), ""))
    if not periods and not period and Role.PERIOD not in columns.chosen:
        period, loose = _unnamed_period(columns, loose)
    count = columns.chosen.get(Role.COUNT) or _count_column(columns, [column for column in loose if column != period])
    _ask_if_it_numbers_failures(columns, count, loose)
    efforts = [column for column in columns.numeric(Role.EFFORT) if column not in (count, period)]
    count_words = set(vocabulary.words(count).split())
    effort = max(efforts, key=lambda column: len(count_words & set(vocabulary.words(column).split())), default="")
    open_and_closed = {role: _first_named(columns, role, but=(count, period)) for role in _OPEN_AND_CLOSED_WORDS}
    return {Role.COUNT: count, Role.PERIOD: period, Role.EFFORT: effort} | open_and_closed


def _first_named(columns: Columns, role: Role, but: tuple[str, ...]) -> str:
    """The column of the defects closed, or of those open."""
    named = [column for column in columns.table.columns if column not in but and open_or_closed_role(column) is role]
    with_numbers = [column for column in named if columns.table.sample(column) and holds_numbers(columns.table, column)]
    with_numbers.sort(key=lambda column: not _LAST_STAGE.search(vocabulary.words(column)))
    return next((column for column in with_numbers if not holds_dates(columns.table, column)), "")


def open_or_closed_role(column: str) -> Role | None:
    """Whether the name is for all open or all closed defects. One for a severity, a plan or a rate is neither."""
    name = vocabulary.words(column)
    if "%" in column or _NOT_ALL_DEFECTS.search(name) or vocabulary.says_planned(column):
        return None
    for role, (always, of_defects) in _OPEN_AND_CLOSED_WORDS.items():
        if re.search(always, name) or (re.search(of_defects, name) and vocabulary.names_defects(column)):
            return role
    return None


def _unnamed_period(columns: Columns, loose: list[str]) -> tuple[str, list[str]]:
    """The column of periods where no name says so, and the columns that may then hold the counts."""
    counted = bool(columns.chosen.get(Role.COUNT) or columns.numeric(Role.COUNT))
    if not loose or len(columns.table.columns) < 2 or not (counted or len(loose) > 1):
        return "", loose
    if columns.table.named:
        period = loose[0] if columns.is_row_number(loose[0]) else ""
        return period, loose
    first = columns.present(loose[0])
    if (np.diff(first) > 0).all():
        return loose[0], loose
    if counted:
        period = loose[0] if (first > 0).all() else ""
        return period, loose
    # Neither rises, so one is each interval's length: SMERFS has it after the count, and SRATS before.
    likeness = [_like_lengths(columns.present(column)) for column in loose[:2]]
    if likeness[0] == likeness[1]:
        return "", loose
    if likeness[1] > likeness[0]:
        return loose[1], loose[:1]
    return loose[0], loose[1:2]


def _like_lengths(numbers: np.ndarray) -> tuple[bool, bool, bool]:
    """A sort key for how much the numbers look like lengths of intervals: positive, then fractional, then constant."""
    positive = bool((numbers > 0).all())
    fractional = positive and bool((numbers % 1).any())
    constant = positive and len(np.unique(numbers)) == 1
    return positive, fractional, constant


def _ask_if_it_numbers_failures(columns: Columns, column: str, loose: list[str]) -> None:
    """Counts of 1, 2, 3 and so on are the failures' numbers, whatever the column's name says."""
    if (
        columns.chosen.get(Role.COUNT)
        or columns.options.cumulative is not None
        or vocabulary.says_cumulative(column) is not False
    ):
        return
    if columns.is_row_number(column) and len(columns.present(column)) > 5:
        times = [
            Choice(
                msg("“{column}” holds the failures' times", column=other),
                {"form": "times", "columns": {**columns.options.columns, Role.TIME.value: other}},
            )
            for other in [*columns.numeric(Role.PERIOD), *loose, *columns.numeric(Role.EFFORT)][:_MAX_CHOICES]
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


def _count_column(columns: Columns, loose: list[str]) -> str:
    named = columns.numeric(Role.COUNT)
    named = [column for column in named if open_or_closed_role(column) is None] or named
    loose = [column for column in loose if open_or_closed_role(column) is None] or loose
    plain = [column for column in named if not vocabulary.says_cumulative(column)]
    whole = [column for column in loose if not (columns.present(column) % 1).any()]
    candidates = plain or named or whole or loose or columns.named(Role.COUNT)
    if len(candidates) == 2:  # an unnamed running total beside its own counts
        first, second = (np.nan_to_num(columns.numbers(column))[:-1] for column in candidates)
        if len(first) > 2 and np.array_equal(np.cumsum(first), second):
            return candidates[0]
    # "Total" beside the columns of a wide table is one more choice.
    return _one_of(columns, candidates, Role.COUNT)


def in_times(columns: Columns) -> dict[Role, str]:
    if column := columns.chosen.get(Role.TIME):
        return {Role.TIME: column}
    # Only gaps can mark a failure-free tail, so they come first.
    named = (
        columns.numeric("gap")[:1] or columns.numeric("failure_time")[:1] or columns.numeric(Role.PERIOD, Role.EFFORT)
    )
    loose = columns.loose_numbers()
    candidates = named or [column for column in loose if not columns.is_row_number(column)] or loose
    return {Role.TIME: _one_of(columns, candidates, Role.TIME)}


def _one_of(columns: Columns, candidates: list[str], role: Role) -> str:
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise InputError(msg("No column of numbers was found for: {role}. Choose the column.", role=role.meaning))

    def choice_of(column: str) -> Choice:
        label = msg("Use “{column}”", column=column)
        if role is Role.COUNT:
            return Choice(label, {"count_column": column})
        return Choice(label, {"columns": {**columns.options.columns, role.value: column}})

    shown = candidates[:_MAX_CHOICES]
    raise AmbiguityError(
        msg("Several columns could be the one to analyse: {columns}. Which is it?", columns=shown),
        [choice_of(column) for column in shown],
    )
