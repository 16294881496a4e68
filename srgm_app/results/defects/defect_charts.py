"""The Defects page's charts, which the report shows too."""

import plotly.graph_objects as go

from srgm_app.charts.defects import heat_map, pareto_chart, zone_chart
from srgm_app.project import Project
from srgm_app.results.defects import densities
from srgm_app.results.defects.breakdowns import counts, name_of
from srgm_core.planning.quality.breakdown import cross
from srgm_core.planning.quality.density import Density

_MOST_BARS = 15


def pareto(project: Project, column: str) -> go.Figure:
    by_value = counts(project, column, _MOST_BARS)
    return pareto_chart(column, list(map(name_of, by_value.index)), by_value)


def crossed(project: Project, down: str, across: str) -> go.Figure:
    table = cross(project.reading, down, across)
    return heat_map((down, across), list(map(name_of, table.index)), list(map(name_of, table.columns)), table.values)


def zones(project: Project, components: list[Density]) -> go.Figure | None:
    if zoned := densities.zoned(components):
        return zone_chart(zoned, densities.test_title(project), densities.defect_title(project))
    return None
