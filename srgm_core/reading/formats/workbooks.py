"""Excel and OpenDocument workbooks: the cells of each sheet."""

import json
import subprocess
import sys
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.formats import workbook_process
from srgm_core.reading.formats.archives import Archive, repacked
from srgm_core.reading.formats.grid import Cells
from srgm_core.reading.options import File

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
# The reader's time limit is a fixed part, and a part that grows with the unpacked size.
_SECONDS = 20
_BYTES_A_SECOND = 2**20


@dataclass(frozen=True)
class Sheet:
    cells: Cells
    visible: bool


def is_workbook(file: File) -> bool:
    return file.content.startswith((_ZIP, _OLE))


def read_sheets(file: File) -> dict[str, Sheet]:
    try:
        archive = repacked(file) if file.content.startswith(_ZIP) else Archive(file.content, len(file.content))
    except InputError:
        raise
    except Exception as error:  # zipfile and its decompressors raise many kinds
        raise InputError(_refusal(file.name, workbook_process.DAMAGED)) from error
    try:
        process = subprocess.run(
            [sys.executable, "-P", workbook_process.__file__, str(archive.unpacked)],
            input=archive.content,
            capture_output=True,
            timeout=_SECONDS + archive.unpacked / _BYTES_A_SECOND,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(_refusal(file.name, workbook_process.SWELLS)) from None
    if process.returncode:
        out_of_memory = b"memory allocation" in process.stderr
        raise InputError(_refusal(file.name, workbook_process.SWELLS if out_of_memory else process.returncode))
    sheets = {}
    for sheet in map(json.loads, process.stdout.splitlines()):
        rows = sheet["rows"]
        columns = sheet["columns"]
        if archive.rows and archive.columns:
            if max(rows, default=0) >= len(archive.rows) or max(columns, default=0) >= len(archive.columns):
                raise InputError(_refusal(file.name, workbook_process.DAMAGED))
            rows = np.take(archive.rows, np.array(rows, int))
            columns = np.take(archive.columns, np.array(columns, int))
        cells = replace(Cells.at(rows, columns, sheet["texts"]), merges=list(map(tuple, sheet["merges"])))
        sheets[sheet["name"]] = Sheet(cells, sheet["visible"])
    return sheets


def _refusal(name: str, code: int) -> Message:
    if code == workbook_process.PASSWORD:
        return msg("{name} has a password. Save a copy without one.", name=name)
    if code == workbook_process.SWELLS:
        return msg(
            "{name} takes far more memory or time than its size explains. Delete stray or repeated cells, or save the "
            "sheet as CSV.",
            name=name,
        )
    return msg("{name} is damaged, or is not a workbook. Unpack it if it is an archive, or save it as CSV.", name=name)
