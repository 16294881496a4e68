"""Retake the docs' pictures: `PYTHONPATH=tests python tools/screenshots.py`."""

import shutil
from pathlib import Path

from dashboard import Tab, chromium, serve

IMAGES = Path(__file__).parents[1] / "docs/images"
FOLDERS = {"en-US": IMAGES, "ja-JP": IMAGES / "ja"}
HEIGHTS = {"models": 940, "release": 1000, "simulation": 1000, "overview": 910, "data": 930, "defects": 1120}

if __name__ == "__main__":
    with serve() as address, chromium(shutil.which("chromium")) as browser:
        for locale, folder in FOLDERS.items():
            for page, height in HEIGHTS.items():
                tab = Tab(browser, address, height, locale=locale)
                tab.open("" if page == "overview" else page)
                tab.page.locator(".js-plotly-plot .main-svg").first.wait_for()
                tab.settle()
                tab.page.screenshot(path=folder / f"{page}.png")
                tab.page.context.close()
