"""Where the defects are, and why: counts by a column, a cross table, and the open ones."""

import pandas as pd

from srgm_app.project import Project
from srgm_app.results.tables import Column, Table
from srgm_app.text import percent
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.quality import breakdown

_MOST_ROWS = 2000
_COUNTS = {"found": msg("Found"), "open": msg("Open"), "severe": msg("Severe"), "open_severe": msg("Open and severe")}


def group_column(project: Project) -> str | None:
    """None where no column can group the defects."""
    columns = breakdown.groupings(project.reading)
    chosen = project.settings.defects.group_by
    return chosen if chosen in columns else next(iter(columns), None)


def cross_columns(project: Project) -> tuple[str, str] | None:
    if (usual := breakdown.usual_cross(project.reading)) is None:
        return None
    columns = breakdown.groupings(project.reading)
    settings = project.settings.defects
    down = settings.cross_down if settings.cross_down in columns else None
    across = settings.cross_across if settings.cross_across in columns else None
    return down or usual[0], across or usual[1]


def name_of(value: str | None) -> object:
    """A column's value, in words where it is empty or stands for the rarest ones."""
    if value is None:
        return msg("All others")
    return value or msg("(empty)")


def counts(project: Project, column: str, most: int = _MOST_ROWS) -> pd.DataFrame:
    """The rows after the first `most` are summed under None."""
    every = breakdown.counts_by(project.reading, column)
    if len(every) <= most + 1:
        return every
    rows = [*every[:most].to_numpy(), every[most:].sum().to_numpy()]
    return pd.DataFrame(rows, pd.Index([*every.index[:most], None], dtype="object"), every.columns)


def answer(project: Project, column: str) -> tuple[Message, list[Message]]:
    by_value = breakdown.counts_by(project.reading, column)
    named = by_value.drop("", errors="ignore")
    if named.empty:
        return msg("“{column}” is empty for every defect", column=column), []
    top = named.iloc[0]
    title = msg(
        "“{name}” has the most defects: {count} of {total}, or {share}",
        name=top.name,
        count=top["found"],
        total=by_value["found"].sum(),
        share=percent(top["found"] / by_value["found"].sum()),
    )
    sentences = []
    if "open" in named and named["open"].any():
        name, count = named["open"].idxmax(), named["open"].max()
        sentences.append(msg("“{name}” has the most still open: {count}.", name=name, count=count))
    if "open_severe" in by_value and by_value["open_severe"].any():
        with_severe = by_value["open_severe"][by_value["open_severe"] > 0].nlargest(5)
        places = [msg("{name} ({count})", name=name_of(str(name)), count=count) for name, count in with_severe.items()]
        sentences.append(msg("Open and severe: {places}.", places=places))
    return title, sentences


def counts_table(project: Project, column: str, most: int = _MOST_ROWS) -> Table:
    by_value = counts(project, column, most)
    shares = by_value["found"] / by_value["found"].sum()
    columns = [Column(msg("{name}", name=column)), *(Column(_COUNTS[name], 0) for name in by_value.columns)]
    rows = zip(map(name_of, by_value.index), *(by_value[name] for name in by_value.columns), shares, strict=True)
    title = msg("Defects by “{column}”", column=column)
    return Table(title, [*columns, Column(msg("Share of all"), 0, percent=True)], list(rows))


def cross_title(down: str, across: str) -> Message:
    return msg("“{down}” by “{across}”", down=down, across=across)


def cross_table(project: Project, down: str, across: str) -> Table:
    crossed = breakdown.cross(project.reading, down, across)
    headers = [Column(msg("{name}", name=name_of(value)), 0) for value in crossed.columns]
    rows = [(name_of(value), *row, sum(row)) for value, row in zip(crossed.index, crossed.values.tolist(), strict=True)]
    return Table(cross_title(down, across), [Column(msg("{name}", name=down)), *headers, Column(msg("Total"), 0)], rows)


def open_list(project: Project) -> pd.DataFrame | None:
    return breakdown.open_list(project.reading, group_column(project))


def open_columns(project: Project, listed: pd.DataFrame) -> dict[str, Column]:
    columns = {
        "id": Column(msg("Id")),
        "title": Column(msg("Title")),
        "group": Column(msg("{name}", name=group_column(project))),
        "severity": Column(msg("Severity")),
        "status": Column(msg("Status")),
        "found": Column(msg("Date found")),
        "age": Column(msg("Age (days)"), 0),
    }
    return {name: column for name, column in columns.items() if name in listed}


def open_title(listed: pd.DataFrame) -> Message:
    return msg_n("{n} open defect", "{n} open defects", len(listed))


def open_table(project: Project) -> Table | None:
    listed = open_list(project)
    if listed is None or listed.empty:
        return None
    columns = open_columns(project, listed)
    rows = zip(*(listed[name].tolist() for name in columns), strict=True)
    return Table(open_title(listed), list(columns.values()), list(rows))
