"""Which rows of test results are of the same case, and where that is only a guess.

It matters because only a later pass of the same case clears a failure.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

import numpy as np
import pandas as pd

from srgm_core.messages import Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cases.layout import CaseLayout
from srgm_core.reading.formats.reports import is_report
from srgm_core.reading.meanings.guesses import Topic
from srgm_core.reading.meanings.results import VERDICTS
from srgm_core.reading.options import Sense
from srgm_core.reading.table import Mask, Table

_COUNTER = r"\b(cycle|build|rc|round|run|sprint|iteration|pass|attempt|beta|alpha)|サイクル|ビルド|回目?"
# What numbers a run among those before and after it: "Cycle 2", "RC1", "2回目", "retest" or a date.
_NUMBERING = re.compile(
    rf"(?:{_COUNTER}) ?#?\d[\d ]*|第? ?\d+ ?(?:回目?|次|周目|巡目)|\bre ?(?:test|run)\b ?\d*|再(?:テスト|試験|実施)"
    r"|\b20\d\d ?\d\d ?\d\d\b"
)
_BARE_NUMBER = re.compile(r"[a-z#]?\d[\d ]*")


def identities(table: Table, layout: CaseLayout, *, is_one_of_several: bool) -> pd.DataFrame:
    """For each row: its `case` and `step` as keys, its `name` and `suite`, and the kind and number of its run."""
    cells = _with_continuations(table, layout)
    sheets = np.repeat([part.sheet or "" for part in table.parts], [part.rows for part in table.parts])
    ids = [column for column in (layout.case_id or layout.row_id,) if column]
    if layout.case_id:  # each sheet or file may number its own cases
        key = cells[[*ids, *layout.configurations, *(layout.titles if is_one_of_several else [])]]
    else:  # a section's name often stands only in its first row
        titles = cells[layout.titles].replace("", np.nan).ffill().fillna("")
        key = pd.concat([cells[[*ids, *layout.configurations, *layout.details]], titles], axis=1).assign(sheet=sheets)
    naming = ids or layout.titles[-1:]
    is_named = (cells[naming] != "").any(axis=1).to_numpy()
    row = key_of(np.arange(len(table)), np.full(len(table), id(table)))
    case = np.where(is_named, key_of(*(key.iloc[:, place] for place in range(key.shape[1]))), row)
    runs = [_runs_in(column, *table.distinct(column)) for column in layout.runs]
    runs.append(_runs_in("", *_parts_of(table)))
    name_parts = cells[[*ids, *layout.titles[-2:], *layout.configurations]].to_numpy().tolist()
    return pd.DataFrame(
        {
            "source": row,
            "case": case,
            "step": key_of(case, *(cells[column] for column in (*layout.titles, *layout.details))),
            "name": [
                " ".join(filter(None, parts)) or f"#{number}"
                for parts, number in zip(name_parts, table.row_numbers, strict=True)
            ],
            "suite": cells["Suite"].to_numpy() if is_report(table) else "",
            "by_name": is_named & (not ids),
            # A report has told its namesakes apart already, so what repeats is a retry, or from another report.
            "run_kind": row if is_report(table) else key_of(*(kinds for kinds, _numbers in runs)),
            "run_number": sum(numbers for _kinds, numbers in runs),
        }
    )


def key_of(*columns: object) -> np.ndarray:
    """The same number for rows that are the same in all these columns, in whichever file they stand."""
    frame = pd.DataFrame({place: np.asarray(column) for place, column in enumerate(columns)})
    return pd.util.hash_pandas_object(frame, index=False).to_numpy()


def _with_continuations(table: Table, layout: CaseLayout) -> pd.DataFrame:
    """TestRail lists a test's earlier results below it, on dated rows with neither id nor title."""
    own = list(dict.fromkeys(filter(None, [layout.case_id, layout.row_id, *layout.titles, *layout.details])))
    cells = table.cells[list(dict.fromkeys([*own, *layout.configurations]))]
    cells = cells.replace("[\\s\u00a0\u3000]+", " ", regex=True)
    dates = layout.rounds[0].date
    if layout.case_id and dates:
        continues = (cells[own] == "").all(axis=1).to_numpy() & table.given(dates)
        above = np.maximum.accumulate(np.where(continues, 0, np.arange(len(table))))
        cells[own] = cells[own].to_numpy()[above]
    return cells


