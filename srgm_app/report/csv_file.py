"""A table as CSV, in which the user's text is never taken for a formula."""

import csv
import io
import math
from numbers import Real

from srgm_app.results.tables import Table
from srgm_app.text import plain

_FORMULA_SIGNS = tuple("=+-@\t\r＝＋－＠")


def as_csv(table: Table) -> bytes:
    """UTF-8 with a byte order mark, which Excel needs. Text that could start a formula gets a leading apostrophe."""

    def cell(value: object) -> str:
        if isinstance(value, Real):
            return f"{value:.10g}" if math.isfinite(value) else ""
        text = "" if value is None else plain(value)
        return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_SIGNS) else text

    stream = io.StringIO()
    header = [column.title for column in table.columns]
    csv.writer(stream).writerows(map(cell, row) for row in (header, *table.rows))
    return stream.getvalue().encode("utf-8-sig")
