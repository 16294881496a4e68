"""What a slider costs the server, against a page that has only the frame, and against the page's charts."""

import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from streamlit import logger
from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[1]
EMPTY = "from srgm_app.frame import RELEASE, frame\nproject = frame(RELEASE)\n"
CHART = """
from srgm_app.charts.release import cost_chart
from srgm_app.results import prices
from srgm_app.results.assessment import assessment_of
from srgm_app.views.widgets import chart
pricing = assessment_of(project).pricing
chart(cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing)), "cost")
"""


def reruns(*scripts: str) -> list[float]:
    """The median time of each script's whole rerun in Streamlit's test runner, taking turns."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "pages", Path(folder, "pages"))
        Path(folder, "app.py").touch()
        took: dict[AppTest, list[float]] = {}
        for page, script in zip(("data", "models", "release"), scripts, strict=True):
            Path(folder, f"pages/{page}.py").write_text(script)
            took[
                AppTest.from_file(Path(folder, "app.py"), default_timeout=60).switch_page(f"pages/{page}.py").run()
            ] = []
        for cost in range(1000, 9100, 100):
            for app, times in took.items():
                if app.select_slider:
                    app.select_slider("ReleaseSettings.fix_in_field").set_value(float(cost))
                start = time.perf_counter()
                assert not app.run().exception
                times.append(time.perf_counter() - start)
    return [median(times) for times in took.values()]


if __name__ == "__main__":
    logger.set_log_level("error")
    empty, charted, page = reruns(EMPTY, EMPTY + CHART, (ROOT / "pages/release.py").read_text())
    chart = charted - empty
    print(f"Empty page {1000 * empty:.0f} ms, the chart {1000 * chart:.0f} ms, the Release page {1000 * page:.0f} ms")
    print(f"A slider's rerun takes {page / empty:.1f} times an empty page's.")
    print(f"Without its chart, it takes {(page - chart) / empty:.1f} times.")
