"""How a log's values were taken, and the guesses that a "ready" depends on."""

import re
import shlex
from collections.abc import Iterable, Sequence

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, results_of
from srgm_app.results.tables import Column, Table
from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading.logs.missing import name_in
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess
from srgm_core.reading.meanings.kinds import defect_label
from srgm_core.reading.meanings.record import Ground, Meaning, typed
from srgm_core.reading.options import SENSES, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import row_names

MOST_LISTED = 30
"""The most values of one role that are listed at once."""

_ROWS_NAMED = 3
CONDITIONS_NAMED = 4


def meanings_of(project: Project) -> list[Meaning]:
    """Those of the log, and then those of the test results."""
    results = results_of(project)
    return [*project.reading.meanings, *(results.meanings if results else ())]


def guesses_of(project: Project) -> list[Guess]:
    results = results_of(project)
    about_issues = candidate_of(project).open_defects.guesses if project.reading.options.accepted_before else ()
    return [*project.reading.guesses, *about_issues, *(results.guesses if results else ())]


def of_role(project: Project, role: Role) -> list[Meaning]:
    """The guesses first, and then the commonest."""
    own = [meaning for meaning in meanings_of(project) if meaning.role is role]
    return sorted(own, key=lambda meaning: meaning.ground is not Ground.GUESS)


def guessed(project: Project) -> list[Meaning]:
    return [meaning for meaning in meanings_of(project) if meaning.ground is Ground.GUESS]


def other_guesses(project: Project) -> list[Guess]:
    """The guesses that are not about one value."""
    others = [guess for guess in guesses_of(project) if guess.meaning is None]
    return list({str(guess.statement): guess for guess in others}.values())


def all_confirmations(project: Project) -> list[Answer]:
    values = [Answer("meanings", meaning.value, meaning.sense) for meaning in guessed(project)]
    return [*values, *confirmations(guesses_of(project))]


def confirmations(guesses: Iterable[Guess]) -> list[Answer]:
    return list(dict.fromkeys(answer for guess in guesses for answer in guess.confirmation))


def shown_value(meaning: Meaning) -> object:
    return meaning.value[:60] or msg("(empty)")


def table(project: Project) -> Table | None:
    rows: list[tuple[object, ...]] = []
    for role in SENSES:
        listed = of_role(project, role)
        for meaning in listed[:MOST_LISTED]:
            rows.append(
                (meaning.column, shown_value(meaning), meaning.rows, meaning.sense.phrase, meaning.ground.phrase)
            )
        if rest := listed[MOST_LISTED:]:
            rows.append(
                (rest[0].column, msg("and {more} more", more=len(rest)), sum(other.rows for other in rest), None, None)
            )
    columns = [
        Column(msg("Column")),
        Column(msg("Value")),
        Column(msg("Rows"), 0),
        Column(msg("Taken as")),
        Column(msg("Why")),
    ]
    return Table(msg("Meanings"), columns, rows) if rows else None


def other_guesses_table(project: Project, *, with_flags: bool = True) -> Table | None:
    rows: list[tuple[object, ...]] = [
        (guess.statement, len(guess.rows) or len(guess.names) or None, flags(guess.confirmation))
        for guess in other_guesses(project)
    ]
    columns = [Column(msg("It is assumed that")), Column(msg("Rows"), 0), Column(msg("To confirm"))]
    shown = slice(None if with_flags else -1)
    return Table(msg("Other guesses"), columns[shown], [row[shown] for row in rows]) if rows else None


def with_rows(reading: Reading, guess: Guess) -> Message:
    """The guess, with the first few rows that make it matter."""
    if guess.effect is Effect.DATED or not (guess.names or len(guess.rows)):
        return guess.statement
    if guess.names:
        count = len(guess.names)
        first = [name_in(name) if guess.effect is Effect.GONE else name[:60] for name in guess.names[:_ROWS_NAMED]]
    else:
        rows = reading.doubts.telling_rows(guess) if reading.doubts else guess.rows
        count = len(guess.rows if guess.correction and not guess.meaning else rows)  # “Count them” counts them all
        first = list(row_names(reading.table, reading.layout.columns.get(Role.ID), rows[:_ROWS_NAMED]))
    more = [msg("and {more} more", more=count - len(first))] if count > len(first) else []
    return msg("{guess} ({rows})", guess=guess.statement, rows=[*first, *more])


def ready_if(conditions: Sequence[Guess]) -> Message:
    if len(conditions) == 1:
        return msg("Ready, if {guess}", guess=conditions[0].statement)
    return msg("Ready, if {count} guesses about the files are right", count=len(conditions))


def condition_sentences(reading: Reading, conditions: Sequence[Guess]) -> list[Message]:
    sentences = [msg("Check that {guess}.", guess=with_rows(reading, guess)) for guess in conditions[:CONDITIONS_NAMED]]
    if rest := len(conditions[CONDITIONS_NAMED:]):
        sentences.append(msg_n("There is {n} more such guess.", "There are {n} more such guesses.", rest))
    return sentences


def flags(answers: Iterable[Answer]) -> str:
    """The same answers on the command line."""
    words = []
    for answer in answers:
        if answer.sense:
            words += ["--means", f"{answer.sense}={typed(answer.value)}"]
        elif answer.option == "confirmed":
            words += ["--confirm", answer.value]
        else:
            words += ["--set", f"{answer.option}={answer.value}"]
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    """Double quotes work on Windows too, and serve unless a shell would still read something into the text."""
    safe = shlex.quote(word)
    return safe if safe == word or re.search(r'["$`\\!%\n]', word) else f'"{word}"'


def bug_labels(reading: Reading) -> list[str]:
    """The labels that mark defects, where no type column tells the defects from other issues."""
    column = reading.layout.columns.get(Role.LABELS)
    if column is None or reading.options.keep == "all":
        return []
    if any(values and reading.table.column_named(name) == column for name, values in reading.options.filters.items()):
        return []
    if any(meaning.role is Role.TYPE and meaning.ground is not Ground.GUESS for meaning in reading.meanings):
        return []
    counted = reading.table.cells[column].iloc[reading.account.counted].unique()
    labels = {defect_label(cell) for cell in counted}
    return sorted(labels - {""}) if "" in labels else []


def bug_label_note(reading: Reading) -> list[Message]:
    labels = bug_labels(reading)
    if not labels:
        return []
    note = msg(
        "Every issue is counted, though “{column}” marks some as defects: {labels}.",
        column=reading.layout.columns[Role.LABELS],
        labels=labels,
    )
    return [note]


def settling(reading: Reading, guesses: Sequence[Guess]) -> list[list[Message]]:
    """For the commands: each guess, with the flags that answer it."""
    blocks = []
    for guess in guesses:
        lines = [
            msg("Check that {guess}.", guess=with_rows(reading, guess)),
            msg("If so, add: {flags}", flags=flags(guess.confirmation)),
        ]
        if guess.correction:
            lines.append(msg("If not, add: {flags}", flags=flags(guess.correction)))
        elif guess.confirmation[0].sense:
            lines.append(msg("If not, say what the value means, with --means SENSE=VALUE."))
        blocks.append(lines)
    return blocks
