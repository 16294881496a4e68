"""CSV and its relatives: text to a grid of cells."""

import importlib.util
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from types import ModuleType

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.formats import casre
from srgm_core.reading.formats.across import find_axis
from srgm_core.reading.formats.grid import Cells
from srgm_core.reading.formats.header import find_header
from srgm_core.reading.table import letters

_SEPARATORS = ",;\t| "
_SAMPLE = 2**18
_NUMBERS = re.compile(r"(?:\s*+[-+.]?\d[-+.\deE]*+)++\s*+")
_SPACE_AT_THE_END = re.compile(r"(?<![ \t])[ \t]+(?=\r?$)")
_LAST = "\x01"  # a line added at the end; it is swallowed if a quotation mark was left open


def _csv_without_field_limit() -> ModuleType:
    """A copy of the standard parser. A cell may be very long, and the limit in `csv` is shared by the process."""
    spec = importlib.util.find_spec("_csv")
    assert spec
    assert spec.loader
    parser = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(parser)
    parser.field_size_limit(2**31 - 1)
    return parser


_CSV = _csv_without_field_limit()


def split(name: str, text: str) -> tuple[pd.DataFrame | Cells, str]:
    """One row a record, and the separator."""
    if declared := re.match(r'"?sep=(.)"?[,;]*\r?\n', text):
        separator = declared[1]
        text = "\n" + text[declared.end() :]
    elif (rows := _under_prose(text)) is not None:
        return Cells.of(rows), " "
    else:
        text = _unwrapped(text)
        absent = [mark for mark in _SEPARATORS if mark not in text[:_SAMPLE]]  # which all give the same single column
        candidates = [mark for mark in _SEPARATORS if mark not in absent[1:]]
        separator = max(candidates, key=lambda candidate: _fitness(text[:_SAMPLE], candidate))
    if separator in '"\r\n' or not separator.isascii():
        raise InputError(msg("{name} declares a separator that cannot be used. Save it with commas.", name=name))
    text = _unescaped(text, separator)
    grid = _split_regular(text, separator) if len(text) > _SAMPLE and separator != " " else None
    if grid is None:
        return _split_any(name, text, separator), separator
    return grid, separator


def _under_prose(text: str) -> Iterator[list[str]] | None:
    """The rows of a table of numbers that follows a description, as in collections of failure data."""
    lines = text[:_SAMPLE].splitlines()[:500]
    widths = [len(line.split()) if _NUMBERS.fullmatch(line) else 0 for line in lines]
    start = next((at for at in range(len(lines) - 3) if widths[at] and len(set(widths[at : at + 4])) == 1), 0)
    worded = [at for at in range(start) if re.search(r"\w", lines[at])]
    is_casre = len(worded) == 1 and lines[worded[0]].strip().casefold() in casre.UNITS and widths[start] > 2
    if (len(worded) < 2 and not is_casre) or any("\t" in lines[at].strip() for at in worded) or widths[start] < 2:
        return None
    last = lines[worded[-1]].strip("#% ")
    splits = [] if re.search(r":|\.$", last) else [re.split(r" {2,}", last), last.split()]
    header = next((names for names in splits if len(names) == widths[start]), [])
    if is_casre:
        header = [last, *(f"[{letters(place)}]" for place in range(1, widths[start]))]

    def rows() -> Iterator[list[str]]:
        for at, line in enumerate(text.splitlines()):
            if at < start:
                yield header if at == worded[-1] else []
            elif re.match(r"\s*[-+.]?\d", line):
                yield line.split()
            else:
                yield [line] if re.search(r"\w", line) else []

    return rows()


def _unwrapped(text: str) -> str:
    """Undo a save by an Excel that expects semicolons: it takes each line for one cell, and quotes some of them."""
    sample = text[:_SAMPLE]
    first = next(_records(sample, ";"), [""]) or [""]
    header = next(_records(first[0], ","), [])
    if any(first[1:]) or sum(map(vocabulary.is_known, header[:300])) < 2:
        return text
    plain = [row for row in islice(_records(sample, ","), 1000) if row]

    def count_full_rows(rows: Iterable[list[str]]) -> int:
        return sum(len(row) == len(header) for row in rows)

    if count_full_rows(plain) == len(plain):
        return text
    cells = [row[0] for row in islice(_records(sample, ";"), 1000) if row]
    if count_full_rows(next(_records(cell, ","), []) for cell in cells) <= count_full_rows(plain):
        return text
    return "\n".join(";".join(row).rstrip(";") for row in _records(text, ";"))


