"""The cost sliders, in a browser."""

import numpy as np
import pytest
from playwright.sync_api import expect

from srgm_core.samples import SAMPLES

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
    expect(sliders).to_have_count(4)
    for index in range(4):
        figures, curve = seen()
        sliders.nth(index).focus()
        for _ in range(5):
            tab.page.keyboard.press("PageUp")
        expect(tab.page.get_by_test_id("stMetricValue")).not_to_have_text(figures)
        tab.settle()
        assert seen()[1] != curve


def test_large_costs_are_dragged_both_ways_on_a_chosen_model_and_the_chart_is_saved(tab, tmp_path):
    (log := tmp_path / "system1.csv").write_bytes(SAMPLES["musa_system1"].file.content)
    tab.open("data")
    tab.upload(log)
    tab.go("Models")
    tab.choose("Basis", "Exponential (Goel")
    expect(tab.main).to_contain_text("It expects 142 defects in all")
    tab.go("Release")
    expect(tab.main).to_contain_text("This rests on one model alone: Exponential (Goel-Okumoto)")
    tab.type("Testing cost", 80_000)
    tab.type("Cost of a fix after release", 5_000_000_000)
    slider = tab.page.get_by_test_id("stSlider").first

    def drag_to(share):
        """Returns the cost in the box, and the cheapest time."""
        track, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
        y = thumb["y"] + thumb["height"] + 8
        tab.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        tab.page.mouse.down()
        tab.page.mouse.move(track["x"] + share * track["width"], y, steps=5)
        tab.page.mouse.up()
        tab.settle()
        cost = float(tab.page.get_by_role("spinbutton", name="Testing cost").input_value())
        return cost, float(tab.figure().inner_text().split()[0].replace(",", ""))

    (low, late), (high, early), (again, _) = drag_to(0.1), drag_to(0.9), drag_to(0.1)
    assert again == low < 20_000 < 300_000 < high
    assert late - early == pytest.approx(np.log(high / low) / 3.48e-5, rel=0.05)  # the closed form, with the fit's b

    def saved_chart():
        tab.page.locator(".js-plotly-plot").first.hover()
        with tab.page.expect_download() as waiting:
            tab.page.locator("[data-title*=ownload]").first.click()
        return waiting.value.path().read_bytes()

    assert saved_chart().startswith(b"\x89PNG")
    tab.sidebar.get_by_text("SVG").click()
    tab.settle()
    assert b"Total cost" in saved_chart()
