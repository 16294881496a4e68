"""The notes and cautions on what a log's values were taken to mean."""

from collections.abc import Sequence

from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.meanings import kinds
from srgm_core.reading.meanings.guesses import Doubts, Effect, Topic
from srgm_core.reading.meanings.record import Ground, Meaning
from srgm_core.reading.options import Role, Sense

_SHOWN = 8
_LARGE_SHARE = 0.2
_MOST_OUTCOMES = 12  # a column with more holds sentences


def note_meanings(ledger: Ledger, meanings: Sequence[Meaning], doubts: Doubts) -> None:
    """A guess is a caution where it decides what is open or severe, or whether many rows count."""
    of_role = {role: [meaning for meaning in meanings if meaning.role is role] for role in Role}
    hiding = _values_on_open_rows(doubts)
    _note_statuses(ledger, _guessed(of_role[Role.STATUS]))
    _note_severities(ledger, _guessed(of_role[Role.SEVERITY]), hiding)
    _note_types(ledger, of_role[Role.TYPE], hiding)
    _note_outcomes(ledger, of_role[Role.RESOLUTION], of_role[Role.STATUS])


def _guessed(meanings: Sequence[Meaning]) -> list[Meaning]:
    return [meaning for meaning in meanings if meaning.ground is Ground.GUESS]


def _quoted(meanings: Sequence[Meaning]) -> list[object]:
    return [meaning.value[:60] or msg("(empty)") for meaning in meanings[:_SHOWN]]


def _values_on_open_rows(doubts: Doubts) -> set[tuple[str, Sense | None]]:
    may_be_open = doubts.open_if_wrong(doubts.guesses)
    if may_be_open is None:
        return set()
    hiding = [guess.confirmation[0] for guess in doubts.guesses if may_be_open[guess.rows].any()]
    return {(answer.value, answer.sense) for answer in hiding}


def _taken_as(meanings: Sequence[Meaning]) -> list[Message]:
    return [
        msg("{value} as {sense}", value=value, sense=meaning.sense.phrase)
        for value, meaning in zip(_quoted(meanings), meanings, strict=False)
    ]


def _note_guessed(ledger: Ledger, guessed: Sequence[Meaning], *, grave: bool) -> None:
    note = msg(
        "Some values of “{column}” are not known, and are guessed: {guesses}.",
        column=guessed[0].column,
        guesses=_taken_as(guessed),
    )
    ledger.note(note, grave=grave)


def _note_statuses(ledger: Ledger, guessed: Sequence[Meaning]) -> None:
    if guessed:
        _note_guessed(ledger, guessed, grave=True)


def _note_severities(ledger: Ledger, guessed: Sequence[Meaning], hiding: set[tuple[str, Sense | None]]) -> None:
    if any(meaning.value or (meaning.value, meaning.sense) in hiding for meaning in guessed):
        grave = any((meaning.value, meaning.sense) in hiding or meaning.sense is Sense.SEVERE for meaning in guessed)
        _note_guessed(ledger, guessed, grave=grave)


def _note_types(ledger: Ledger, types: Sequence[Meaning], hiding: set[tuple[str, Sense | None]]) -> None:
    guessed = _guessed(types)
    if not guessed:
        return
    column = guessed[0].column
    values = [meaning.value for meaning in types if meaning.value]
    if left_out := [meaning for meaning in guessed if meaning.sense is Sense.NOT_A_DEFECT]:
        lost = sum(meaning.rows for meaning in left_out)
        note = msg_n(
            "{n} row is left out because its “{column}” is not known to mean a defect: {values}.",
            "{n} rows are left out because their “{column}” is not known to mean a defect: {values}.",
            lost,
            column=column,
            values=_quoted(left_out),
        )
        many = lost > _LARGE_SHARE * sum(meaning.rows for meaning in types)
        ledger.note(note, grave=many or any((meaning.value, meaning.sense) in hiding for meaning in left_out))
    elif not any(map(kinds.looks_like_defect, values)) and (len(values) > 1 or any(map(kinds.OTHER_WORK.has, values))):
        note = msg(
            "No value of “{column}” is known to mean a defect, so all count: {values}. If some are not defects, "
            "choose the types that count.",
            column=column,
            values=values[:_SHOWN],
        )
        ledger.note(note, grave=kinds.surely_names_kinds(column, values))


