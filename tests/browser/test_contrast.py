"""Text meets WCAG AA for contrast, as axe-core judges it."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from dashboard import Tab

from srgm_app.frame import PAGES

pytestmark = pytest.mark.xdist_group("browser")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_page_can_be_read(browser, address, theme):
    tab = Tab(browser, address, 2000, color_scheme=theme)
    tab.open()
    failures = []
    for page in PAGES:
        tab.go(str(page.title))
        tab.page.mouse.move(0, 0)
        tab.page.wait_for_timeout(500)  # for the fade of what the last page left
        found = Axe().run(tab.page, options={"runOnly": ["color-contrast"]}).response["violations"]
        failures += [(node["html"], node["any"][0]["message"]) for rule in found for node in rule["nodes"]]
    tab.page.context.close()
    assert not failures, "\n".join(map(str, failures))
