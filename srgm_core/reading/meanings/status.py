"""Which reports are still open."""

import numpy as np

from srgm_core.reading import vocabulary
from srgm_core.reading.meanings import common_words, kinds, tracker_words
from srgm_core.reading.meanings.record import Ground, Interpretation, Taken, Values, is_listed
from srgm_core.reading.meanings.words import Words, is_negated, parts
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import Mask, Table

_OPEN = Words(common_words.OPEN, tracker_words.OPEN_STATUSES)
_CLOSED = Words(common_words.CLOSED, tracker_words.CLOSED_STATUSES)
_OPEN_CATEGORIES = Words(common_words.OPEN_CATEGORIES)
_CLOSED_CATEGORIES = Words(common_words.CLOSED_CATEGORIES)
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def known_status(value: str) -> Sense | None:
    """What the value means as a whole, if it is a known word or a pair of them, as "Closed - Fixed" is."""
    if vocabulary.words(value) == "removed":  # Azure DevOps; as a resolution, it is a fix
        return Sense.REJECTED
    if _CLOSED.has(value):
        return Sense.CLOSED
    if _OPEN.has(value):
        return Sense.OPEN
    if kinds.REJECTED.has(value):
        return Sense.REJECTED
    state, _, outcome = vocabulary.words(value).partition(" ")
    if state in ("closed", "resolved", "verified") and not _OPEN.has(outcome):
        if kinds.REJECTED.has(outcome):
            return Sense.REJECTED
        if _CLOSED.has(outcome) or kinds.STANDS.has(outcome):
            return Sense.CLOSED
    return None


def statuses(table: Table, columns: dict[Role, str], options: ReadOptions, ended: Mask | None) -> Interpretation | None:
    """Each row's status. `ended` marks the rows with a closing date, if the log has those."""
    column = columns.get(Role.STATUS) or columns.get(Role.STATUS_CATEGORY)
    if column is None:
        return None
    values = Values.of(table, column)
    dated_shares = None if ended is None else values.share_of(ended)
    commonest = _commonest_unknown(values)

    def take(value: str) -> Taken:
        sense = known_status(value)
        taken = (sense, Ground.WORD) if sense else (_guess(value, dated_shares, commonest), Ground.GUESS)
        return _as_listed(value, taken, options)

    interpretation = values.interpreted(Role.STATUS, options, take)
    if ended is not None:  # an empty status goes by the row's own closing date
        empty = interpretation.where(lambda meaning: not meaning.value and meaning.ground is Ground.GUESS)
        interpretation = interpretation.retaken(empty & ended, Sense.CLOSED, Ground.GUESS)
        interpretation = interpretation.retaken(empty & ~ended, Sense.OPEN, Ground.GUESS)
    if category := columns.get(Role.STATUS_CATEGORY):
        interpretation = _by_category(interpretation, table, category)
    return interpretation


def _guess(value: str, dated_shares: dict[str, float] | None, commonest: str | None) -> Sense:
    """Guess an unknown status by how many of its rows have closing dates, or without those by the words in it."""
    if kinds.looks_rejected(value):
        return Sense.REJECTED
    if dated_shares is not None:
        return Sense.CLOSED if dated_shares[value] > 0.5 else Sense.OPEN
    if value == commonest or any(known_status(part) is Sense.CLOSED for part in parts(value)[:1]):
        return Sense.CLOSED
    looks_closed = _CLOSED.found_in(value) and not (_OPEN.found_in(value) or is_negated(value))
    return Sense.CLOSED if looks_closed else Sense.OPEN


def _commonest_unknown(values: Values) -> str | None:
    """Where no value is known, the commonest is the likeliest to mean closed."""
    if any(map(known_status, values.distinct)) or len(values.distinct) < 2:
        return None
    return values.distinct[int(np.bincount(values.codes).argmax())] or None


def _as_listed(value: str, taken: Taken, options: ReadOptions) -> Taken:
    """The options `rejections` and `open_values` each name all the values of their kind."""
    rejected = is_listed(value, options.rejections, options)
    is_open = is_listed(value, options.open_values, options) if value else None
    if rejected:
        return Sense.REJECTED, Ground.USER
    if is_open:
        return Sense.OPEN, Ground.USER
    if taken[0] is Sense.REJECTED:
        return taken if rejected is None else (Sense.CLOSED, Ground.USER)
    return taken if is_open is None else (Sense.CLOSED, Ground.USER)


def _by_category(interpretation: Interpretation, table: Table, column: str) -> Interpretation:
    """Overrule the statuses by the tracker's categories. A rejection stays one if the tracker calls it done."""
    flag_means_open = "open" in vocabulary.words(column)

    def is_closed(cell: str) -> bool | None:
        if cell.casefold() in _FLAGS:
            return _FLAGS[cell.casefold()] != flag_means_open
        if _CLOSED_CATEGORIES.has(cell):
            return True
        return False if _OPEN_CATEGORIES.has(cell) else None

    not_by_user = interpretation.where(lambda meaning: meaning.ground is not Ground.USER)
    still_open = not_by_user & table.where(column, lambda cell: is_closed(cell) is False)
    closed = (
        not_by_user & table.where(column, lambda cell: is_closed(cell) is True) & ~interpretation.means(Sense.REJECTED)
    )
    interpretation = interpretation.retaken(still_open, Sense.OPEN, Ground.TRACKER)
    return interpretation.retaken(closed, Sense.CLOSED, Ground.TRACKER)


def holds_categories(table: Table, column: str) -> bool:
    cells = [cell for cell in table.sample(column) if cell != column]
    known = (cell.casefold() in _FLAGS or _CLOSED_CATEGORIES.has(cell) or _OPEN_CATEGORIES.has(cell) for cell in cells)
    return sum(known) > len(cells) / 2


def open_without_status(table: Table, columns: dict[Role, str], ended: Mask | None) -> Mask | None:
    """A log with no status at all goes by its closing dates or its resolutions. None if it has neither."""
    if ended is not None:
        return ~ended
    column = columns.get(Role.RESOLUTION)
    if column and vocabulary.words(column) in ("resolution", "解決状況"):
        return ~table.given(column) | table.where(column, lambda cell: known_status(cell) is Sense.OPEN)
    return None