def _parts_of(table: Table) -> tuple[np.ndarray, list[str]]:
    """Each file and sheet is a run too."""
    codes = np.repeat(np.arange(len(table.parts)), [part.rows for part in table.parts])
    return codes, [f"{PurePath(part.name).stem} {part.sheet or ''}" for part in table.parts]


def _runs_in(column: str, codes: np.ndarray, values: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Each row's run without its numbering, and that number. Runs that are alike but for it are retests."""
    column_is_a_counter = bool(re.search(_COUNTER, vocabulary.words(column)))
    kinds = []
    numbers = []
    for text in map(vocabulary.words, values):
        is_bare = column_is_a_counter and _BARE_NUMBER.fullmatch(text)
        numbering = [text] if is_bare else [match[0] for match in _NUMBERING.finditer(text)]
        kinds.append("" if is_bare else " ".join(_NUMBERING.sub(" ", text).split()))
        digits = re.findall(r"\d{1,9}", " ".join(numbering))
        numbers.append(int(digits[-1]) if digits else len(numbering))
    return np.array(kinds, object)[codes], np.array(numbers)[codes]


def apart_where_names_repeat(executions: pd.DataFrame) -> Mask:
    """The rows of names that come twice in one run on one day. Such a name is no case's own."""
    repeats = executions.duplicated(["case", "run_kind", "run_number", "round", "time"], keep=False)
    return (repeats & executions["by_name"]).groupby(executions["case"]).transform("any").to_numpy(bool)


@dataclass(frozen=True, eq=False)
class Merger:
    """Rows that are taken to be of one case on a guess."""

    topic: Topic
    statement: Message
    rows: Mask
    group: np.ndarray
    """If the guess is wrong, each of these groups is a case of its own."""

    def undone(self, executions: pd.DataFrame) -> pd.DataFrame:
        return apart(executions, self.rows, self.group)


def apart(executions: pd.DataFrame, rows: Mask, group: np.ndarray) -> pd.DataFrame:
    """With a case for each group among these rows."""
    keys = {name: np.where(rows, key_of(executions[name], group), executions[name]) for name in ("case", "step")}
    return executions.assign(**keys)


def mergers(executions: pd.DataFrame) -> Iterator[Merger]:
    """The guesses that could hide a failure, or a case that is still to be run."""
    by_name = executions["by_name"].to_numpy(bool)
    source = executions["source"].to_numpy()

    def in_its_case(column: pd.Series, how: Literal["nunique", "any"]) -> np.ndarray:
        return column.groupby(executions["case"]).transform(how).to_numpy()

    has_rows = in_its_case(executions["source"], "nunique") > 1
    has_kinds_of_run = in_its_case(executions["run_kind"], "nunique") > 1
    has_one_run = in_its_case(executions["run_number"], "nunique") == 1
    is_undated = executions["result"].isin(VERDICTS) & ~executions["is_dated"]
    is_unordered = in_its_case(is_undated, "any") & in_its_case(executions["result"] == Sense.FAILED, "any")
    is_repeated = executions["source"].groupby(executions["step"]).transform("nunique").to_numpy() > 1
    candidates = [
        Merger(Topic.SAME_NAME, msg("test results with the same name are of one case"), by_name & has_rows, source),
        Merger(
            Topic.SAME_ID,
            msg("the runs in the test results are retests, and did not run side by side"),
            ~by_name & has_kinds_of_run,
            executions["run_kind"].to_numpy(),
        ),
        Merger(
            Topic.LATER_ROW,
            msg("of a case's results without a date, the one further down is the later"),
            ~by_name & ~has_kinds_of_run & has_one_run & is_unordered & is_repeated,
            source,
        ),
    ]
    not_passed = (executions["result"] != Sense.PASSED).to_numpy()
    return (merger for merger in candidates if (merger.rows & not_passed).any())
