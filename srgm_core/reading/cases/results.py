"""The test results of all files together. A case counts once, and only a later pass of it clears a failure."""

from collections.abc import Collection, Iterator, Set
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from srgm_core.case_entries import Entries
from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading.cases import sameness
from srgm_core.reading.cases.executions import ResultSheet
from srgm_core.reading.formats.reports import Report
from srgm_core.reading.logs.missing import TEST, about_missing_tests, entries_for_tests, name_in
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess
from srgm_core.reading.meanings.record import Ground, Meaning
from srgm_core.reading.meanings.results import VERDICTS
from srgm_core.reading.options import ReadOptions, Sense
from srgm_core.reading.table import Mask
from srgm_core.reading.vocabulary import key_for

_MOST_QUOTED = 8
_DAY = 86_400  # seconds


@dataclass(frozen=True, eq=False)
class Results:
    sheets: tuple[ResultSheet, ...]
    options: ReadOptions
    """The log's, which hold the user's answers."""
    today: float
    """Results after this time do not count."""
    unused_tallies: tuple[str, ...] = ()
    """The files of daily tallies that came with the lists."""

    @cached_property
    def meanings(self) -> list[Meaning]:
        rows: dict[Meaning, int] = {}
        for meaning in (meaning for sheet in self.sheets for meaning in sheet.meanings):
            rows[replace(meaning, rows=0)] = rows.get(replace(meaning, rows=0), 0) + meaning.rows
        return [replace(meaning, rows=count) for meaning, count in rows.items()]

    @cached_property
    def _as_listed(self) -> pd.DataFrame:
        """A later file's rows come after an earlier one's."""
        return pd.concat(
            [sheet.executions.assign(file=place) for place, sheet in enumerate(self.sheets)], ignore_index=True
        )

    @cached_property
    def _namesakes(self) -> Mask:
        return sameness.apart_where_names_repeat(self._as_listed)

    @cached_property
    def _executions(self) -> pd.DataFrame:
        executions = sameness.apart(self._as_listed, self._namesakes, self._as_listed["source"].to_numpy())
        for merger in list(sameness.mergers(executions)):
            if merger.topic in self.options.also_count:
                executions = merger.undone(executions)
        return executions

    @cached_property
    def _mergers(self) -> dict[Guess, sameness.Merger]:
        guesses = {}
        for merger in sameness.mergers(self._executions):
            if merger.topic not in self.options.confirmed:
                confirmation = (Answer("confirmed", merger.topic.value),)
                rows = np.flatnonzero(merger.rows)
                names = self._names(rows)
                guess = Guess(merger.statement, Effect.SAME_CASE, rows, confirmation, merger.topic.correction, names)
                guesses[guess] = merger
        return guesses

    @cached_property
    def guesses(self) -> tuple[Guess, ...]:
        """The guesses that could hide a failure."""
        judged = self._as_listed[self._as_listed["result"].isin(VERDICTS) & ~(self._as_listed["time"] > self.today)]
        with_verdict = set(entries_for_tests(judged["name"], judged["suite"]))
        return (*self._unknown_words(), *self._mergers, *about_missing_tests(self.options, with_verdict))

    @cached_property
    def to_follow(self) -> tuple[str, ...]:
        """The option `open_before` for newer results: the failed tests, and those that have already gone missing."""
        failed = set(self.entries([guess for guess in self.guesses if not len(guess.rows)]).failed)
        failures = self._as_listed[self._as_listed["result"] == Sense.FAILED]
        entries = [*self.options.open_before, *entries_for_tests(failures["name"], failures["suite"])]
        return tuple(entry for entry in dict.fromkeys(entries) if entry.startswith(TEST) and name_in(entry) in failed)

    @cached_property
    def unfinished(self) -> list[tuple[str, str]]:
        """Each report and suite that broke off, and that no later report has run."""
        parts = [part for sheet in self.sheets for part in sheet.table.parts if isinstance(part, Report)]
        return [(part.name, suite) for part in parts if part.unfinished for suite in part.left_by(parts)]

    def days_before(self, day: date) -> float:
        """How much older than this day the newest dated result is. NaN if none has a date."""
        return float((pd.Timestamp(day).timestamp() - self._as_listed["second"].max()) / _DAY)

    def _unknown_words(self) -> Iterator[Guess]:
        if any(meaning.ground is Ground.GUESS for meaning in self.meanings):
            codes, meanings = pd.factorize(self._executions["meaning"])
            for code, meaning in enumerate(meanings):
                if meaning.ground is Ground.GUESS:
                    rows = np.flatnonzero(codes == code)
                    yield replace(Guess.about(meaning, Effect.NOT_FAILED, rows, Sense.FAILED), names=self._names(rows))

    def _names(self, rows: np.ndarray) -> tuple[str, ...]:
        """The cases that make a guess matter most: those that failed, or else those that have not passed."""
        executions = self._executions.iloc[rows]
        for telling in (executions["result"] == Sense.FAILED, executions["result"] != Sense.PASSED):
            if telling.any():
                return tuple(executions["name"][telling].unique())
        return ()

    def entries(self, wrong: Collection[Guess] = ()) -> Entries:
        """The cases run and passed over time. With `wrong`, as they would be if those guesses were wrong."""
        executions = self._executions.copy()
        for guess in (guess for guess in self.guesses if guess in wrong):
            if guess.effect is Effect.SAME_CASE:
                executions = self._mergers[guess].undone(executions)
            else:
                executions.loc[executions.index[guess.rows], "result"] = Sense.FAILED.value
        in_scope = _in_scope(_in_order(executions))
        counted = _verdicts(in_scope, self.today)
        is_passed = (counted["result"] == Sense.PASSED).astype(float)
        changes = pd.DataFrame(
            {
                "time": counted["time"].fillna(0),
                "run": (~counted["case"].duplicated()).astype(float),
                "passed": is_passed - is_passed.groupby(counted["case"]).shift(fill_value=0),
            }
        )
        gone = [name for guess in self.guesses if guess in wrong and not len(guess.rows) for name in guess.names]
        lost = pd.DataFrame({"time": np.zeros(len(gone)), "run": 1.0, "passed": 0.0})
        planned = pd.DataFrame({"time": in_scope.groupby("case")["planned"].min().dropna().to_numpy(), "planned": 1.0})
        by_time = pd.concat([changes, lost, planned]).groupby("time").sum(min_count=1)
        last = counted.drop_duplicates("case", keep="last")
        return Entries(
            times=by_time.index.to_numpy(float),
            run=by_time["run"].to_numpy(float),
            planned=None if planned.empty else by_time["planned"].fillna(0).to_numpy(float),
            passed=by_time["passed"].fillna(0).to_numpy(float),
            total=float(in_scope["case"].nunique() + len(gone)),
            notes=tuple(self._notes(executions["case"].nunique(), in_scope)),
            failed=(*_failed_names(in_scope, last["case"][last["result"] == Sense.FAILED]), *gone),
            skipped=in_scope["case"][in_scope["is_automated"] & ~in_scope["case"].isin(last["case"])].nunique(),
        )

    def run_by_component(self, keys: Set[str]) -> dict[str, int]:
        """The cases run on each of these components that the results name. The keys are those of `key_for`."""
        named = np.concatenate([_components(sheet, keys) for sheet in self.sheets])
        in_scope = _in_scope(_in_order(self._executions.assign(component=named)))
        run = _verdicts(in_scope, self.today).drop_duplicates("case")["component"].value_counts()
        return {key: int(run.get(key, 0)) for key in keys & set(named)}

    def _notes(self, listed: int, in_scope: pd.DataFrame) -> Iterator[Message]:
        has_verdict = in_scope["result"].isin(VERDICTS)
        if self.unused_tallies:
            yield msg("The daily tally in {names} is not used, since the cases are listed.", names=self.unused_tallies)
        if count := listed - in_scope["case"].nunique():
            yield msg_n(
                "{n} test case is not applicable, and is left out.",
                "{n} test cases are not applicable, and are left out.",
                count,
            )
        if unknown := [meaning.value[:40] for meaning in self.meanings if meaning.ground is Ground.GUESS]:
            yield msg(
                "These test results are not known words, so their cases count as not run: {values}. "
                "Say what they mean.",
                values=unknown[:_MOST_QUOTED],
            )
        if self._namesakes.any():
            yield msg(
                "{count} test results share their name with another in the same run, so each counts as a case of its "
                "own. For a retest to clear a failure, export the cases' ids.",
                count=int(self._namesakes.sum()),
            )
        if later := int((has_verdict & (in_scope["time"] > self.today)).sum()):
            yield msg_n(
                "{n} test result is dated after today, and does not count. To count it, move the end of observation.",
                "{n} test results are dated after today, and do not count. To count them, move the end of observation.",
                later,
            )
        if undated := int((has_verdict & in_scope["time"].isna()).sum()):
            yield msg_n(
                "{n} test result has no date. It counts as run, but shows no pace.",
                "{n} test results have no date. They count as run, but show no pace.",
                undated,
            )


