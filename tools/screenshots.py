"""Retake the docs' pictures: `PYTHONPATH=tests python tools/screenshots.py`."""

import shutil
from pathlib import Path

from dashboard import Tab, chromium, serve

IMAGES = Path(__file__).parents[1] / "docs/images"
SHOTS = {
    "overview": ("", "en-US", 975),
    "data": ("data", "en-US", 770),
    "history": ("history", "en-US", 960),
    "release": ("release", "en-US", 1160),
    "effort": ("effort", "en-US", 975),
    "overview-ja": ("", "ja-JP", 985),
}

if __name__ == "__main__":
    with serve() as address, chromium(shutil.which("chromium")) as browser:
        for name, (path, locale, height) in SHOTS.items():
            tab = Tab(browser, address, height, locale=locale)
            tab.open(path)
            tab.page.locator(".js-plotly-plot .main-svg").first.wait_for()
            tab.settle()
            tab.page.screenshot(path=IMAGES / f"{name}.png")
