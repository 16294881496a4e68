"""What the result of a test case means."""

import re
from collections import Counter

from srgm_core.reading.meanings import common_words
from srgm_core.reading.meanings.record import Ground, Interpretation, Taken, Values
from srgm_core.reading.meanings.words import Words
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import NOTHING, Table

VERDICTS = (Sense.PASSED, Sense.FAILED)

_WORDS = {
    Sense.PASSED: Words(common_words.PASSED),
    Sense.FAILED: Words(common_words.FAILED, common_words.BROKEN),
    Sense.NOT_RUN: Words(common_words.NOT_RUN),
    Sense.NOT_APPLICABLE: Words(common_words.NOT_APPLICABLE),
}
_BROKEN = Words(common_words.BROKEN)
_SIGNS = dict.fromkeys("○◯〇◎✓✔✅", Sense.PASSED) | dict.fromkeys("×✕✗✘☓❌", Sense.FAILED)
_KNOWN_SHARE = 0.8


def result_of(value: str) -> Sense | None:
    """The result in a cell. Where it has several, as in "NG→OK", the last counts, but only a pass clears a failure."""
    *before, last = map(_one_result, re.split(r"→|⇒|->|=>", value))
    verdicts = [result for result in before if result in VERDICTS]
    return Sense.FAILED if verdicts[-1:] == [Sense.FAILED] and last is not Sense.PASSED else last


def _one_result(value: str) -> Sense | None:
    bare = re.sub(r"(?<=\S)\s*[(（[].*[])）]$", "", value.strip())  # as in "Fail (BUG-12)"
    result = _SIGNS.get(bare) or next((result for result, known in _WORDS.items() if known.has(bare)), None)
    remark = value.strip().removeprefix(bare)
    has_reservation = result is Sense.PASSED and _WORDS[Sense.FAILED].found_in(remark)  # as in "OK (1 NG)"
    return None if has_reservation else result


def is_verdict(value: str) -> bool:
    """Whether it shows that a column holds results. A word such as "Error" may as well be a type or a level."""
    return result_of(value) in VERDICTS and not _BROKEN.has(value)


def holds_results(table: Table, column: str) -> bool:
    """Whether most of its cells are results, and some of those a pass or a failure."""
    cells = Counter(cell for cell in table.sample(column) if cell != column)
    unknown = 0
    for cell, count in cells.items():
        unknown += count if result_of(cell) is None else 0
        if cells.total() - unknown < _KNOWN_SHARE * cells.total():  # most columns show it soon
            return False
    return any(map(is_verdict, cells))


def results(table: Table, column: str, options: ReadOptions) -> Interpretation:
    """Each row's result. An unknown word is guessed to mean not run, and may be a failure."""

    def take(value: str) -> Taken:
        sense = result_of(value) if value else Sense.NOT_RUN
        return (sense, Ground.WORD) if sense else (Sense.NOT_RUN, Ground.GUESS)

    codes, cells = table.distinct(column)
    values = [cell if cell not in NOTHING or result_of(cell) else "" for cell in cells]  # "N/A" is a result here
    return Values(column, values, codes).interpreted(Role.RESULT, options, take)
