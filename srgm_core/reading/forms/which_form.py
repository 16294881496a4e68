"""Whether a table is a log, counts by period, or failure times."""

import numpy as np

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.options import AmbiguityError, Choice, Form, Role

_TRACKER_ROLES = (Role.TITLE, Role.TYPE, Role.STATUS, Role.RESOLUTION, Role.SEVERITY)


def which_form(found: Columns) -> Form:
    if found.chosen.get(Role.COUNT):
        return "counts"
    if found.chosen.get(Role.TIME):
        return "times"
    tracked = bool(found.named(*_TRACKER_ROLES))
    dated = bool(found.chosen.get(Role.FOUND) or found.dated(Role.FOUND, "date", "updated") or found.unnamed_dates())
    if dated:
        _refuse_empty_counts(found)
    if dated and _is_daily_with(found, list(filter(vocabulary.names_defects, found.numeric("planned")))):
        return "counts"
    if dated and (tracked or (found.named(Role.ID) and found.dated(Role.FOUND))):
        return _log_or_progress_sheet(found)
    if (indicator := found.numeric(Role.INDICATOR)) and not dated:
        counted = any(np.nansum(found.numbers(column)) for column in found.numeric(Role.COUNT))
        return "counts" if counted or not np.nansum(found.numbers(indicator[0])) else "times"
    if found.numeric("failure_time", "gap") and not dated:
        return "counts" if found.numeric(Role.COUNT) and not _numbers_failures(found) else "times"
    if tallies := found.numeric(Role.COUNT):
        vague = not any(vocabulary.is_known(column) or vocabulary.names_defects(column) for column in tallies)
        if vague and dated and not _a_row_a_date(found):
            raise _ask_form(tallies[0])
        return "counts"
    loose = [column for column in found.loose_numbers() if not found.is_row_number(column)]
    if dated:
        return _dated_form(found, loose)
    if tracked or not (loose or found.numeric(Role.PERIOD) or found.loose_numbers()):
        return "log"
    if loose and found.named(Role.PERIOD):
        return "counts"
    if found.numeric(Role.PERIOD) and not found.loose_numbers():
        return "times"
    if found.named("failure_number"):
        return "times"
    serials = [column for column in found.loose_numbers() if holds_dates(found.table, column, named=True)]
    raise AmbiguityError(
        msg("The table has numbers, but no column name says what they are. What do they hold?"),
        [
            Choice(msg("Defects in each period"), {"form": "counts", "cumulative": False}),
            Choice(msg("Running totals of defects"), {"form": "counts", "cumulative": True}),
            Choice(msg("Times between failures"), {"form": "times", "cumulative": False}),
            Choice(msg("Failure times"), {"form": "times", "cumulative": True}),
            *(Choice(msg("Dates as serial numbers"), {"form": "log", "date_column": name}) for name in serials[:1]),
        ],
    )


def _log_or_progress_sheet(found: Columns) -> Form:
    """A table with dates and words. A daily sheet has words too, but its rows are days with a number of defects."""
    named = found.numeric(Role.COUNT)
    tallies = list(filter(vocabulary.names_defects, named)) or list(filter(vocabulary.is_known, named))
    if not tallies or (found.present(tallies[0]).max(initial=0) <= 1 and found.present(tallies[0]).all()):
        return "log"
    of_defects, daily = vocabulary.names_defects(tallies[0]), _a_row_a_date(found) and not found.dated(Role.FOUND)
    if of_defects and daily:
        return "counts"
    if found.named(Role.ID) and found.dated(Role.FOUND):
        in_doubt = vocabulary.is_known(tallies[0]) and not found.named(Role.TITLE)
    else:
        in_doubt = of_defects or daily or not found.named(Role.TITLE)
    if in_doubt and (of_defects or found.present(tallies[0]).max(initial=0) > 1):
        raise _ask_form(tallies[0])
    return "log"


def _is_daily_with(found: Columns, amounts: list[str]) -> bool:
    """Whether these amounts stand in rows that are days, and not reports."""
    return bool(amounts) and not found.dated(Role.FOUND) and _a_row_a_date(found)


def _a_row_a_date(found: Columns) -> bool:
    """Whether no date comes twice, or none for one component."""
    dates = found.dated("date", Role.PERIOD, Role.FOUND) or found.unnamed_dates()
    if not dates:
        return False
    rows = found.table.cells.loc[found.table.given(dates[0]), [dates[0], *found.named(Role.COMPONENT)[:1]]]
    return not rows.duplicated().any()


def _refuse_empty_counts(found: Columns) -> None:
    """Otherwise a progress sheet that was never filled in would count one defect a day."""
    if found.numeric(Role.COUNT) or (found.named(Role.ID) and found.dated(Role.FOUND)):
        return
    for column in found.table.columns:
        if vocabulary.meaning(column) == Role.COUNT and not found.table.sample(column) and _a_row_a_date(found):
            raise InputError(
                msg(
                    "“{column}” is empty. Fill in the counts; if they are formulas, open the file and save it again.",
                    column=column,
                )
            )


def _dated_form(found: Columns, loose: list[str]) -> Form:
    """Dates beside unnamed numbers: those could be counts, unless they are ids."""
    counts = [column for column in loose if not _is_id(found, column)]
    if not counts and _is_daily_with(found, others := found.numeric("planned", "other_count", Role.EFFORT)):
        counts = others
    if not counts or found.named(Role.ID):
        return "log"
    if found.dated(Role.PERIOD):
        return "counts"
    raise _ask_form(counts[0])


def _numbers_failures(found: Columns) -> bool:
    """Whether the columns named as counts only say that each row is one more failure."""
    ones = bool(found.named("failure_number"))
    return all(found.is_row_number(c) or (ones and (found.present(c) == 1).all()) for c in found.numeric(Role.COUNT))


def _is_id(found: Columns, column: str) -> bool:
    """Ids are all different, and sit in the first column."""
    numbers = found.present(column)
    return column == found.table.columns[0] and len(np.unique(numbers)) == len(numbers)


def _ask_form(column: str) -> AmbiguityError:
    return AmbiguityError(
        msg("Is each row one defect, or does “{column}” hold a number of defects?", column=column),
        [Choice(msg("Each row is one defect"), {"form": "log"}), Choice(msg("It holds counts"), {"form": "counts"})],
    )
