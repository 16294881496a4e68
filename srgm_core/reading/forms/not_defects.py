"""Tables that have a date in each row, and still are no list of defects."""

import re

from srgm_core.messages import InputError, Message, msg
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
_OWN_TO_A_CASE = re.compile(
    r"^(test ?cases?|(test ?)?case (id|key|no)|test key)\b|^(テスト|試験)(項目|ケース|番号)|^用例(编号|标题|名称)"
)
_RESULT = re.compile(r"\b(results?|outcome|verdict)\b|結果|判定|合否|结果|결과")
_DISCOVERY = re.compile(r"\b(found|detect\w*|discover\w*|reported|raised)\b|発見|検出|摘出|発生|起票|報告|发现|提交")
_EXPECTED = re.compile(r"\bexpected (results?|outcome)\b|期待(結果|値|する)|预期结果")
_HOLIDAYS = re.compile(r"\b(holidays?|feiertage?|jours? feries?|days? off)\b|祝日|祝祭日|休日|休業日|节假日|공휴일")
_PROGRESS = re.compile(r"\bactuals?\b|実績|实际")
_COLUMNS_TRIED = 100
_NEARLY_ALL = 0.9  # of the rows


def refuse_if_no_log(columns: Columns) -> None:
    """Raise `InputError` for test cases, holidays or an empty progress sheet. The option `form` skips this check."""
    for rule in (
        _test_results,
        _cases_with_expectations,
        _cases_without_results,
        _list_of_holidays,
        _empty_progress_sheet,
    ):
        if refusal := rule(columns):
            raise InputError(refusal)


def _test_results(columns: Columns) -> Message | None:
    if (column := results_column(columns)) is None:
        return None
    return msg(
        "This is a table of test cases, with their results in “{column}”. Load it beside the defect log, as "
        "its test cases. If its rows are defects, say that it holds one row a defect.",
        column=column,
    )


def _cases_with_expectations(columns: Columns) -> Message | None:
    expected = _named_like(columns, _EXPECTED)
    if not expected or columns.named(Role.STATUS, Role.RESOLUTION, Role.CLOSED) or is_about_defects(columns, expected):
        return None
    return msg(
        "This is a list of test cases: it has “{column}” and no status. If its rows are defects, say that it "
        "holds one row a defect.",
        column=expected[0],
    )


def _cases_without_results(columns: Columns) -> Message | None:
    if not lists_cases(columns):
        return None
    return msg(
        "This is a list of test cases, and no defect log. Load it beside the defect log, as its test cases. If its "
        "rows are defects, say that it holds one row a defect."
    )


def lists_cases(columns: Columns) -> bool:
    """Whether its columns' names alone show that its rows are test cases, though it may have no result yet."""
    own = _named_like(columns, _OWN_TO_A_CASE)
    if not own or not _named_like(columns, _RESULT) or _has_life_cycle(columns):
        return False
    severities = [column for column in columns.named(Role.SEVERITY) if not vocabulary.names_priority(column)]
    has_defects_fields = severities or columns.dated(Role.CLOSED) or _has_a_defects_type(columns)
    return not has_defects_fields and not _names_a_defect_in_each_row(columns, own)


def _list_of_holidays(columns: Columns) -> Message | None:
    names = (columns.table.parts[0].sheet or "", *columns.table.columns[:10])
    if _has_a_logs_words(columns) or not any(_HOLIDAYS.search(vocabulary.words(name)) for name in names):
        return None
    return msg("This is a list of holidays. Load the defect log, and give these as its days off.")


def _empty_progress_sheet(columns: Columns) -> Message | None:
    amounts = _named_like(columns, _PROGRESS)
    if not amounts or _has_a_logs_words(columns) or columns.named(Role.ID, Role.TITLE):
        return None
    if any(map(columns.table.sample, amounts)):
        return None
    return msg(
        "“{column}” is empty. Fill in the counts; if they are formulas, open the file and save it again.",
        column=amounts[0],
    )


def _has_a_logs_words(columns: Columns) -> bool:
    return bool(columns.named(Role.STATUS, Role.SEVERITY, Role.TYPE))


def _named_like(columns: Columns, pattern: re.Pattern[str]) -> list[str]:
    return [column for column in columns.table.columns[:_COLUMNS_TRIED] if pattern.search(vocabulary.words(column))]


def results_column(columns: Columns) -> str | None:
    """Where the rows are test cases or their executions, the column of their results.

    A ledger of defects may have a column for the retest too, but it says that it is about defects.
    """
    table = columns.table
    tried = table.columns[:_COLUMNS_TRIED]
    statuses = [column for column in tried if column in columns.named(Role.STATUS)]
    status_is_a_result = any(holds_results(table, column) for column in statuses)
    if not status_is_a_result and not _named_like(columns, _ABOUT_TESTS):
        return None
    results = [column for column in tried if holds_results(table, column)]
    return results[0] if results and not is_about_defects(columns, results) else None


def is_about_defects(columns: Columns, results: list[str]) -> bool:
    """Whether a table with these columns of results is a ledger of defects all the same."""
    if _names_a_defect_in_each_row(columns, results):
        return True
    names_cases = _names_cases(columns)
    has_life_cycle = _has_life_cycle(columns)
    if has_life_cycle and columns.named(Role.FOUND) and not names_cases:
        return True
    if names_cases and not has_life_cycle:
        return False
    return _has_a_defects_fields(columns, results) or _has_a_defects_type(columns)


def _names_a_defect_in_each_row(columns: Columns, results: list[str]) -> bool:
    """A sheet of cases may refer to a defect in some rows. A ledger names one, or its discovery, in all."""
    names = [column for column in columns.named(Role.ID, Role.TITLE) if vocabulary.names_defects(column)]
    names = [column for column in names if "issue" not in vocabulary.words(column)]
    dates = [column for column in columns.named(Role.FOUND) if _DISCOVERY.search(vocabulary.words(column))]
    return _is_filled_throughout(columns, [*names, *dates], results)


def _has_life_cycle(columns: Columns) -> bool:
    values = (value for column in columns.named(Role.STATUS) for value in columns.table.sample(column))
    return any(known_status(value) and result_of(value) is None for value in values)


def _has_a_defects_fields(columns: Columns, results: list[str]) -> bool:
    """A severity or a resolution beside a status of its own is a defect's. A test case has at most a priority."""
    has_status = any(column not in results for column in columns.named(Role.STATUS))
    severities = [column for column in columns.named(Role.SEVERITY) if not vocabulary.names_priority(column)]
    resolutions = [column for column in columns.named(Role.RESOLUTION) if column not in results]
    return bool(has_status and (severities or resolutions)) or _is_filled_throughout(columns, severities, results)


def _has_a_defects_type(columns: Columns) -> bool:
    return any(any(map(kinds.DEFECTS.has, columns.table.sample(column))) for column in columns.named(Role.TYPE))


def _is_filled_throughout(columns: Columns, any_of: list[str], results: list[str]) -> bool:
    nearly_all = _NEARLY_ALL * columns.table.given(results[0]).sum()
    return any(columns.table.given(column).sum() >= nearly_all for column in any_of)


def _names_cases(columns: Columns) -> bool:
    """Whether a column's name or the rows' type says that they are tests."""
    table = columns.table
    types = {vocabulary.words(value) for column in columns.named(Role.TYPE) for value in table.sample(column)}
    if any(map(kinds.DEFECTS.has, types)):
        return False
    return bool(types & {"test", "test case"}) or any(
        _OF_CASES.search(vocabulary.words(name)) for name in table.columns
    )
