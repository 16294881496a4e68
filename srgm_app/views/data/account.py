"""The Data page's account of what was read."""

import numpy as np
import pandas as pd
import streamlit as st

from srgm_app.charts.observed import backlog_chart
from srgm_app.project import Project
from srgm_app.results.data import account, waves
from srgm_app.text import _, markdown, moment, paragraph, plain
from srgm_app.views.quiet import quiet_offer, silence_offer
from srgm_app.views.widgets import chart, notes, page_start, show_table
from srgm_core.arrays import Ints
from srgm_core.messages import msg
from srgm_core.reading.result import Reading
from srgm_core.samples import SAMPLES

_ROWS_SHOWN = 1000
_COLUMNS_SHOWN = 40


def summary(project: Project) -> None:
    reading = project.reading
    with st.container(gap="xsmall"):
        st.header(markdown(account.summary(reading)), anchor=False)
        credit = [SAMPLES[project.source.sample].credit] if project.source.sample else []
        st.markdown(paragraph([account.balance(reading), *credit]))
    notes(reading.notes)
    quiet_offer(project)
    silence_offer(project)


def chart_and_account(project: Project) -> None:
    reading = project.reading
    chart(backlog_chart(reading, waves.starts(project)), "backlog")
    for sentence in waves.sentences(project):
        st.caption(markdown(sentence))
        with st.container(horizontal=True):
            for time in waves.starts(project):
                label = _("Analyse what came after {when}", when=moment(project.data, time))
                st.button(
                    label,
                    f"wave.{time}",
                    on_click=project.change,
                    kwargs=waves.starting_after(project, time),
                    help=markdown(waves.left_out_note(project, time)),
                )
        st.caption(markdown(waves.left_out_note(project, waves.starts(project)[-1])))
    show_table(account.log_account_table(reading))
    st.caption(paragraph(account.recognised(reading)))
    with st.expander(_("Which column was taken for what")):
        show_table(account.roles_table(reading))


def left_out(project: Project) -> None:
    groups = project.reading.account.left_out
    if not groups:
        st.markdown(_("Every row is counted."))
        return
    reason = st.selectbox(
        _("Reason"), list(groups), format_func=lambda why: f"{plain(why.meaning)} ({plain(len(groups[why]))})"
    )
    _rows(project.reading, groups[reason], f"rows.{reason}")


def preview(project: Project) -> None:
    if project.draft and project.draft.table is not None:
        st.caption(_("This is {name}, which could not be read yet.", name=project.draft.source.title))
        st.dataframe(project.draft.table.cells.iloc[:_ROWS_SHOWN, :_COLUMNS_SHOWN], hide_index=True)
    else:
        _rows(project.reading, project.reading.account.counted, "rows.counted")


def _rows(reading: Reading, rows: Ints, key: str) -> None:
    """Rows as the file has them, with the recognised columns first."""
    table = reading.table
    shown = rows[page_start(len(rows), _ROWS_SHOWN, key) :][:_ROWS_SHOWN]
    columns = list(dict.fromkeys([*reading.layout.columns.values(), *table.columns]))[:_COLUMNS_SHOWN]
    cells = table.cells.iloc[shown][columns].apply(lambda column: column.str.slice(0, 200))
    places = table.row_numbers[shown].astype(str)
    if len(table.parts) > 1:
        places = np.array([f"{name}: {row}" for name, row in zip(table.file_names(shown), places, strict=True)])
    st.dataframe(cells.set_axis(pd.Index(places, name=plain(msg("Row")))), height=480)
