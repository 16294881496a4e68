"""What an earlier export had and this one lacks: open severe defects, failed tests, rows, known issues as accepted."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from difflib import SequenceMatcher

import numpy as np

from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess, Topic
from srgm_core.reading.meanings.record import typed
from srgm_core.reading.options import ReadOptions, Role

LONGEST_NAME = 200
TEST = "test "  # what a failed test's entry in the option `open_before` has in place of a date
_SAME_TITLE = 0.7  # the least similarity of a title that was only reworded
_FALLS = (("blocker", "critical"), ("immediate", "urgent"), ("p0", "p1"))  # any other change of severity may be a rise


def entry_for(found: date, name: str) -> str:
    """A defect as the option `open_before` lists it. The date tells it from another that has taken over its number."""
    return f"{found} {name}".strip()


def name_in(entry: str) -> str:
    if entry.startswith(TEST):
        entry = entry.partition("\t")[0]
    return entry.partition(" ")[2] or entry


def entries_for_tests(names: Iterable[str], suites: Iterable[str]) -> list[str]:
    """Tests as the option `open_before` lists them. The suite, after a tab, tells a test from its namesakes."""
    return [f"{TEST}{name}\t{suite}".strip() for name, suite in zip(names, suites, strict=True)]


def about_missing(marks: Marks, days: Days) -> Iterator[Guess]:
    """The severe defects that are gone, and other rows. Those are counted up to the earlier export's last day."""
    options = marks.options
    followed = [entry for entry in options.open_before if not entry.startswith(TEST)]
    present = _entries_in(marks, days) if followed else set()
    missing = {entry: name_in(entry) for entry in followed if entry not in present}
    if answers := _unanswered(Topic.MISSING, missing, options):
        statement = msg_n(
            "the open severe defect that is missing from this export needs no fix",
            "the {n} open severe defects that are missing from this export need no fix",
            len(answers),
        )
        yield _guess(statement, Effect.GONE, answers)
    last_day = np.datetime64(options.last_before or date.max)
    gained_on_last_day = int((days == last_day).sum()) - options.last_rows_before  # they must not hide lost rows
    lost = options.rows_before - int((days <= last_day).sum()) + max(gained_on_last_day, 0)
    answers = _unanswered(Topic.LOST_ROWS, {"": f"{options.last_before}/{lost}"}, options)
    if lost > len(missing) and answers:
        statement = msg("this export is whole, although it lacks {count} of an earlier one's rows", count=lost)
        yield _guess(statement, Effect.UNCHECKED, answers)


def about_missing_tests(options: ReadOptions, with_verdict: set[str]) -> Iterator[Guess]:
    """The tests that had failed, and whose entries are not among those with a verdict in the newest results."""
    failed = [entry for entry in options.open_before if entry.startswith(TEST)]
    missing = {name_in(entry): name_in(entry) for entry in failed if entry not in with_verdict}
    if answers := _unanswered(Topic.MISSING, missing, options):
        statement = msg("the failed tests that are missing from these results need no fix")
        yield _guess(statement, Effect.NOT_FAILED, answers)


def about_known_issues(issues: Mapping[str, tuple[str, ...]], options: ReadOptions) -> Iterator[Guess]:
    """Those that are no longer as in `accepted_before`. An answer covers only the state that it was given in."""
    changed = {}
    for key, (severity, found, title) in issues.items():
        old_severity, old_found, old_title, *_ = (*options.accepted_before.get(key, issues[key]), "", "", "")
        is_no_worse = severity == old_severity or (old_severity.casefold(), severity.casefold()) in _FALLS
        if not is_no_worse or found != old_found or SequenceMatcher(None, title, old_title).ratio() < _SAME_TITLE:
            changed[key] = f"{key} {severity} {found} {title}"
    if answers := _unanswered(Topic.CHANGED_ISSUE, changed, options):
        statement = msg("a known issue may still ship, although its severity, title or date has changed")
        yield _guess(statement, Effect.UNCHECKED, answers)


def _unanswered(topic: Topic, scopes: Mapping[str, str], options: ReadOptions) -> dict[str, str]:
    """Each name's entry for the option `confirmed`, unless that has it already, or has the whole topic."""
    answers = {name: f"{topic}:{typed(scope)}" for name, scope in scopes.items()}
    return {name: answer for name, answer in answers.items() if {topic, answer}.isdisjoint(options.confirmed)}


def _guess(statement: Message, effect: Effect, answers: Mapping[str, str]) -> Guess:
    confirmation = tuple(Answer("confirmed", answer) for answer in dict.fromkeys(answers.values()))
    return Guess(statement, effect, np.zeros(0, np.int64), confirmation, names=tuple(filter(None, answers)))


def _entries_in(marks: Marks, days: Days) -> set[str]:
    """The entries that the table's rows answer to. One that cannot say what is open and severe has none."""
    if marks.is_open is None or marks.is_severe is None:
        return set()
    wanted_days = {entry.partition(" ")[0] for entry in marks.options.open_before}
    rows = np.flatnonzero(np.isin(days.astype(str), list(wanted_days)))
    found = days[rows].tolist()
    entries = {entry_for(day, "") for day, severe in zip(found, marks.is_severe[rows], strict=True) if severe}
    for role in (Role.ID, Role.TITLE):
        if column := marks.layout.columns.get(role):
            names = marks.table.cells[column].iloc[rows].str.slice(0, LONGEST_NAME)
            entries |= {entry_for(day, name) for day, name in zip(found, names, strict=True) if name}
    return entries
