"""Controls that edit the project's settings, and the elements that every page shares.

A setting lives in the project, never in a widget, so it survives a page switch.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pyarrow as pa
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_app.report.csv_file import as_csv
from srgm_app.results.tables import Figure, Table
from srgm_app.text import _, markdown, paragraph, plain
from srgm_core.messages import InputError, Message
from srgm_core.reading.options import File

DATE_RANGE: dict[str, Any] = {"min_value": date(1900, 1, 1), "max_value": date(2999, 12, 31)}


def bind(settings: object, name: str, default: object = None, *, role: str = "") -> dict[str, Any]:
    """Keyword arguments that make a widget show and edit `settings.name`. While that is None, it shows `default`."""
    key = f"{type(settings).__name__}.{name}{role}"
    value = getattr(settings, name)
    st.session_state[key] = default if value is None else value
    return {"key": key, "on_change": lambda: setattr(settings, name, st.session_state[key])}


def chart(figure: go.Figure, key: str) -> None:
    """A chart whose first button saves it as a picture."""
    picture = {"format": st.session_state["project"].settings.picture_format, "filename": f"srgm-{key}", "scale": 2}
    # `disableDataExport` takes Plotly's download button away, unless the buttons are listed.
    buttons = [["toImage"], ["zoom2d", "pan2d", "resetScale2d"]]
    config = {"displaylogo": False, "modeBarButtons": buttons, "toImageButtonOptions": picture}
    st.plotly_chart(figure, key=key, config=config)


def announce(title: Message, sentences: Iterable[Message], *, icon: str, kind: str = "info") -> None:
    """A page's answer, with its reasons under it."""
    box = {"info": st.info, "success": st.success, "warning": st.warning, "error": st.error}[kind]
    box(f"## :material/{icon}: {markdown(title)}\n{paragraph(sentences)}")


def cautions(messages: Iterable[Message]) -> None:
    for message in messages:
        st.markdown(f":orange[:material/warning:] {markdown(message)}")


def captions(messages: Sequence[Message]) -> None:
    """Small print, as one paragraph."""
    if messages:
        st.caption(paragraph(messages))


def notes(messages: Iterable[Message]) -> None:
    for message in messages:
        st.info(markdown(message), icon=":material/info:")


def show_problem(problem: Message | None) -> None:
    if problem:
        st.error(markdown(problem), icon=":material/error:")


@contextmanager
def explained() -> Iterator[None]:
    """Show an `InputError` raised in the block as a message, and go on after the block."""
    try:
        yield
    except InputError as error:
        show_problem(error.message)


@contextmanager
def answer_over_controls() -> Iterator[tuple[DeltaGenerator, DeltaGenerator]]:
    """The block draws the answer, or its `InputError`. It gets the places under that for the controls and results."""
    top = st.container()
    left, results = st.columns([4, 7], gap="medium")
    with top, explained():
        yield left.container(border=True, gap="xsmall"), results


def choice(
    label: str,
    settings: object,
    name: str,
    options: Mapping[Any, Message],
    *,
    default: object = None,
    hide_label: bool = True,
) -> Any:
    """A row of buttons of which exactly one is on."""
    return st.segmented_control(
        label,
        list(options),
        format_func=lambda option: markdown(options[option]),
        required=True,
        label_visibility="collapsed" if hide_label else "visible",
        **bind(settings, name, default),
    )


def section(key: str, options: Mapping[str, Message], default: str | None = None) -> str:
    """Tabs, of which only the open one is computed. The choice survives a page switch."""
    labels = {markdown(title): name for name, title in options.items()}
    remembered = st.session_state.get(f"{key}.open") or default
    st.session_state[key] = next((label for label, name in labels.items() if name == remembered), next(iter(labels)))

    def remember() -> None:
        st.session_state[f"{key}.open"] = labels.get(st.session_state[key])

    st.tabs(list(labels), key=key, on_change=remember)
    return labels[st.session_state[key]]


def open_view(key: str, tabs: Mapping[str, tuple[Message, Callable[..., None]]]) -> Callable[..., None]:
    """A `section` whose tabs each have a title and a view. It gives the view of the open one."""
    _title, view = tabs[section(key, {name: title for name, (title, _view) in tabs.items()})]
    return view


