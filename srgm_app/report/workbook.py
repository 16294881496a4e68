"""The report's sentences and tables as a workbook, one sheet a section. Text is never taken for a formula."""

import io
import math
from collections.abc import Sequence
from datetime import date, datetime
from numbers import Real
from typing import Any

import xlsxwriter

from srgm_app.project import Project
from srgm_app.report.contents import Answer, Block, Headline, Paragraph, sections
from srgm_app.results.tables import Column, Figure, Table
from srgm_app.text import plain
from srgm_core.messages import Message

_LONGEST_SHEET_NAME = 31
_Cell = tuple[object, dict[str, object]]
_BOLD: dict[str, object] = {"bold": True}
_HEADER = _BOLD | {"bg_color": "#F3F5F7", "bottom": 1, "text_wrap": True}


def as_workbook(project: Project) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same project gives the same bytes
        for title, blocks in sections(project).items():
            sheet = book.add_worksheet(plain(title)[:_LONGEST_SHEET_NAME])
            sheet.set_column(0, 0, 48)
            sheet.set_column(1, 9, 22)
            rows: list[Sequence[_Cell]] = []
            for block in blocks:
                if block_rows := _rows(block):
                    rows += [*block_rows, ()]  # an empty row follows each block
            for index, row in enumerate(rows):
                for column, (value, style) in enumerate(row):
                    _write(book, sheet, (index, column), value, style)
    return stream.getvalue()


def _rows(block: Block) -> list[Sequence[_Cell]]:
    if isinstance(block, Answer):
        return [[(block.title, _BOLD | {"font_size": 14})], *([(sentence, {})] for sentence in block.sentences)]
    if isinstance(block, Paragraph):
        return [[(sentence, {})] for sentence in block.sentences]
    if isinstance(block, Headline):
        return [_figure_row(figure) for figure in block.figures]
    if not isinstance(block, Table):
        return []
    styles = [_column_style(column) for column in block.columns]
    header = [
        (column.title, _HEADER | {"align": "left" if column.decimals is None else "right"}) for column in block.columns
    ]
    caption = [] if block.title == block.columns[0].title else [[(block.title, _BOLD)]]
    return [*caption, header, *(list(zip(row, styles, strict=True)) for row in block.rows)]


def _figure_row(figure: Figure) -> list[_Cell]:
    number_format = "#,##0.0#" if isinstance(figure.value, float) else "0"
    value_style = _BOLD | {"align": "left", "num_format": number_format}
    return [(figure.label, {}), (figure.value, value_style), *((line, {}) for line in figure.lines)]


def _column_style(column: Column) -> dict[str, object]:
    if column.decimals is None:
        return {"align": "left"}
    suffix = "%" if column.percent else ""
    return {"num_format": f"#,##{0:.{column.decimals}f}{suffix}"}


def _write(book: Any, sheet: Any, place: tuple[int, int], value: object, style: dict[str, object]) -> None:
    if isinstance(value, Message) and value.template == "{date}":
        value = value.values["date"]
    if isinstance(value, date):
        sheet.write_datetime(*place, value, book.add_format(style | {"num_format": "yyyy-mm-dd"}))
    elif isinstance(value, Real):
        if math.isfinite(value):
            sheet.write_number(*place, float(value), book.add_format(style))
    elif value is not None:
        text = plain(value)
        if text.startswith("<r>"):  # XlsxWriter takes text between these tags for its own markup
            text = "\u2060" + text
        sheet.write_string(*place, text, book.add_format(style))
