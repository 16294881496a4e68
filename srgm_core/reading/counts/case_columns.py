"""The columns of a sheet that count test cases: planned, run, left, passed and failed."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.numbers import holds_numbers
from srgm_core.reading.table import Table

_CASES = re.compile(r"\b(cases?|tests|c?tc|executed|run)\b|消化|実施|項目|ケース|テスト(件)?数|用例")
_RUN = re.compile(r"\b(actual|run|executed|done|completed)\b|実績|消化|実施|実行|实际|执行")
_LEFT = re.compile(r"\b(left|remaining|untested|not (run|executed))\b|残|未(実施|消化)|剩余")
_PASSED = re.compile(r"\b(pass(ed)?|ok)\b|(?<![a-z])ok(?![a-z])|合格|成功|通过")
_FAILED = re.compile(r"\b(fail(ed)?|ng)\b|(?<![a-z])ng(?![a-z])|不合格|失敗|失败|[不未]通过")
_TOTAL = re.compile(r"\b(total|all)\b|総|全")
_HELD_UP = re.compile(r"\b(blocked|not)\b|未|保留")
_NO_COUNT = re.compile(
    r"\b(hours?|hrs|h|effort|costs?|time|rate|percent|density|days)\b|率|密度|時間|工数|日数|人[日時]|費"
)
_DEFECTS = re.compile(
    r"\b(bugs?|defects?|faults?|failures|errors|issues|found|detect\w+)\b"
    r"|バグ|不具合|障害|欠陥|不良|故障|フォールト|検出|摘出|発見|発生|缺陷"
)
_NOT_THE_CURVE = re.compile(
    r"\b(upper|lower|m(ax|in)|fix\w*|clos\w+|resol\w+|open)\b|[上下]限|修正|対応|解決|完了|消化"
)


@dataclass(frozen=True)
class Tallies:
    """The columns that count test cases."""

    run: str | None
    planned: str | None
    left: str | None
    planned_left: str | None
    passed: str | None
    failed: str | None
    total: str | None
    planned_defects: str | None

    @property
    def progress(self) -> str | None:
        """The column that best shows how far testing has come, if any does."""
        return self.run or self.left or (self.passed if self.failed else None)


def is_about_cases(heading: str) -> bool | None:
    """Whether a sheet's name or title speaks of test cases, or else of defects or hours. None if it says neither."""
    name = vocabulary.words(heading.replace("消化率", "消化"))
    if _NO_COUNT.search(name) or _DEFECTS.search(name):
        return bool(re.search(r"\bcases?\b|テスト消化|項目|ケース", name)) and not _NO_COUNT.search(name)
    return True if _CASES.search(name) else None


def columns_of(table: Table, *, alone: bool) -> Tallies:
    """In a file of their own, short names such as "Planned", "Actual" and "Remaining" are enough."""
    names = {column: vocabulary.words(column) for column in table.columns if "%" not in column}
    names = {column: name for column, name in names.items() if not _NO_COUNT.search(name)}

    def first(fits: Callable[[str], object], *, planned: bool = False, of_defects: bool = False) -> str | None:
        fitting = [column for column, name in names.items() if fits(name) and vocabulary.says_planned(name) == planned]
        fitting = [column for column in fitting if bool(_DEFECTS.search(names[column])) == of_defects]
        fitting.sort(key=lambda column: (not _RUN.search(names[column]), bool(vocabulary.says_cumulative(column))))
        return next((column for column in fitting if holds_numbers(table, column)), None)

    def is_total(name: str) -> object:
        return _TOTAL.search(name) and not any(other.search(name) for other in (_RUN, _LEFT, _PASSED, _FAILED))

    def counts_cases(name: str) -> object:
        is_short_name = vocabulary.says_planned(name) or _RUN.search(name) or name.startswith("完了")
        is_other = is_total(name) or any(other.search(name) for other in (_LEFT, _PASSED, _FAILED, _HELD_UP))
        return (_CASES.search(name) or (alone and is_short_name)) and not is_other

    def counts_down(name: str) -> object:
        return _LEFT.search(name) and (alone or _CASES.search(name) or "テスト" in name)

    tallies = Tallies(
        run=first(counts_cases),
        planned=first(counts_cases, planned=True),
        left=first(counts_down),
        planned_left=first(counts_down, planned=True),
        passed=first(lambda name: _PASSED.search(name) and not _FAILED.search(name)),
        failed=first(_FAILED.search),
        total=first(lambda name: is_total(name) and (alone or _CASES.search(name))),
        planned_defects=first(
            lambda name: not (_LEFT.search(name) or _NOT_THE_CURVE.search(name)), planned=True, of_defects=True
        ),
    )
    if tallies.progress is None and tallies.total and _CASES.search(names[tallies.total]):
        return replace(tallies, run=tallies.total, total=None)  # alone, "Total cases" is those run so far
    return tallies