def folded(title: str, key: str, *, is_open: bool = False, icon: str = "") -> DeltaGenerator | None:
    """An expander, or None while it is closed, so that its content need not be worked out."""

    def remember() -> None:  # a new title makes a new widget, which would start closed
        st.session_state[f"{key}.open"] = st.session_state[key]

    st.session_state[key] = st.session_state.get(f"{key}.open", is_open)
    expander = st.expander(title, icon=f":material/{icon}:" if icon else None, key=key, on_change=remember)
    return expander if st.session_state[key] else None


def editor(key: str, rows: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """An editable table. Pass the last result back as `rows`; use a new `key` to show other rows."""
    # The widget keeps its edits as changes to the rows that it started with, and forgets them on a page switch.
    if key not in st.session_state or f"{key}.start" not in st.session_state:
        st.session_state[f"{key}.start"] = rows.reset_index(drop=True)
    start: pd.DataFrame = st.session_state[f"{key}.start"]
    options.setdefault("num_rows", "dynamic")
    return st.data_editor(start, key=key, hide_index=True, placeholder="", **options)


def uploader(label: str, help: str, use: Callable[[tuple[File, ...]], None], name: str = "upload") -> None:
    # A fresh widget after each upload, so that the next file replaces this one and does not join it.
    key = f"{name}.{st.session_state.setdefault('uploads', 0)}"

    def take() -> None:
        if uploaded := st.session_state[key]:
            use(tuple(File(file.name, file.getvalue()) for file in uploaded))
            st.session_state["uploads"] += 1

    st.file_uploader(label, accept_multiple_files=True, help=help, key=key, on_change=take)


def download_button(label: str, make: Callable[[], bytes], name: str, icon: str = "download", **options: Any) -> bool:
    """The file is made only at a click. That happens on another thread, which must know the visitor's language."""
    context = copy_context()
    options.setdefault("on_click", "ignore")
    return st.download_button(label, lambda: context.copy().run(make), name, icon=f":material/{icon}:", **options)


def show_table(table: Table) -> None:
    """A table of results, which can be saved. Its cells are drawn as plain text, and numbers sort as numbers."""
    values = {}
    config = {}
    for index, column in enumerate(table.columns):
        cells = [row[index] for row in table.rows]
        name = str(index)
        title = plain(column.title)
        help = markdown(column.help) if column.help else None
        if column.decimals is None:
            values[name] = pa.array([column.text(cell) for cell in cells], pa.string())
            config[name] = st.column_config.TextColumn(title, help=help)
        else:
            values[name] = pa.array(np.array(cells, float) * (100 if column.percent else 1), from_pandas=True)
            suffix = "%%" if column.percent else ""
            shown = f"%,.{column.decimals}f{suffix}"
            config[name] = st.column_config.NumberColumn(title, help=help, format=shown)
    height: Literal["content", "auto"] = "content" if len(table.rows) <= 20 else "auto"
    with st.container(gap=None, horizontal_alignment="right"):
        st.dataframe(pa.table(values), column_config=config, hide_index=True, placeholder="–", height=height)
        csv_button(table.title, lambda: table)


def csv_button(title: Message, table: Callable[[], Table]) -> None:
    """Saves a table under its title. Streamlit's own export is off, because it would let text become a formula."""
    name = re.sub(r"\W+", "-", plain(title)).strip("-").lower()
    download_button(_("CSV"), lambda: as_csv(table()), f"srgm-{name}.csv", type="tertiary")


def headline(figures: Sequence[Figure], *, border: bool = True) -> None:
    """A row of key figures, each with a line under it."""
    row = st.container(horizontal=True)
    for figure in figures:
        card = row.container(border=border, gap="xxsmall", height="stretch")
        card.metric(markdown(figure.label), markdown(figure.value), help=markdown(figure.help) if figure.help else None)
        if figure.lines:
            card.caption("  \n".join(map(markdown, figure.lines)))


def length_input(label: str, settings: object, name: str, default: float, help: str | None = None) -> float:
    """A box for a length of time above 0, with steps that suit its size."""
    step = 10.0 ** math.floor(math.log10(default) - 0.3) if default > 2 or default < 1 else 1.0
    return float(
        st.number_input(
            label, 1e-12, 1e15, step=step, format="%.10g", help=help, **bind(settings, name, float(default))
        )
    )


def page_start(count: int, per_page: int, key: str) -> int:
    """Where a long list is shown from. A select box is drawn only if there is more than one page."""
    starts = range(0, count, per_page)
    if len(starts) < 2:
        return 0
    return int(st.selectbox(_("Show from"), starts, format_func=lambda first: plain(first + 1), key=key))