def _note_outcomes(ledger: Ledger, resolutions: Sequence[Meaning], statuses: Sequence[Meaning]) -> None:
    """Say so if most reports are taken as rejected, or if a list of outcomes is in words that we do not know."""
    rejecting = [meaning for meaning in (*resolutions, *statuses) if meaning.sense is Sense.REJECTED]
    lost = ledger.count(Reason.REJECTED)
    outside = ledger.count(Reason.NO_RELEASE, Reason.OTHER_RELEASE, Reason.EARLY, Reason.LATE)
    total = lost + int(ledger.kept.sum()) + outside
    if lost > max(total / 2, 5) and any(meaning.ground is not Ground.USER for meaning in rejecting):
        note = msg(
            "{rows} of {total} reports are left out as {values}. If those are real defects, take them off the "
            "outcomes that do not count.",
            rows=lost,
            total=total,
            values=_quoted(rejecting),
        )
        ledger.note(note, grave=True)
    elif not rejecting and 1 < len(resolutions) == len(_guessed(resolutions)) <= _MOST_OUTCOMES:
        note = msg(
            "The values of “{column}” are not known, so none is left out as a duplicate: {values}.",
            column=resolutions[0].column,
            values=_quoted(resolutions),
        )
        ledger.note(note, grave=False)


def note_possible_rejections(ledger: Ledger, marks: Marks) -> None:
    """Say so if reports count although they were cancelled, or a column that is not read calls them no defects."""
    table = ledger.table
    if marks.options.keep == "all":
        return
    for interpretation in filter(None, (marks.status, marks.resolution)):
        for meaning in interpretation.among(ledger.kept):
            if meaning.ground is not Ground.USER and kinds.CANCELLED.has(meaning.value):
                note = msg_n(
                    "{n} report with “{value}” in “{column}” counts as a defect. "
                    "If it is none, say that this means rejected.",
                    "{n} reports with “{value}” in “{column}” count as defects. "
                    "If they are none, say that this means rejected.",
                    meaning.rows,
                    value=meaning.value,
                    column=meaning.column,
                )
                ledger.note(note, grave=True)
    for column in marks.unread_outcomes:
        rows = ledger.kept & table.where(column, kinds.says_no_defect)
        if rows.any():
            note = msg_n(
                "{n} report counts as a defect, although “{column}” says {values}. "
                "To leave it out, choose that column as the resolution.",
                "{n} reports count as defects, although “{column}” says {values}. "
                "To leave them out, choose that column as the resolution.",
                int(rows.sum()),
                column=column,
                values=list(table.cells[column][rows].unique()[:_SHOWN]),
            )
            ledger.note(note, grave=True)


def note_open_rows_left_out(ledger: Ledger, layout: Layout, doubts: Doubts) -> None:
    causes = {
        Topic.NO_RELEASE: msg("no release in “{column}”", column=layout.columns.get(Role.VERSION)),
        Topic.SIMILAR_RELEASE: msg("only a similar or vague release"),
        Topic.OTHER_SPRINT: msg("another sprint"),
        Topic.NO_DATE: msg("no date of discovery"),
        Topic.BEFORE_START: msg("a date before the start of testing"),
        Topic.REPEATED_ID: msg("the id of another row"),
        Topic.STALE_RESOLUTION: msg("a rejecting resolution"),
    }
    for guess in doubts.guesses:
        topic = guess.confirmation[0].value.partition(":")[0]
        if guess.effect is not Effect.NOT_COUNTED or topic not in causes or doubts.is_open is None:
            continue
        rows = guess.rows[doubts.is_open[guess.rows]]
        note = msg_n(
            "{n} open defect has {cause}, and is not counted.",
            "{n} open defects have {cause}, and are not counted.",
            len(rows),
            cause=causes[Topic(topic)],
        )
        if doubts.is_severe is not None and (severe := int(doubts.is_severe[rows].sum())):
            note = msg("{first} {second}", first=note, second=msg_n("{n} is severe.", "{n} are severe.", severe))
        if len(rows):
            ledger.note(note, grave=True)


def note_severe_after_today(ledger: Ledger, marks: Marks, days: Days) -> None:
    """Name the severe defects that only today's date keeps out, and that are still open in the export."""
    late = ledger.close().left_out.get(Reason.LATE)
    if late is None or marks.open_in_export is None or marks.is_severe is None:
        return
    rows = late[(marks.is_severe & marks.open_in_export & ~marks.confirmed(Topic.AFTER_TODAY, days))[late]]
    if ids := marks.names[rows[:_SHOWN]].tolist():
        ledger.note(msg("Open and severe, but dated after today, and so not counted: {ids}.", ids=ids), grave=True)
