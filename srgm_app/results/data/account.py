"""How a file was read."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, moment
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import testing_began
from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading.account import Account, Reason
from srgm_core.reading.meanings.record import Ground
from srgm_core.reading.result import Reading

FORMS = {"log": msg("One row a defect"), "counts": msg("Counts by period"), "times": msg("Failure times or gaps")}


def summary(reading: Reading) -> Message:
    data = reading.data
    if data.calendar is None:
        return msg_n("{n} defect in {length}", "{n} defects in {length}", data.total, length=duration(data, data.end))
    return msg_n(
        "{n} defect from {start} to {end}",
        "{n} defects from {start} to {end}",
        data.total,
        start=data.calendar.start,
        end=moment(data, data.end),
    )


def balance(reading: Reading) -> Message:
    account = reading.account
    return msg(
        "{read} rows read = {counted} counted + {left} left out.",
        read=account.rows_read,
        counted=len(account.counted),
        left=account.rows_read - len(account.counted),
    )


def recognised(reading: Reading) -> list[Message]:
    """What each file is, and what its rows were taken for."""
    form = FORMS[reading.layout.form]
    if reading.layout.form == "counts" and reading.cumulative:
        form = msg("Running totals by period")
    elif reading.layout.form == "times":
        form = msg("Failure times") if reading.cumulative else msg("Times between failures")
    parts = [msg("{name}: {kind}.", name=part.name, kind=part.description) for part in reading.table.parts[:5]]
    return [*parts, msg("Read as: {form}.", form=form)]


def stale_note(data: FaultData, last: date) -> Message:
    today = moment(data, data.end)
    return msg("Today is taken to be {today}, but the files show activity up to {last}.", today=today, last=last)


def notes(reading: Reading) -> list[Message]:
    stale = [stale_note(reading.data, reading.quiet_until)] if reading.quiet_until else []
    return [*reading.notes, *stale, *filter(None, [_lead_in_note(reading.data)])]


def _lead_in_note(data: FaultData) -> Message | None:
    began = testing_began(data)
    if not began:
        return None
    return msg_n(
        "Testing is taken to have begun after {when}. The {n} defect before that is counted, but the trend and the "
        "forecast leave it out.",
        "Testing is taken to have begun after {when}. The {n} defects before that are counted, but the trend and the "
        "forecast leave them out.",
        round(float(data.found_by(began))),
        when=moment(data, began),
    )


def account_table(title: Message, accounts: Sequence[Account]) -> Table:
    left_out: Counter[Reason] = Counter()
    for account in accounts:
        left_out.update({reason: len(rows) for reason, rows in account.left_out.items()})
    rows = [(msg("Counted"), sum(len(account.counted) for account in accounts))]
    rows += [(msg("Left out: {reason}", reason=reason.meaning), count) for reason, count in left_out.items()]
    rows.append((msg("Rows read"), sum(account.rows_read for account in accounts)))
    return Table(title, [Column(msg("What became of them")), Column(msg("Rows"), 0)], rows)


def log_account_table(reading: Reading) -> Table:
    return account_table(msg("Row account"), [reading.account])


def roles_table(reading: Reading) -> Table:
    layout = reading.layout
    rows = [(role.meaning, name, layout.grounds.get(role, Ground.WORD).phrase) for role, name in layout.columns.items()]
    return Table(msg("Columns"), [Column(msg("Meaning")), Column(msg("Column")), Column(msg("Why"))], rows)
