"""What the result of a test case means."""

import re
from enum import Enum, auto

from srgm_core.reading.meanings import common_words
from srgm_core.reading.meanings.words import Words
from srgm_core.reading.table import Table


class Result(Enum):
    PASSED = auto()
    FAILED = auto()
    NOT_RUN = auto()
    NOT_APPLICABLE = auto()


_WORDS = {
    Result.PASSED: Words(common_words.PASSED),
    Result.FAILED: Words(common_words.FAILED),
    Result.NOT_RUN: Words(common_words.NOT_RUN),
    Result.NOT_APPLICABLE: Words(common_words.NOT_APPLICABLE),
}
_SIGNS = dict.fromkeys("○◯〇◎✓✔✅", Result.PASSED) | dict.fromkeys("×✕✗✘☓❌", Result.FAILED)
_KNOWN_SHARE = 0.8


def result_of(value: str) -> Result | None:
    """The result in a cell. Where it has several, as in "NG→OK", the last one counts."""
    value = re.split(r"→|⇒|->|=>", value)[-1].strip()
    value = re.sub(r"(?<=\S)\s*[(（].*[)）]$", "", value)  # as in "Fail (BUG-12)"
    return _SIGNS.get(value) or next((result for result, known in _WORDS.items() if known.has(value)), None)


def holds_results(table: Table, column: str) -> bool:
    """Whether most of its cells are results, and some of those a pass or a failure."""
    cells = [cell for cell in table.sample(column) if cell != column]
    results = {cell: result_of(cell) for cell in set(cells)}
    known = sum(results[cell] is not None for cell in cells)
    return known >= _KNOWN_SHARE * len(cells) and not {Result.PASSED, Result.FAILED}.isdisjoint(results.values())
