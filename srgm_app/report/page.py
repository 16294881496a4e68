"""The report as one HTML file that needs no network."""

import json
from importlib import metadata, resources

import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from srgm_app.project import Project
from srgm_app.project.typed import typed_model_of
from srgm_app.report.contents import DECISION, sections
from srgm_app.text import language, moment, plain
from srgm_core.messages import msg

_WIDTH = 680  # pixels; the width of A4 inside its margins
_MOST_ROWS = 200  # of a table; the workbook has them all
_TALLEST = 310  # pixels; a grid of charts may be twice as tall


def as_html(project: Project) -> bytes:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"text": plain, "kind": lambda block: type(block).__name__, "spec": _for_print}
    template = environment.from_string(resources.files(__package__).joinpath("report.html").read_text("utf-8"))
    name = project.source.title
    if project.reading.release:
        name = msg("{name}, release {release}", name=name, release=project.reading.release)
    about = msg("{name}, as of {when}", name=name, when=moment(project.data, project.data.end))
    written = sections(project, brief=not project.settings.full_report)
    appendix = [title for title in written if title not in DECISION]
    return template.render(
        language=language.get(),
        title=msg("Release report"),
        subject=msg("Typed model") if typed_model_of(project) else about,
        sample=msg("Sample data") if project.source.sample and not typed_model_of(project) else None,
        space="" if language.get() == "ja" else " ",
        sections=written,
        appendix=msg("Appendix"),
        first_in_appendix=None if typed_model_of(project) else next(iter(appendix), None),
        picture_format=project.settings.picture_format,
        decision=DECISION[1:],
        most_rows=_MOST_ROWS,
        version=metadata.version("srgm-planner"),
        plotly=get_plotlyjs(),
    ).encode()


def _for_print(chart: go.Figure) -> object:
    is_grid = "xaxis2" in chart.layout.to_plotly_json()
    chart.update_layout(
        width=_WIDTH,
        height=min(chart.layout.height, 2 * _TALLEST if is_grid else _TALLEST),
        font={"size": 11, "color": "#333", "family": "sans-serif"},
    )
    chart.update_xaxes(showgrid=False, linecolor="#bbb", title_standoff=8)
    chart.update_yaxes(gridcolor="#e6e6e6", zeroline=False, title_standoff=8)
    return json.loads(chart.to_json())
