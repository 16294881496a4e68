"""The report as a workbook, one sheet a section, with the daily figures and their charts.

Text is never taken for a formula.
"""

import io
import math
from collections.abc import Sequence
from datetime import date, datetime
from numbers import Real
from typing import Any

import xlsxwriter

from srgm_app.charts.palette import BLUE, GREEN, GREY, ORANGE, PINK
from srgm_app.project import Project
from srgm_app.report import daily
from srgm_app.report.blocks import Answer, Block, Headline, Opinion, Paragraph, Points
from srgm_app.report.contents import SUMMARY, sections
from srgm_app.results.models import chosen
from srgm_app.results.tables import Column, Figure, Table
from srgm_app.text import plain
from srgm_core.messages import Message, msg

_LONGEST_SHEET_NAME = 31
_Style = dict[str, object]
_Cell = tuple[object, _Style]
_BOLD: _Style = {"bold": True}
_HEADER = _BOLD | {"bg_color": "#F3F5F7", "bottom": 1, "text_wrap": True}
_LINES = {
    daily.FOUND: (BLUE, "solid"),
    daily.CLOSED: (GREY, "solid"),
    daily.OPEN: (PINK, "solid"),
    daily.FORECAST: (ORANGE, "dash"),
    daily.LOW: (ORANGE, "round_dot"),
    daily.HIGH: (ORANGE, "round_dot"),
    daily.LEFT: (GREEN, "solid"),
    daily.LEFT_AS_PLANNED: (GREEN, "dash"),
}
_GROWTH = (daily.FOUND, daily.FORECAST, daily.LOW, daily.HIGH)
_CASES = (daily.LEFT, daily.LEFT_AS_PLANNED)
_PROGRESS = (daily.FOUND, daily.CLOSED, daily.OPEN, *_CASES)
_ROWS_A_CHART = 20


def as_workbook(project: Project) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same project gives the same bytes
        writer = _Writer(book)
        for title, blocks in sections(project).items():
            rows: list[Sequence[_Cell]] = []
            for block in blocks:
                if block_rows := _rows(block):
                    rows += [*block_rows, ()]  # an empty row follows each block
            sheet = writer.add_sheet(title, rows)
            sheet.set_column(0, 0, 48)
            sheet.set_column(1, 9, 22)
            if title == SUMMARY:
                _add_daily(writer, daily.daily_table(project))
        model = chosen.ChosenModel(project)
        if model.fit.status != "failed" and not project.settings.typed.active:
            _add_series(writer, chosen.measures_table(model, chosen.every_time(model)))
    return stream.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self._formats: dict[tuple[object, ...], Any] = {}

    def add_sheet(self, title: Message, rows: Sequence[Sequence[_Cell]]) -> Any:
        sheet = self.book.add_worksheet(plain(title)[:_LONGEST_SHEET_NAME])
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for index, row in enumerate(rows):
            for column, (value, style) in enumerate(row):
                self._write(sheet, (index, column), value, style)
        return sheet

    def _format(self, style: _Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(style)
        return self._formats[key]

    def _write(self, sheet: Any, place: tuple[int, int], value: object, style: _Style) -> None:
        if isinstance(value, Message) and value.template == "{date}":
            value = value.values["date"]
        if isinstance(value, date):
            sheet.write_datetime(*place, value, self._format(style | {"num_format": "yyyy-mm-dd"}))
        elif isinstance(value, Real):
            if math.isfinite(value):
                sheet.write_number(*place, float(value), self._format(style))
        elif value is not None:
            text = plain(value)
            if text.startswith("<r>"):  # XlsxWriter takes text between these tags for its own markup
                text = "\u2060" + text
            sheet.write_string(*place, text, self._format(style))


def _add_series(writer: _Writer, table: Table) -> Any:
    """A sheet with a row for each time."""
    sheet = writer.add_sheet(table.title, _table_rows(table))
    sheet.set_column(0, len(table.columns) - 1, 13)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 1)
    return sheet


