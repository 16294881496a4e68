"""Small files that would fill the memory if they were built as full rectangles."""

import io
import json
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

import srgm_core as srgm
from srgm_core.reading.formats import workbooks
from srgm_core.reading.options import File

DAYS = [f"2025-01-{day:02}" for day in range(1, 29)]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only there is the reader's memory capped")


def book(fill):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as made:
        sheet = made.add_worksheet()
        sheet.write_column(0, 0, ["Created", *DAYS])
        fill(sheet)
    return File("book", saved.getvalue())


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "Created\n" + "2025-01-01\n" * 2999 + "2025-01-02" + "," * 16000 + "x\n",
        "Created\n" + "2025-01-01\n" * 2999 + "2025-01-02" + ",x" * 16000 + "\n",
        json.dumps([{"created": DAYS[n % 28], f"k{n}": "x"} for n in range(3000)]),
        "<table><tr><th>Created" + ("<tr><td>2025-01-01" + "<td colspan=1000>x" * 3) * 3000,
    ],
    ids=["a stray cell", "one long row", "a key for each record", "wide spans"],
)
def test_the_table_follows_the_cells_with_values(text):
    got = srgm.read(File("log", text.encode()))
    assert got.data.total == 3000
    assert got.table.cells.size <= 2_000_000


def test_a_very_wide_table_keeps_the_columns_that_it_knows():
    header = ",".join([*(f"c{n}" for n in range(1500)), "Type", "Created"])
    got = srgm.read(
        File("log", "\n".join([header, *("x," * 1500 + f"{t},{DAYS[0]}" for t in ("Bug", "Task"))]).encode())
    )
    assert (got.data.total, len(got.table.columns)) == (1, 1000)
    assert "502 columns" in str(got.notes[0])


def test_a_stray_cell_far_down_costs_one_row_and_keeps_its_place():
    got = srgm.read(book(lambda sheet: sheet.write(1048575, 18, "x")))
    assert (got.data.total, got.table.columns) == (28, ["Created", "[S]"])
    assert got.table.row_numbers.tolist() == [*range(2, 30), 1048576]


@on_linux
def test_rows_that_repeat_a_million_times_are_refused():
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    cell = '<table:table-cell office:value-type="string" table:number-columns-repeated="90"><text:p>x</text:p>'
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-cell></table:table-row>'
    body = f'<office:body><office:spreadsheet><table:table table:name="S">{row}</table:table></office:spreadsheet>'
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {names}>{body}</office:body></office:document-content>"
        )
    with pytest.raises(srgm.InputError, match="far more memory"):
        srgm.read(File("book", saved.getvalue()))


@pytest.mark.parametrize(
    ("program", "cause"), [("import os; os._exit(134)", "damaged"), ("while True: pass", "or time")]
)
def test_a_reader_that_crashes_or_hangs_gives_an_error(monkeypatch, program, cause):
    run = subprocess.run
    monkeypatch.setattr(workbooks, "_SECONDS", 0.5 if "while" in program else 20)
    monkeypatch.setattr(subprocess, "run", lambda _, **how: run([sys.executable, "-c", program], **how))
    with pytest.raises(srgm.InputError, match=cause):
        srgm.read(book(lambda _: None))