def _unescaped(text: str, separator: str) -> str:
    """Databases and R write a quotation mark in a cell as \\", where CSV doubles it."""
    sample = text[:_SAMPLE]
    if '\\"' not in sample:
        return text

    def doubled(part: str) -> str:
        return re.sub(r'\\[\\"]', lambda escape: '""' if escape[0][1] == '"' else escape[0], part)

    def count_full_rows(part: str) -> int:
        widths = [len(row) for row in _records(part, separator) if row]
        return widths.count(widths[0]) if widths else 0

    return doubled(text) if count_full_rows(doubled(sample)) > count_full_rows(sample) else text


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines: Iterable[str] = io.StringIO(text, newline="")
    if separator == " ":
        lines = (_SPACE_AT_THE_END.sub("", line).replace("\t", " ") for line in lines)
    rows: Iterator[list[str]] = _CSV.reader(lines, delimiter=separator, skipinitialspace=True)
    return rows


def _fitness(sample: str, separator: str) -> tuple[float, ...]:
    """A sort key that is highest for the right separator.

    The right one uncovers known column names, and gives the header as many cells as the rows have.
    """
    rows = [row[: limits.COLUMNS] for row in islice(_records(sample, separator), 100) if row]
    if not rows:
        return (0,)
    numeric = sum(len(row) > 1 and bool(re.fullmatch(r"[-\d.eE+]+", "".join(row))) for row in rows)
    has_empty_cells = "\t\t" in sample and len({line.count("\t") for line in sample.splitlines()[:100] if line}) == 1
    if separator == " " and (numeric < len(rows) / 2 or has_empty_cells):
        return (-1,)  # spaces separate only tables of numbers, and would close up the empty cells between tabs
    header = find_header(rows)
    body = rows[header.body :] or rows
    width, alike = Counter(map(len, body)).most_common(1)[0]
    least_names = width - 1 if width > 2 else width
    aligned = not header.names or len(rows[header.body - 1]) >= least_names
    regular = width > 1 and alike > len(body) / 2
    return header.known > 1, aligned, regular, header.known, alike / len(body), width


def _split_regular(text: str, separator: str) -> pd.DataFrame | None:
    """The quick way for large exports. None unless every record has the same number of cells."""
    top = list(islice(_records(text[:_SAMPLE], separator), 20))
    names = [str(column) for column in range(len(top[0]))]
    if not 0 < len(names) <= limits.COLUMNS_READ or f'{separator} "' in text[:_SAMPLE] or find_axis(top):
        return None
    ending = _missing_line_end(text) + separator.join(_LAST * len(names))
    batches = []
    rows = -1
    try:
        for batch in pyarrow.csv.open_csv(
            pa.BufferReader(text.encode(errors="replace") + ending.encode()),
            pyarrow.csv.ReadOptions(column_names=names, block_size=2**23, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False),
        ):
            batches.append(batch)
            rows += len(batch)
            limits.check_shape(rows, len(names))
    except pa.ArrowInvalid:
        return None
    grid: pd.DataFrame = pa.Table.from_batches(batches).to_pandas().set_axis(range(len(names)), axis=1)
    return grid.iloc[:-1] if grid.iloc[-1, 0] == _LAST else None


def _missing_line_end(text: str) -> str:
    return "" if text.endswith(("\n", "\r")) else "\n"


def _split_any(name: str, text: str, separator: str) -> Cells:
    cells = Cells.of(_records(text + _missing_line_end(text) + _LAST, separator))
    if cells.values[-1].as_py() != _LAST or cells.columns[-1]:
        raise InputError(
            msg(
                "A quotation mark in row {row} of {name} is never closed, so the rest cannot be read. Remove or close "
                "it, or export the file again.",
                row=cells.height,
                name=name,
            )
        )
    return replace(cells.where(cells.rows < cells.height - 1), height=cells.height - 1)