def _components(sheet: ResultSheet, keys: Set[str]) -> np.ndarray:
    """Each execution's component: from the column that names most of them, or else from the name of its sheet."""
    table = sheet.table
    columns = [pd.Series(np.repeat([part.sheet or "" for part in table.parts], [part.rows for part in table.parts]))]
    for column in table.columns:
        if not keys.isdisjoint(map(key_for, table.sample(column))):
            columns.append(table.cells[column].replace("", np.nan).ffill().fillna(""))  # a merged cell reads as empty
    best = max((column.map(key_for) for column in columns), key=lambda column: column.isin(keys).sum())
    return best.to_numpy(object)[sheet.executions["row"].abs()]


def _in_order(executions: pd.DataFrame) -> pd.DataFrame:
    """Each case's results from first to last.

    An undated "not run" is a place in a plan, and comes first. An undated pass or failure is taken to be the latest.
    """
    has_verdict = executions["result"].isin(VERDICTS)
    latest = executions.groupby("case")["time"].transform("max")
    time = executions["time"].fillna(latest.where(has_verdict))
    day = executions["second"] // _DAY
    order = day.fillna(day.groupby(executions["case"]).transform("max").fillna(0).where(has_verdict, -1))
    second = executions["second"].where(executions["is_dated"], np.inf)
    ordered = executions.assign(time=time, order=order, second=second)
    return ordered.sort_values(["order", "round", "second", "run_number", "file", "row"])


