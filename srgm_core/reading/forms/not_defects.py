"""Tables that have a date in each row, and still are no list of defects."""

import re

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.meanings import kinds
from srgm_core.reading.meanings.results import holds_results, result_of
from srgm_core.reading.meanings.status import known_status
from srgm_core.reading.options import Role

_ABOUT_TESTS = re.compile(
    r"\b(test ?cases?|cases?|tests?|tested|tester|executed|executions?|runs?|expected|outcome|steps?)\b"
    r"|テスト|試験|実施|期待|確認(内容|項目|日)|手順|用例|执行|测试"
)
_OF_CASES = re.compile(
    r"\b(test ?cases?|case id|test key|execut\w+|tested on|outcome|test run\w*)\b"
    r"|(テスト|試験)(項目|ケース)|期待結果|用例"
)
_DISCOVERY = re.compile(r"\b(found|detect\w*|discover\w*|reported|raised)\b|発見|検出|摘出|発生|起票|報告|发现|提交")
_EXPECTED = re.compile(r"\bexpected (results?|outcome)\b|期待(結果|値|する)|预期结果")
_HOLIDAYS = re.compile(r"\b(holidays?|feiertage?|jours? feries?|days? off)\b|祝日|祝祭日|休日|休業日|节假日|공휴일")
_PROGRESS = re.compile(r"\bactuals?\b|実績|实际")
_COLUMNS_TRIED = 100
_NEARLY_ALL = 0.9  # of the rows


def refuse_if_no_log(columns: Columns) -> None:
    """Raise `InputError` for test cases, holidays or an empty progress sheet. The option `form` skips this check."""
    table = columns.table
    if column := results_column(columns):
        raise InputError(
            msg(
                "This is a table of test cases, with their results in “{column}”. Load it beside the defect log, as "
                "its test cases. If its rows are defects, say that it holds one row a defect.",
                column=column,
            )
        )
    if columns.named(Role.STATUS):
        return
    expected = [column for column in table.columns[:_COLUMNS_TRIED] if _EXPECTED.search(vocabulary.words(column))]
    if expected and not columns.named(Role.RESOLUTION, Role.CLOSED) and not is_about_defects(columns, expected):
        raise InputError(
            msg(
                "This is a list of test cases: it has “{column}” and no status. If its rows are defects, say that it "
                "holds one row a defect.",
                column=expected[0],
            )
        )
    if columns.named(Role.SEVERITY, Role.TYPE):
        return
    if any(_HOLIDAYS.search(vocabulary.words(name)) for name in (table.parts[0].sheet or "", *table.columns[:10])):
        raise InputError(msg("This is a list of holidays. Load the defect log, and give these as its days off."))
    amounts = [column for column in table.columns[:_COLUMNS_TRIED] if _PROGRESS.search(vocabulary.words(column))]
    if amounts and not columns.named(Role.ID, Role.TITLE) and not any(map(table.sample, amounts)):
        raise InputError(
            msg(
                "“{column}” is empty. Fill in the counts; if they are formulas, open the file and save it again.",
                column=amounts[0],
            )
        )


def results_column(columns: Columns) -> str | None:
    """Where the rows are test cases or their executions, the column of their results.

    A ledger of defects may have a column for the retest too, but it says that it is about defects.
    """
    table = columns.table
    tried = table.columns[:_COLUMNS_TRIED]
    results = [column for column in tried if holds_results(table, column)]
    if not results or is_about_defects(columns, results):
        return None
    is_the_status = any(column in columns.named(Role.STATUS) for column in results)
    about_tests = any(_ABOUT_TESTS.search(vocabulary.words(column)) for column in tried)
    return results[0] if is_the_status or about_tests else None


def is_about_defects(columns: Columns, results: list[str]) -> bool:
    table = columns.table
    # A sheet of cases may refer to a defect in some rows. A ledger names one in all.
    names = [column for column in columns.named(Role.ID, Role.TITLE) if vocabulary.names_defects(column)]
    names = [column for column in names if "issue" not in vocabulary.words(column)]
    dates = [column for column in columns.named(Role.FOUND) if _DISCOVERY.search(vocabulary.words(column))]
    nearly_all = _NEARLY_ALL * table.given(results[0]).sum()
    if any(table.given(column).sum() >= nearly_all for column in (*names, *dates)):
        return True
    names_cases = _names_cases(columns)
    has_life_cycle = any(
        known_status(value) and result_of(value) is None
        for column in columns.named(Role.STATUS)
        for value in table.sample(column)
    )
    if has_life_cycle and columns.named(Role.FOUND) and not names_cases:
        return True
    if names_cases and not has_life_cycle:
        return False
    # A severity or a resolution beside a status of its own is a defect's. A test case has at most a priority.
    has_status = any(column not in results for column in columns.named(Role.STATUS))
    severities = [column for column in columns.named(Role.SEVERITY) if not vocabulary.names_priority(column)]
    resolutions = [column for column in columns.named(Role.RESOLUTION) if column not in results]
    if has_status and (severities or resolutions):
        return True
    if any(table.given(column).sum() >= nearly_all for column in severities):
        return True
    return any(any(map(kinds.DEFECTS.has, table.sample(column))) for column in columns.named(Role.TYPE))


def _names_cases(columns: Columns) -> bool:
    """Whether a column's name or the rows' type says that they are tests."""
    table = columns.table
    types = {vocabulary.words(value) for column in columns.named(Role.TYPE) for value in table.sample(column)}
    if any(map(kinds.DEFECTS.has, types)):
        return False
    return bool(types & {"test", "test case"}) or any(
        _OF_CASES.search(vocabulary.words(name)) for name in table.columns
    )
