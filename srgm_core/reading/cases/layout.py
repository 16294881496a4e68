"""The columns of a sheet that has a row for each test case, or for each execution of one."""

import re
from dataclasses import dataclass

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.not_defects import lists_cases
from srgm_core.reading.meanings.record import typed
from srgm_core.reading.meanings.results import VERDICTS, holds_results, is_verdict, result_of
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import Table

_COLUMNS_TRIED = 100
_RESULT = re.compile(r"\b(results?|status|outcome|verdict)\b|結果|判定|合否|ステータス|结果|결과|\bok ng\b")
_NOT_THE_RESULT = re.compile(
    r"\b(expected|steps?|defects?|bugs?|automat\w+|previous|review\w*|approv\w+)\b"
    r"|期待|想定|レビュー|承認|自動化|対象|要否|预期|步骤"
)
_ROUND = re.compile(
    r"\b(re ?tests?|re ?runs?|rounds?|runs?|builds?|cycles?|final|latest|last|created|tests?|execution|actual"
    r"|\d+(st|nd|rd|th))\b"
    r"|回目?|初|第|再|最終|テスト|試験|実施|実行|確認"
)
_DETAIL = re.compile(r"^(test )?steps?( (no|number|#))?$|\b(description|expected)\b|手順|期待|条件|操作|步骤|预期")
_EXECUTED = re.compile(
    r"\b(executed|execution|tested|run|finish(ed)?|completed?|last result)\b"
    r"|実施|実行|試験日|確認日|テスト日|执行|测试时间"
)
_NOT_EXECUTED = re.compile(r"\b(creat\w+|assigned|modified)\b|作成|登録|创建|修改")
_CASE_ID = re.compile(
    r"^(test ?)?case ?(id|key|no|number|#)?$|^test ?(key|no|number)$|^(issue ?)?key$|^tc ?(id|no)?$|^external id$"
    r"|(ケース|テスト|試験)(項目)? ?(id|番号|no)$|^用例 ?(编号|id)$"
)
_ROW_ID = re.compile(r"^(test |work item )?(id|no|#|number)$|^項番$|^(項目)? ?(id|番号|no)$|^编号$")
_TITLE = re.compile(
    r"\b(title|summary|name|test|section|suite|feature)$|項目|内容|観点|機能|画面|概要|件名|ケース|标题|名称|模块"
)
_NOT_A_TITLE = re.compile(r"\b(cycle|run|plan|execution|tester|user|assignee|build)\b|者")
_CONFIGURATION = re.compile(r"\b(config\w*|platform|environments?|browser|os|device)\b|環境|ブラウザ|端末")
_RUN = re.compile(r"\b(runs?|cycle|build|plan|execution|round)\b|サイクル|ビルド|回")
# These change from one execution to the next, and say nothing about where it ran.
_NOT_A_RUN = re.compile(
    r"\b(by|tester|assign\w*|user|comments?|notes?|remarks?|defects?|bugs?|issues?|links?|duration|elapsed|time|steps?"
    r"|attempts?|status|state|results?|message|error)\b|\bid$|者|担当|備考|コメント|障害|不具合|バグ|時間|人|备注"
)
_MOST_RUNS = 12  # values in a column whose name does not say that it holds runs
_VALUES_TRIED = 200


@dataclass(frozen=True)
class Round:
    """One column of results, with the column that dates them."""

    result: str
    date: str | None


@dataclass(frozen=True)
class CaseLayout:
    rounds: list[Round]
    rounds_are_cases: bool
    """Whether each column is a case of its own, such as one for each browser, rather than a retest of the same case."""
    case_id: str | None
    """The column of ids that are unique over the whole sheet."""
    row_id: str | None
    """The column of ids that may start again in each section."""
    titles: list[str]
    details: list[str]
    """The columns that tell the steps of one case apart."""
    configurations: list[str]
    runs: list[str]
    """The columns that may tell runs apart, whether those followed each other or ran side by side."""
    planned: str | None


def case_layout(table: Table, options: ReadOptions, *, is_of_cases: bool = False) -> CaseLayout | None:
    """None if no column holds results. With `is_of_cases`, the user has said that the table lists test cases."""
    names = {column: vocabulary.words(vocabulary.bare_name(column)) for column in table.columns[:_COLUMNS_TRIED]}
    results = _result_columns(table, names, options, is_of_cases)
    if not results:
        return None
    dated = [column for column in names if column not in results and _holds_dates(table, column, names[column])]
    planned = [column for column in dated if _is_planned(column, names[column])]
    dates = _execution_dates([column for column in dated if column not in planned], names)
    others = {
        column: name for column, name in names.items() if column not in (*results, *dated) and table.sample(column)
    }

    def matching(pattern: re.Pattern[str]) -> list[str]:
        return [column for column, name in others.items() if pattern.search(name)]

    # "Case ID" is better than "Case", which is often a title, and than "Key", which may be the execution's.
    case_ids = sorted(
        matching(_CASE_ID),
        key=lambda column: ("test" not in names[column] and "key" in names[column], names[column].endswith("case")),
    )
    titles = [column for column in matching(_TITLE) if not _NOT_A_TITLE.search(names[column])]
    row_ids = matching(_ROW_ID)
    taken = {*case_ids, *row_ids, *titles, *matching(_DETAIL), *matching(_CONFIGURATION)}
    return CaseLayout(
        rounds=_rounds(table, results, dates),
        rounds_are_cases=len({_subject(names.get(column, "")) for column in results}) > 1
        or len(_subjects_above(table, results)) > 1,
        case_id=next(iter(case_ids), None),
        row_id=next(iter(row_ids), None),
        titles=titles,
        details=matching(_DETAIL),
        configurations=matching(_CONFIGURATION),
        runs=[column for column in others if column not in taken and _may_hold_runs(table, column, names[column])],
        planned=next(iter(planned), None),
    )


