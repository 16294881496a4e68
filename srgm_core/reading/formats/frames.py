"""A pandas DataFrame as a table of text, so that it meets the same rules as a file."""

import re
from collections.abc import Hashable, Mapping
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.formats import across
from srgm_core.reading.formats.grid import TOP_ROWS, Cells, from_cells, from_frame
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Part, Table

_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "week": 604_800}
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def read_frame(name: str, frame: pd.DataFrame, options: ReadOptions) -> Table:
    """Rows are numbered as in the frame's CSV file, where the header is row 1."""
    limits.check_shape(*frame.shape)
    own_columns = (column for _, column in frame.items())
    columns = [*_index_columns(frame), *zip(_names(frame, options), own_columns, strict=True)]
    if not len(frame) or not columns:
        raise InputError(msg("{name} is empty. Export it again with the defects in it.", name=name))
    has_header = any(title for title, _ in columns)
    texts = [
        np.concatenate([np.array([title] if has_header else [], object), _texts(title, column, options)])
        for title, column in columns
    ]
    grid = np.column_stack(texts)
    part = Part(name, 0, msg("a DataFrame"))
    if len(columns) > limits.COLUMNS_READ or across.find_axis(grid[:TOP_ROWS].tolist()):
        return from_cells(Cells.of(grid.tolist()), part)
    return from_frame(pd.DataFrame(grid, dtype="str"), part)


def _index_columns(frame: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """Whole numbers without a name are only row numbers, and an index that repeats a column adds nothing."""
    columns = []
    for place, name in enumerate(frame.index.names):
        level = frame.index.get_level_values(place)
        if name is None and not pd.api.types.is_integer_dtype(level):
            dated = level.inferred_type in ("datetime64", "datetime", "date", "period")
            columns.append(("Date" if dated else "", pd.Series(level)))
        elif name is not None and name not in list(frame.columns):
            columns.append((str(name), pd.Series(level)))
    return columns


def _names(frame: pd.DataFrame, options: ReadOptions) -> list[str]:
    """The columns' names, with "" for a label that pandas made up for a column without a header."""

    def name(label: Hashable) -> str:
        if isinstance(label, tuple):
            return " ".join(filter(None, map(name, label)))
        return re.sub(r"^Unnamed: \d+(_level_\d+)?$", "", _text(label, options))

    labels: list[Hashable] = list(frame.columns)
    return [""] * len(labels) if labels == list(range(len(labels))) else [name(label) for label in labels]


def _texts(title: str, column: pd.Series, options: ReadOptions) -> np.ndarray:
    """The column as text. Each distinct value is converted only once."""
    if column.dtype == object:  # it may hold lists, which have no hash
        return np.array([_text(value, options) for value in column], object)
    if isinstance(column.dtype, pd.DatetimeTZDtype) and not options.timezone:
        column = column.dt.tz_localize(None)
    codes, values = pd.factorize(column)
    if isinstance(values, pd.DatetimeIndex) or isinstance(values.dtype, pd.StringDtype):
        texts = values.astype("str").tolist()
    elif vocabulary.meaning(title) == Role.VERSION and pd.api.types.is_float_dtype(values):
        texts = [str(value) for value in values.to_numpy()]  # release 2.0 is not release 2
    else:
        texts = [_text(value, options) for value in values.array]
    return np.array([*texts, ""], object)[codes]  # a missing value has the code -1


def _text(value: object, options: ReadOptions) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):  # as trackers' APIs give a label or a status
        return _text(value.get("name", list(value.values())), options)
    if isinstance(value, list | tuple | set | np.ndarray):
        return ", ".join(_text(item, options) for item in value)
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, datetime):
        moment = value if options.timezone else value.replace(tzinfo=None)
        return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, pd.Period):
        return str(value if value.freqstr == "M" else value.end_time.date())
    if isinstance(value, timedelta):
        value = value.total_seconds() / _SECONDS.get(options.unit or "", _SECONDS["hour"])
    if isinstance(value, float | np.floating):
        text = str(value).removesuffix(".0")
        if _LIKE_THOUSANDS.fullmatch(text):
            text += "0"  # one more digit keeps 1.234 from being read as 1234
        return text.replace(".", options.decimal or ".")
    return str(value)
