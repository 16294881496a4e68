"""A new process's first answer: the command against its imports, and the dashboard against a bare page."""

import compileall
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
RUNNER = "from streamlit.testing.v1 import AppTest\nassert not AppTest.{}.run(timeout=60).exception"
BARE = "import streamlit as st, plotly.express as px; st.plotly_chart(px.line(y=[1, 2]))"


def ratio(ours: list[str], floor: list[str]) -> str:
    """Of the least of five runs each, taking turns."""
    runs: tuple[list[float], list[float]] = [], []
    for _ in range(5):
        for command, seconds in zip((ours, floor), runs, strict=True):
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            seconds.append(time.perf_counter() - start)
    return f"{min(runs[0]):.2f} s, or {min(runs[0]) / min(runs[1]):.2f} times"


if __name__ == "__main__":
    for package in ("srgm_core", "srgm_app"):  # as pip does, and as it has done for the libraries
        compileall.compile_dir(ROOT / package, quiet=1)
    python = [sys.executable, "-c"]
    release = [
        str(Path(sys.executable).with_name("srgm")),
        "release",
        str(ROOT / "srgm_core/samples/simulated_tracker.csv"),
    ]
    print(
        "srgm release:", ratio(release, [*python, "import numpy, pandas, scipy.special, scipy.optimize"]), "its imports"
    )
    pages = (f"from_file({str(ROOT / 'app.py')!r})", f"from_string({BARE!r})")
    print("The first chart:", ratio(*([*python, RUNNER.format(page)] for page in pages)), "a bare page's")