def _add_daily(writer: _Writer, table: Table) -> None:
    sheet = _add_series(writer, table)
    charts = {msg("Growth curve"): _GROWTH, msg("Progress chart"): _PROGRESS}
    for place, (title, names) in enumerate(charts.items()):
        chart = _chart(writer.book, sheet.name, table, title, names)
        sheet.insert_chart(1 + place * _ROWS_A_CHART, len(table.columns) + 1, chart)


def _chart(book: Any, sheet: str, table: Table, title: Message, names: Sequence[Message]) -> Any:
    """A line for each of these columns that the table has. Test cases get the right axis."""
    is_dated = table.columns[0].decimals is None
    chart = book.add_chart({"type": "line"} if is_dated else {"type": "scatter", "subtype": "straight"})
    last = len(table.rows)
    for index, column in enumerate(table.columns):
        if column.title in names:
            colour, dash = _LINES[column.title]
            series = {
                "name": [sheet, 0, index],
                "categories": [sheet, 1, 0, last, 0],
                "values": [sheet, 1, index, last, index],
                "line": {"color": colour, "dash_type": dash, "width": 2},
                "y2_axis": column.title in _CASES,
            }
            chart.add_series(series)
    font = {"bold": False}
    dates = {"date_axis": True, "num_format": "yyyy-mm-dd", "num_font": {"rotation": -45}}
    gridlines = {"visible": True, "line": {"color": "#E6E6E6"}}
    chart.set_title({"name": plain(title), "name_font": {"size": 13}})
    chart.set_x_axis(dates if is_dated else {"name": plain(table.columns[0].title), "name_font": font})
    chart.set_y_axis({"name": plain(msg("Defects")), "name_font": font, "min": 0, "major_gridlines": gridlines})
    chart.set_y2_axis({"name": plain(msg("Test cases left")), "name_font": font, "min": 0})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 720, "height": 380})
    return chart


def _rows(block: Block) -> list[Sequence[_Cell]]:
    if isinstance(block, Answer):
        return [[(block.title, _BOLD | {"font_size": 14})], *_lines(block.sentences)]
    if isinstance(block, Paragraph):
        return _lines(block.sentences)
    if isinstance(block, Points):
        return [[(block.title, _BOLD)], *_lines(block.items)]
    if isinstance(block, Opinion) and block.text:
        return [[(block.title, _BOLD)], *_lines(block.text.splitlines())]
    if isinstance(block, Headline):
        return [_figure_row(figure) for figure in block.figures]
    if not isinstance(block, Table):
        return []
    caption = [] if block.title == block.columns[0].title else [[(block.title, _BOLD)]]
    return [*caption, *_table_rows(block)]


def _lines(sentences: Sequence[object]) -> list[Sequence[_Cell]]:
    return [[(sentence, {})] for sentence in sentences]


def _table_rows(table: Table) -> list[Sequence[_Cell]]:
    styles = [_column_style(column) for column in table.columns]
    header = [(column.title, _HEADER | _alignment(column)) for column in table.columns]
    return [header, *(list(zip(row, styles, strict=True)) for row in table.rows)]


def _figure_row(figure: Figure) -> list[_Cell]:
    number_format = "#,##0.0#" if isinstance(figure.value, float) else "0"
    value_style = _BOLD | {"align": "left", "num_format": number_format}
    return [(figure.label, {}), (figure.value, value_style), *((line, {}) for line in figure.lines)]


def _alignment(column: Column) -> _Style:
    """Text is indented, so that it stands clear of a number to its left."""
    return {"align": "left", "indent": 1} if column.decimals is None else {"align": "right"}


def _column_style(column: Column) -> _Style:
    if column.decimals is None:
        return _alignment(column)
    suffix = "%" if column.percent else ""
    return {"num_format": f"#,##{0:.{column.decimals}f}{suffix}"}
