"""Whether a table is a log, counts by period, or failure times."""

from collections.abc import Callable

import numpy as np

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.cells.numbers import holds_numbers
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.roles import open_or_closed_role
from srgm_core.reading.options import AmbiguityError, Choice, Form, Role

_TRACKER_ROLES = (Role.TITLE, Role.TYPE, Role.STATUS, Role.RESOLUTION, Role.SEVERITY)


def which_form(columns: Columns) -> Form:
    """The first rule that names a form decides. A rule may also raise a question, or a refusal."""
    for rule in _RULES:
        if form := rule(columns):
            return form
    raise _ask_what_numbers_hold(columns)


def _by_the_users_columns(columns: Columns) -> Form | None:
    if columns.chosen.get(Role.COUNT):
        return "counts"
    return "times" if columns.chosen.get(Role.TIME) else None


def _daily_plan_of_defects(columns: Columns) -> Form | None:
    planned = list(filter(vocabulary.names_defects, columns.numeric("planned")))
    return "counts" if _is_dated(columns) and _is_daily_with(columns, planned) else None


def _dates_beside_words(columns: Columns) -> Form | None:
    has_ids = bool(columns.named(Role.ID) and columns.dated(Role.FOUND))
    if _is_dated(columns) and (columns.named(*_TRACKER_ROLES) or has_ids):
        return _log_or_progress_sheet(columns)
    return None


def _failure_indicator(columns: Columns) -> Form | None:
    indicator = columns.numeric(Role.INDICATOR)
    if not indicator or _is_dated(columns):
        return None
    counted = any(np.nansum(columns.numbers(column)) for column in columns.numeric(Role.COUNT))
    return "counts" if counted or not np.nansum(columns.numbers(indicator[0])) else "times"


def _named_failure_times(columns: Columns) -> Form | None:
    if not columns.numeric("failure_time", "gap") or _is_dated(columns):
        return None
    return "counts" if columns.numeric(Role.COUNT) and not _numbers_failures(columns) else "times"


def _named_counts(columns: Columns) -> Form | None:
    tallies = columns.numeric(Role.COUNT)
    if not tallies:
        return None
    vague = not any(vocabulary.is_known(column) or vocabulary.names_defects(column) for column in tallies)
    if vague and _is_dated(columns) and not _has_one_row_per_date(columns):
        raise _ask_form(tallies[0])
    return "counts"


def _dates_alone(columns: Columns) -> Form | None:
    return _dated_form(columns, _loose_amounts(columns)) if _is_dated(columns) else None


def _words_without_dates(columns: Columns) -> Form | None:
    """It is taken for a log, whose reading then says that the dates are missing."""
    has_numbers = columns.numeric(Role.PERIOD) or columns.loose_numbers()
    return "log" if columns.named(*_TRACKER_ROLES) or not has_numbers else None


def _numbers_beside_periods(columns: Columns) -> Form | None:
    return "counts" if _loose_amounts(columns) and columns.named(Role.PERIOD) else None


def _times_alone(columns: Columns) -> Form | None:
    is_one_column = columns.numeric(Role.PERIOD) and not columns.loose_numbers()
    return "times" if is_one_column or columns.named("failure_number") else None


def _is_dated(columns: Columns) -> bool:
    chosen = columns.chosen.get(Role.FOUND)
    return bool(chosen or columns.dated(Role.FOUND, "date", "updated") or columns.unnamed_dates())


def _loose_amounts(columns: Columns) -> list[str]:
    return [column for column in columns.loose_numbers() if not columns.is_row_number(column)]


def _ask_what_numbers_hold(columns: Columns) -> AmbiguityError:
    serials = [column for column in columns.loose_numbers() if holds_dates(columns.table, column, named=True)]
    return AmbiguityError(
        msg("The table has numbers, but no column name says what they are. What do they hold?"),
        [
            Choice(msg("Defects in each period"), {"form": "counts", "cumulative": False}),
            Choice(msg("Running totals of defects"), {"form": "counts", "cumulative": True}),
            Choice(msg("Times between failures"), {"form": "times", "cumulative": False}),
            Choice(msg("Failure times"), {"form": "times", "cumulative": True}),
            *(Choice(msg("Dates as serial numbers"), {"form": "log", "date_column": name}) for name in serials[:1]),
        ],
    )


