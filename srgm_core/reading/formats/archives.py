"""A zipped workbook, checked and packed afresh for the native reader.

That reader rejects small faults in an archive that Excel accepts. It also builds each sheet as a full rectangle, so the
cells of a nearly empty sheet are first moved together.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.options import File
from srgm_core.reading.table import letters

_VALUED = re.compile(rb"""([<:]c\s(?:[^<>]{0,200}?\s)?r=["'])([A-Za-z]{1,7})(\d{1,12})(?=["'][^<>]{0,200}(?<!/)>)""")
_SHEET = re.compile(r"(?i)worksheets/[^/]*$")


@dataclass(frozen=True)
class Archive:
    content: bytes
    unpacked: int
    rows: list[int] | None = None
    columns: list[int] | None = None
    """If cells were moved, the original place of each row and column that any sheet uses."""


def repacked(file: File) -> Archive:
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = {member.filename: member for member in archive.infolist()}.values()
        unpacked = sum(member.file_size for member in members)
        if unpacked > limits.UNPACKED_BYTES:
            raise InputError(
                msg(
                    "{name} unpacks to more than {limit} MB. Save the sheet as CSV.",
                    name=file.name,
                    limit=limits.UNPACKED_BYTES // 2**20,
                )
            )
        rows, columns = _in_use(archive, [member for member in members if _SHEET.search(member.filename)])
        new_rows = {row: b"%d" % place for place, row in enumerate(rows or (), 1)}
        new_columns = {column: letters(place).encode() for place, column in enumerate(columns or ())}

        def moved(cell: re.Match[bytes]) -> bytes:
            return cell[1] + new_columns[_column(cell[2])] + new_rows[int(cell[3]) - 1]

        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as fresh:
            for member in members:
                if re.search("media/|Pictures/", member.filename):
                    continue
                with fresh.open(member.filename, "w") as stream:
                    for piece in _pieces(archive, member):
                        if b"<!ENTITY" in piece and member.filename.endswith(".xml"):
                            raise InputError(limits.entities_refused(file.name))
                        stream.write(_VALUED.sub(moved, piece) if rows and _SHEET.search(member.filename) else piece)
    return Archive(packed.getvalue(), unpacked, rows, columns)


def _in_use(archive: zipfile.ZipFile, sheets: list[zipfile.ZipInfo]) -> tuple[list[int] | None, list[int] | None]:
    """The rows and columns with values, if the sheets are too empty to be built as they are."""
    spans = []
    values = 0
    for sheet in sheets:
        names = set[bytes]()
        numbers = set[bytes]()
        for piece in _pieces(archive, sheet):
            cells = _VALUED.findall(piece)
            names.update(cell[1] for cell in cells)
            numbers.update(cell[2] for cell in cells)
            values += len(cells)
        if names:
            sheet_rows = {int(number) - 1 for number in numbers}
            sheet_columns = set(map(_column, names))
            spans.append((sheet_rows, sheet_columns))
            limits.check_shape(max(sheet_rows) + 1, max(sheet_columns) + 1, limits.SHEET_CELLS)
    if sum((max(rows) + 1) * (max(columns) + 1) for rows, columns in spans) <= limits.room_for(values):
        return None, None
    used_rows = sorted({row for rows, _ in spans for row in rows})
    used_columns = sorted({column for _, columns in spans for column in columns})
    return used_rows, used_columns


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's content in pieces that are cut between tags. Reading it to the end also checks its stated size."""
    carried = b""
    with archive.open(member) as stream:
        while chunk := stream.read(2**22):
            chunk = carried + chunk
            last = chunk.rfind(b"<", -1000)
            cut = len(chunk) if last < 0 else last
            carried = chunk[cut:]
            yield chunk[:cut]
    yield carried


def _column(name: bytes) -> int:
    """The place of a column, counted from 0, from its letters."""
    return sum((code - 64) * 26**place for place, code in enumerate(name.upper()[::-1])) - 1
