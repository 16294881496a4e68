"""The cost sliders answer on a log whose rate is not falling."""

import numpy as np
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")


def test_every_slider_moves_the_figures_and_the_curve(tab, tmp_path):
    days = np.datetime64("2026-03-02") + np.repeat(np.arange(60), 3)
    (log := tmp_path / "level.csv").write_text("\n".join(["Created,Summary", *(f"{day},Crash" for day in days)]))
    tab.open("data")
    tab.upload(log)
    tab.go("Release")
    expect(tab.main).to_contain_text("has not fallen by more than chance")
    expect(tab.main).to_contain_text("covers it 19 times in 20")

    def seen():
        total = "chart => chart._fullData.find(trace => trace.name == 'Total cost').y.join()"
        curve = tab.page.locator(".js-plotly-plot").first.evaluate(total)
        return tab.page.get_by_test_id("stMetricValue").all_inner_texts(), curve

    sliders = tab.page.get_by_role("slider")
    expect(sliders).to_have_count(5)
    for index in range(5):
        figures, curve = seen()
        sliders.nth(index).focus()
        for _ in range(5):
            tab.page.keyboard.press("PageUp")
        expect(tab.page.get_by_test_id("stMetricValue")).not_to_have_text(figures)
        tab.settle()
        assert seen()[1] != curve