def _log_or_progress_sheet(columns: Columns) -> Form:
    """A table with dates and words. A daily sheet has words too, but its rows are days with a number of defects."""
    named = columns.numeric(Role.COUNT)
    tallies = list(filter(vocabulary.names_defects, named)) or list(filter(vocabulary.is_known, named))
    if not tallies:
        return "log"
    counts = columns.present(tallies[0])
    if counts.max(initial=0) <= 1 and counts.all():  # each row counts one defect
        return "log"
    of_defects = vocabulary.names_defects(tallies[0])
    daily = _has_one_row_per_date(columns) and not columns.dated(Role.FOUND)
    if of_defects and daily:
        return "counts"
    if columns.named(Role.ID) and columns.dated(Role.FOUND):
        in_doubt = vocabulary.is_known(tallies[0]) and not columns.named(Role.TITLE)
    else:
        in_doubt = of_defects or daily or not columns.named(Role.TITLE)
    if in_doubt and (of_defects or counts.max(initial=0) > 1):
        raise _ask_form(tallies[0])
    return "log"


def _is_daily_with(columns: Columns, amounts: list[str]) -> bool:
    """Whether these amounts stand in rows that are days, and not reports."""
    return bool(amounts) and not columns.dated(Role.FOUND) and _has_one_row_per_date(columns)


def _has_one_row_per_date(columns: Columns) -> bool:
    """Whether no date comes twice. In a table with components, each component may have a date once."""
    dates = columns.dated("date", Role.PERIOD, Role.FOUND) or columns.unnamed_dates()
    if not dates:
        return False
    rows = columns.table.cells.loc[columns.table.given(dates[0]), [dates[0], *columns.named(Role.COMPONENT)[:1]]]
    return not rows.duplicated().any()


def _refuse_empty_counts(columns: Columns) -> None:
    """Otherwise a progress sheet that was never filled in would count one defect a day."""
    has_ids = columns.named(Role.ID) and columns.dated(Role.FOUND)
    if columns.numeric(Role.COUNT) or has_ids or not _is_dated(columns):
        return
    for column in columns.table.columns:
        if (
            vocabulary.meaning(column) == Role.COUNT
            and not columns.table.sample(column)
            and _has_one_row_per_date(columns)
        ):
            raise InputError(
                msg(
                    "“{column}” is empty. Fill in the counts; if they are formulas, open the file and save it again.",
                    column=column,
                )
            )


def _dated_form(columns: Columns, loose: list[str]) -> Form:
    """Dates beside unnamed numbers: those could be counts, unless they are ids."""
    counts = [column for column in loose if not _is_id(columns, column)]
    if not counts and _is_daily_with(columns, others := columns.numeric("planned", "other_count", Role.EFFORT)):
        counts = others
    if not counts or columns.named(Role.ID):
        return "log"
    beside_closings = any(
        open_or_closed_role(column) for column in columns.table.columns if holds_numbers(columns.table, column)
    )
    if columns.dated(Role.PERIOD) or (beside_closings and _is_daily_with(columns, columns.numeric(Role.FOUND))):
        return "counts"
    raise _ask_form(counts[0])


def _numbers_failures(columns: Columns) -> bool:
    """Whether the columns named as counts only say that each row is one more failure."""
    has_numbers = bool(columns.named("failure_number"))
    return all(
        columns.is_row_number(column) or (has_numbers and (columns.present(column) == 1).all())
        for column in columns.numeric(Role.COUNT)
    )


def _is_id(columns: Columns, column: str) -> bool:
    """Ids are all different, and sit in the first column."""
    numbers = columns.present(column)
    return column == columns.table.columns[0] and len(np.unique(numbers)) == len(numbers)


def _ask_form(column: str) -> AmbiguityError:
    return AmbiguityError(
        msg("Is each row one defect, or does “{column}” hold a number of defects?", column=column),
        [Choice(msg("Each row is one defect"), {"form": "log"}), Choice(msg("It holds counts"), {"form": "counts"})],
    )


_RULES: tuple[Callable[[Columns], Form | None], ...] = (
    _by_the_users_columns,
    _refuse_empty_counts,
    _daily_plan_of_defects,
    _dates_beside_words,
    _failure_indicator,
    _named_failure_times,
    _named_counts,
    _dates_alone,
    _words_without_dates,
    _numbers_beside_periods,
    _times_alone,
)
