"""Tables that have a date in each row, and still are no list of defects."""

import re

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.meanings import kinds
from srgm_core.reading.meanings.results import holds_results
from srgm_core.reading.options import Role

_ABOUT_TESTS = re.compile(
    r"\b(test ?cases?|cases?|tests?|tested|tester|executed|executions?|runs?|expected|outcome|steps?)\b"
    r"|テスト|試験|実施|期待|確認(内容|項目|日)|手順|用例|执行|测试"
)
_DISCOVERY = re.compile(r"\b(found|detect\w*|discover\w*|reported|raised)\b|発見|検出|摘出|発生|起票|報告|发现|提交")
_EXPECTED = re.compile(r"\bexpected (results?|outcome)\b|期待(結果|値|する)|预期结果")
_HOLIDAYS = re.compile(r"\b(holidays?|feiertage?|jours? feries?|days? off)\b|祝日|祝祭日|休日|休業日|节假日|공휴일")
_PROGRESS = re.compile(r"\bactuals?\b|実績|实际")
_COLUMNS_TRIED = 100


def refuse_if_no_log(found: Columns) -> None:
    """Raises `InputError`. Giving the option `form` overrules this."""
    table = found.table
    if column := results_column(found):
        raise InputError(
            msg(
                "This is a table of test cases, with their results in “{column}”. Load it beside the defect log, as "
                "its test cases. If its rows are defects, say that it holds one row a defect.",
                column=column,
            )
        )
    if found.named(Role.STATUS):
        return
    expected = [column for column in table.columns[:_COLUMNS_TRIED] if _EXPECTED.search(vocabulary.words(column))]
    if expected and not found.named(Role.RESOLUTION, Role.CLOSED) and not is_about_defects(found, expected):
        raise InputError(
            msg(
                "This is a list of test cases: it has “{column}” and no status. If its rows are defects, say that it "
                "holds one row a defect.",
                column=expected[0],
            )
        )
    if found.named(Role.SEVERITY, Role.TYPE):
        return
    if any(_HOLIDAYS.search(vocabulary.words(name)) for name in (table.parts[0].sheet or "", *table.columns[:10])):
        raise InputError(msg("This is a list of holidays. Load the defect log, and give these as its days off."))
    amounts = [column for column in table.columns[:_COLUMNS_TRIED] if _PROGRESS.search(vocabulary.words(column))]
    if amounts and not found.named(Role.ID, Role.TITLE) and not any(map(table.sample, amounts)):
        raise InputError(
            msg(
                "“{column}” is empty. Fill in the counts; if they are formulas, open the file and save it again.",
                column=amounts[0],
            )
        )


def results_column(found: Columns) -> str | None:
    """Where the rows are test cases or their executions, the column of their results.

    A ledger of defects may have a column for the retest too, but it says that it is about defects.
    """
    table = found.table
    columns = table.columns[:_COLUMNS_TRIED]
    results = [column for column in columns if holds_results(table, column)]
    if not results or is_about_defects(found, results):
        return None
    is_the_status = any(column in found.named(Role.STATUS) for column in results)
    about_tests = any(_ABOUT_TESTS.search(vocabulary.words(column)) for column in columns)
    return results[0] if is_the_status or about_tests else None


def is_about_defects(found: Columns, results: list[str]) -> bool:
    table = found.table
    # A sheet of cases may refer to a defect in some rows. A ledger names one in all.
    names = [column for column in found.named(Role.ID, Role.TITLE) if vocabulary.names_defects(column)]
    names = [column for column in names if "issue" not in vocabulary.words(column)]
    dates = [column for column in found.named(Role.FOUND) if _DISCOVERY.search(vocabulary.words(column))]
    rows = table.given(results[0]).sum()
    if any(table.given(column).sum() >= 0.9 * rows for column in (*names, *dates)):
        return True
    # A severity or a resolution beside a status of its own is a defect's. A test case has at most a priority.
    has_status = any(column not in results for column in found.named(Role.STATUS))
    severities = [column for column in found.named(Role.SEVERITY) if not vocabulary.names_priority(column)]
    resolutions = [column for column in found.named(Role.RESOLUTION) if column not in results]
    if (has_status and (severities or resolutions)) or any(table.given(c).sum() >= 0.9 * rows for c in severities):
        return True
    return any(any(map(kinds.DEFECTS.has, table.sample(column))) for column in found.named(Role.TYPE))
