"""Retake the docs' pictures: `PYTHONPATH=tests python tools/screenshots.py`."""

import shutil
from pathlib import Path

from dashboard import Tab, chromium, serve

IMAGES = Path(__file__).parents[1] / "docs/images"
HEIGHTS = {"overview": 1100, "data": 770, "defects": 1120, "history": 960, "release": 1260, "effort": 975}
FOLDERS = {"en-US": IMAGES, "ja-JP": IMAGES / "ja"}

if __name__ == "__main__":
    with serve() as address, chromium(shutil.which("chromium")) as browser:
        for locale, folder in FOLDERS.items():
            for page, height in HEIGHTS.items():
                if page == "effort" and locale != "en-US":  # no Japanese page of the manual shows it
                    continue
                tab = Tab(browser, address, height, locale=locale)
                tab.open("" if page == "overview" else page)
                tab.page.locator(".js-plotly-plot .main-svg").first.wait_for()
                tab.settle()
                tab.page.screenshot(path=folder / f"{page}.png")
                tab.page.context.close()
