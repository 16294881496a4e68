"""Run the pages without a browser."""

from pathlib import Path

from histories import tracker_export
from streamlit.testing.v1 import AppTest

from srgm_app.frame import PAGES
from srgm_app.project import Project
from srgm_app.project.source import Source
from srgm_core.reading.options import File, ReadOptions

ROOT = Path(__file__).parents[1]
SCRIPTS = [page.script for page in PAGES]
AWKWARD = {
    "three faults": [2, 1],
    "five faults": [2, 1, 0, 1, 1],
    "one interval": [0, 0, 40, 0, 0, 0],
    "first interval": [40, 0, 0, 0, 0, 0],
    "rising": [1, 2, 4, 9, 17, 30, 66],
    "level": [6, 5, 7, 6, 5, 6, 7, 5],
    "huge": [400_000, 250_000, 160_000, 90_000, 60_000, 31_000],
}
TABS = {
    "pages/data.py": ("data.tab", ["chart", "meanings", "left_out", "preview"]),
    "pages/defects.py": ("defects.tab", ["counts", "open", "density"]),
    "pages/history.py": ("history.tab", ["table", "hindcast", "dates", "files"]),
    "pages/models.py": ("models.tab", ["curves", "compare", "questions", "checks", "backtest", "other", "method"]),
    "pages/release.py": ("release.tab", ["cost", "sensitivity", "cases", "model_free"]),
    "pages/simulation.py": ("simulation.tab", ["release", "paths", "cases", "fit"]),
    "pages/effort.py": ("effort.tab", ["split", "clock"]),
}


def project_of(text, **options):
    return Project(Source((File("log.csv", text.encode()),), ReadOptions(**options)))


def counts_project(counts):
    return project_of("week,new defects\n" + "\n".join(f"{week},{count}" for week, count in enumerate(counts, 1)))


def tracker_project():
    return project_of(tracker_export(), filters={"Affects Version/s": ("2.1",)})


def visit(script="app.py", project=None):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
    if project:
        app.session_state["project"] = project
    return go(app, script)


def go(app, script):
    app.switch_page(script).run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def shown(app):
    """All the text on a page, without Markdown's escapes."""
    kinds = ("header", "markdown", "caption", "success", "info", "warning", "error", "metric")
    texts = [str(element.value) for kind in kinds for element in getattr(app, kind)]
    texts += [link.proto.label for link in app.main.get("page_link")]
    texts += [fold.label for kind in ("expander", "status") for fold in app.main.get(kind)]
    return "\n".join(texts).replace("\\", "").replace("\u2060", "")


def click(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def every_view(app):
    """The text of each tab of each page."""
    app.session_state["forecast.open"] = True
    for script in SCRIPTS:
        key, tabs = TABS.get(script, ("none", [None]))
        for tab in tabs:
            app.session_state[f"{key}.open"] = tab
            yield (script, tab), shown(go(app, script))