def _in_scope(executions: pd.DataFrame) -> pd.DataFrame:
    """Without the cases that are marked as not applicable and have no other result."""
    is_marked = executions["result"] == Sense.NOT_APPLICABLE
    is_other = executions["result"].notna() & ~is_marked
    case_is_marked = is_marked.groupby(executions["case"]).transform("any")
    case_has_other = is_other.groupby(executions["case"]).transform("any")
    return executions.assign(result=executions["result"].mask(is_marked))[~case_is_marked | case_has_other]


def _verdicts(executions: pd.DataFrame, today: float) -> pd.DataFrame:
    """The passes and failures up to today, each as its whole case then stood: failed if any step is, passed if all are.

    A case that passed, and has been blocked or reset since, is not among them.
    """
    steps = executions.groupby("case")["step"].transform("nunique")
    so_far = executions[~(executions["time"] > today) & executions["result"].notna()]
    last_verdict = so_far["result"].where(so_far["result"].isin(VERDICTS)).groupby(so_far["step"]).ffill()
    standing = so_far["result"].mask(last_verdict == Sense.FAILED, Sense.FAILED.value)

    def steps_that_stand_as(result: Sense) -> pd.Series:
        has_it = (standing == result).astype(int)
        change = has_it - has_it.groupby(so_far["step"]).shift(fill_value=0)
        return change.groupby(so_far["case"]).cumsum()

    results = np.full(len(so_far), Sense.NOT_RUN.value, object)
    results[steps_that_stand_as(Sense.PASSED) == steps[so_far.index]] = Sense.PASSED.value
    results[steps_that_stand_as(Sense.FAILED) > 0] = Sense.FAILED.value
    so_far = so_far.assign(result=results)
    last = so_far.groupby("case")["result"].transform("last")
    return so_far[last.isin(VERDICTS) & so_far["result"].isin(VERDICTS)]


def _failed_names(executions: pd.DataFrame, failed_cases: pd.Series) -> list[str]:
    """Each case is named after the row on which it last failed."""
    failures = executions[(executions["result"] == Sense.FAILED) & executions["case"].isin(failed_cases)]
    return list(failures.drop_duplicates("case", keep="last").sort_index()["name"])
