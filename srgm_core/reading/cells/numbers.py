"""A column of numbers, with decimal commas and thousands separators."""

import re
import unicodedata

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, msg
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions
from srgm_core.reading.table import Mask, Table

_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_LABELLED = re.compile(r"[^\W\d]*[ .#-]*(\d+) ?[^\W\d]*")


def holds_numbers(table: Table, column: str) -> bool:
    cells = [_bare(cell) for cell in table.sample(column, 40)]
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells) / 2


def read_numbers(table: Table, column: str, options: ReadOptions, *, whole: bool = False) -> Floats:
    """Each cell's number, or NaN. A `whole` column holds counts, so "1,234" in it can only be 1234."""
    codes, values = table.distinct(column)
    texts = [text if _NUMBER.fullmatch(text := _bare(value)) else "" for value in values]
    decimal = options.decimal or _decimal_mark(table, column, [text for text in texts if text], whole)
    thousands = "," if decimal == "." else "."
    well_formed = re.compile(
        rf"[-+]?(\d*|\d{{1,3}}(\{thousands}\d{{2,3}})*\{thousands}\d{{3}})(\{decimal}\d*)?([eE].*)?"
    )
    numbers = np.array(
        [
            float(text.replace(thousands, "").replace(decimal, ".")) if text and well_formed.fullmatch(text) else np.nan
            for text in texts
        ]
    )
    return np.where(np.isfinite(numbers), numbers, np.nan)[codes]


def read_labels(table: Table, column: str) -> Floats:
    """The number in labels such as "Week 3" or "第3週", or NaN."""
    codes, values = table.distinct(column)
    labels = (_LABELLED.fullmatch(value[:40]) for value in values)
    return np.array([float(label[1]) if label else np.nan for label in labels])[codes]


def refuse_non_numbers(table: Table, column: str, wrong: Mask) -> None:
    if wrong.any():
        cells = table.quote(column, wrong)
        raise InputError(
            msg("These cells in “{column}” are not numbers: {cells}. Correct them.", column=column, cells=cells)
        )


def _bare(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell[:60]).replace("−", "-").strip("'=\"")
    text = re.sub(r"^(?:\(([\d.,]+)\)|([\d.,]+)-|[▲△]([\d.,]+))$", r"-\1\2\3", text)  # as accountants write minus
    return re.sub(r"(?<=\d)[ '’](?=\d{3})| ?(件|個|h|hrs?|時間)$", "", text)


def _decimal_mark(table: Table, column: str, texts: list[str], whole: bool) -> str:
    marked = [text for text in texts if "." in text or "," in text]
    votes = [_mark_shown(text) for text in marked if not _GROUPED.fullmatch(text)]
    if votes or not marked:
        return "," if votes.count(",") > votes.count(".") else "."
    # Every mark has three digits after it, as in 1,234.
    mark, other = (",", ".") if "," in marked[0] else (".", ",")
    if whole:
        padded = len(marked) == len(texts) and all(text.endswith("000") for text in marked)
        return mark if padded else other
    separator = table.parts[0].separator
    if separator in ("", ",") or (mark == "." and separator != ";"):
        return "."
    raise AmbiguityError(
        msg(
            "In “{column}”, {value} could have a decimal or a thousands separator. Which is it?",
            column=column,
            value=marked[0],
        ),
        [Choice(msg("Decimal"), {"decimal": mark}), Choice(msg("Thousands"), {"decimal": other})],
    )


def _mark_shown(text: str) -> str:
    """The last mark is the decimal one, unless it repeats."""
    last, other = (",", ".") if text.rfind(",") > text.rfind(".") else (".", ",")
    return other if text.count(last) > 1 else last
