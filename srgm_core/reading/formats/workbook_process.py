"""The program that runs the native workbook reader, so that a crash or a lack of memory ends only this process.

It takes a workbook on its input and its unpacked size as an argument, and prints a line of JSON for each sheet. It is
run by its path and imports nothing of the package, so it starts at once.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import datetime, timedelta

import python_calamine as calamine

# Exit codes
PASSWORD = 11
DAMAGED = 12
SWELLS = 13  # the workbook takes far more memory or time than its size explains

_LONGEST = 1000


class _Budget:
    """How much all the sheets together may hold. An ordinary file takes at least one byte for each value."""

    def __init__(self, unpacked: int) -> None:
        self.values = 500_000 + unpacked
        self.area = 40_000_000 + 5 * unpacked
        self.text = 50 * 2**20 + 5 * unpacked

    def spend(self, area: int, texts: list[str]) -> None:
        self.values = self.values - len(texts)
        self.area = self.area - area
        self.text = self.text - sum(map(len, texts))
        if min(self.values, self.area, self.text) < 0:
            raise MemoryError


def _cells(sheet: calamine.CalamineSheet, budget: _Budget) -> dict[str, object]:
    rows: list[int] = []
    columns: list[int] = []
    texts: list[str] = []
    if sheet.start is not None:
        budget.spend(sheet.height * sheet.width, [])
        for number, row in enumerate(sheet.iter_rows()):  # from the sheet's first row, but its first used column
            if row.count("") < len(row):
                filled = [place for place, cell in enumerate(row) if cell != ""]
                own = [_text(row[place]) for place in filled]
                budget.spend(0, own)
                rows += [number] * len(filled)
                columns += [place + sheet.start[1] for place in filled]
                texts += own
    try:
        merges = [(*first, last[0]) for first, last in sheet.merged_cell_ranges or () if last[0] > first[0]]
    except calamine.CalamineError:  # it cannot read those of an ODS file
        merges = []
    return {"rows": rows, "columns": columns, "texts": texts, "merges": merges}


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell[:_LONGEST]
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    if isinstance(cell, timedelta):
        return f"{cell / timedelta(hours=1):.15g}"
    return str(cell)


def _confine(unpacked: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits, and macOS refuses this one
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        most_bytes = 600 * 2**20 + 12 * unpacked
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def _main(unpacked: int) -> int:
    _confine(unpacked)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        budget = _Budget(unpacked)
        for metadata in book.sheets_metadata:
            if metadata.typ == calamine.SheetTypeEnum.WorkSheet:
                cells = _cells(book.get_sheet_by_name(metadata.name), budget)
                visible = metadata.visible == calamine.SheetVisibleEnum.Visible
                print(json.dumps({"name": metadata.name, "visible": visible, **cells}))
    except calamine.PasswordError:
        return PASSWORD
    except MemoryError:
        return SWELLS
    except BaseException:  # a panic in the reader is not an Exception
        return DAMAGED
    return 0


if __name__ == "__main__":
    sys.exit(_main(int(sys.argv[1])))