def _result_columns(table: Table, names: dict[str, str], options: ReadOptions, is_of_cases: bool) -> list[str]:
    if chosen := options.column_for(Role.RESULT):
        return [table.column_named(chosen)]
    possible = [column for column, name in names.items() if not _NOT_THE_RESULT.search(name)]
    named = [column for column in possible if _RESULT.search(names[column]) and not _is_free_text(table, column)]
    if with_words := [
        column for column in named if _has_verdict(table, column, options) or _is_untouched(table, column)
    ]:
        return with_words
    if by_values := [column for column in possible if holds_results(table, column)]:
        # An untouched column beside them is a browser that nobody has tried yet, or the like.
        return [column for column in possible if column in by_values or _is_untouched(table, column)]
    if not (is_of_cases or lists_cases(Columns(table, ReadOptions()))):
        return []
    # The results are in words of the team's own, or there are none yet. A status may be that of the case's text.
    return [column for column in named if vocabulary.meaning(column) != Role.STATUS] or named


def _is_free_text(table: Table, column: str) -> bool:
    cells = table.sample(column)
    return len(set(cells)) > max(len(cells) / 2, 12)


def _has_verdict(table: Table, column: str, options: ReadOptions) -> bool:
    """Under a name such as "Result", a team's own words may be the majority."""
    taught = {typed(value) for sense in VERDICTS for value in options.meanings.get(sense, ())}
    return any(is_verdict(cell) or typed(cell) in taught for cell in table.distinct(column)[1][:_VALUES_TRIED])


def _is_planned(column: str, name: str) -> bool:
    return vocabulary.meaning(column) == "planned" and (vocabulary.says_planned(column) or not _EXECUTED.search(name))


def _may_hold_runs(table: Table, column: str, name: str) -> bool:
    return not _NOT_A_RUN.search(name) and bool(_RUN.search(name) or len(set(table.sample(column))) <= _MOST_RUNS)


def _is_untouched(table: Table, column: str) -> bool:
    """A status that is "To Do" in every row is more likely a tracker's."""
    return set(map(result_of, table.sample(column))) == {Sense.NOT_RUN} and vocabulary.meaning(column) != Role.STATUS


def _subject(name: str) -> str:
    """What a column of results is about, such as a browser. It is empty for a name such as "Retest result 2"."""
    rest = _ROUND.sub("", _RESULT.sub("", name)).replace(" ", "")
    return "" if re.fullmatch(r"(b|rc)?\d*", rest) else rest


def _subjects_above(table: Table, results: list[str]) -> set[str]:
    """What the last row above the header calls the results. A merged heading may start a column to the left."""
    headings = [row for row in table.cells[table.titles].to_numpy().tolist() if any(row)]
    places = map(table.columns.index, results) if headings else ()
    above = (headings[-1][place] or headings[-1][max(place - 1, 0)] for place in places)
    return {_subject(vocabulary.words(text)) for text in above if re.search(r"[^\W\d_年月日]", text)} - {""}


def _holds_dates(table: Table, column: str, name: str) -> bool:
    named_as_date = bool(re.search(r"\b(date|on|at)\b|日|时间", name))
    return holds_dates(table, column, named=named_as_date)


def _execution_dates(dated: list[str], names: dict[str, str]) -> list[str]:
    """The day on which a case was written says nothing about when it was run."""
    possible = [column for column in dated if not _NOT_EXECUTED.search(names[column])]
    named = [column for column in possible if _EXECUTED.search(names[column])]
    not_updated = [column for column in possible if vocabulary.meaning(column) != "updated"]
    return named or not_updated or possible


def _rounds(table: Table, results: list[str], dates: list[str]) -> list[Round]:
    if len(dates) == len(results):
        return [Round(result, date) for result, date in zip(results, dates, strict=True)]
    if len(results) == 1:
        return [Round(results[0], max(dates, key=lambda column: table.given(column).sum(), default=None))]
    place = table.columns.index
    nearest = [min(dates, key=lambda date: abs(place(date) - place(result)), default=None) for result in results]
    return [Round(result, date) for result, date in zip(results, nearest, strict=True)]
