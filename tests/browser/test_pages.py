"""Whole jobs, done in a browser."""

import os
import re

import pandas as pd
import pytest
from dashboard import Tab, serve
from histories import finished_log
from playwright.sync_api import expect

from srgm_app.frame import PAGES
from srgm_core.samples import DEFAULT_SAMPLE

pytestmark = pytest.mark.xdist_group("browser")


def test_from_an_export_to_a_release_date(tab, tmp_path):
    tab.load_version(tmp_path)
    tab.go("Models")
    expect(tab.main.locator(".ytitle")).to_have_text(["Defects found", "MTBF (days)", "Chance of no failure in 1 day"])
    tab.go("Release")
    dates = [tab.figure().inner_text()]
    for label, key in (("Cost of a fix after release", "PageUp"), ("Warranty length", "PageDown")):
        tab.page.get_by_role("slider", name=label).press(key)
        expect(tab.figure()).not_to_have_text(dates[-1])
        tab.settle()
        dates.append(tab.figure().inner_text())
    assert all(re.fullmatch(r"\d+ \w{3} 202\d", date) for date in dates)
    tab.type("Testing cost per day", 150)
    dates.append(tab.figure().inner_text())
    tab.go("Overview")
    expect(tab.main).to_contain_text(f"keep testing until about {dates[-1]}")
    tab.go("Data")
    expect(tab.main).to_contain_text("150 counted")


def test_a_release_is_picked_and_its_dates_change_the_forecast(tab, tmp_path):
    log = tmp_path / "export.csv"
    log.write_bytes(DEFAULT_SAMPLE.file.content)
    tab.open("data")
    tab.upload(log)
    tab.go("Overview")
    tab.main.get_by_role("link", name="Several releases are counted as one").click()
    expect(tab.main).to_contain_text("“Affects Version/s” names 5 releases")
    tab.page.get_by_role("button", name="2.4", exact=True).click()
    expect(tab.sidebar).to_contain_text("Release: 2.4")
    tab.go("Overview")
    tab.main.get_by_text("The forecast in numbers").click()
    expect(tab.figure()).to_be_visible()
    tab.settle()
    before = tab.page.get_by_test_id("stMetricValue").all_inner_texts()
    tab.go("History")
    dates = "\n".join(f"{name}, {day}" for name, day in DEFAULT_SAMPLE.release_dates.items())
    tab.page.get_by_role("textbox", name="Or paste releases").fill(dates)
    tab.page.get_by_role("button", name="Use these dates").click()
    expect(tab.main).to_contain_text("21 days before release")
    tab.settle()
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.paste_into_table("2026-12-04", x=330)
    expect(tab.main).to_contain_text("7 days before release")
    tab.go("Overview")
    expect(tab.main).to_contain_text("The forecast is for a release on 4 Dec 2026. It draws on 4 earlier releases.")
    assert tab.page.get_by_test_id("stMetricValue").all_inner_texts() != before


def test_a_blocker_holds_the_release_until_it_is_accepted(tab, tmp_path):
    log = tmp_path / "export.csv"
    log.write_text(finished_log(blockers=1))
    tab.open("data")
    tab.upload(log)
    tab.go("Overview")
    tab.main.get_by_role("spinbutton").first.click()
    tab.page.keyboard.type("20260626")
    tab.page.keyboard.press("Escape")  # the date is taken when the calendar closes
    expect(tab.main).to_contain_text("For a release on 26 Jun 2026")
    tab.allow_new_defects(20)
    expect(tab.main).to_contain_text("Off track for 26 Jun 2026")
    tab.page.get_by_role("button", name="Exit criteria").click()
    tab.type("Open defects, at most", 3)
    tab.page.keyboard.press("Escape")
    expect(tab.main).to_contain_text("Open defects: at most 3")
    tab.main.get_by_text("1 open severe defect", exact=True).click()
    tab.main.get_by_text("Loses order 0").click()
    expect(tab.main).to_contain_text("On track for 26 Jun 2026")
    expect(tab.main).to_contain_text("It could also ship today.")


def test_a_published_number_comes_from_typed_parameters(tab):
    tab.open("data")
    tab.page.get_by_role("tab", name="More").click()
    tab.page.get_by_text("Type a model").click()
    tab.settle()
    tab.choose("Model", "Exponential S-shaped")
    for label, value in (("(a)", 4583.1), ("(p)", 0.28), ("(b1)", 0.09744), ("(b2)", 0.057816)):
        tab.type(label, value)
    tab.page.get_by_role("button", name="Use this model").click()
    expect(tab.page.locator("h1")).to_have_text("Models")
    tab.settle()
    tab.type("Today", 42)
    expect(tab.figure()).to_have_text("443")


def test_pasted_counts_are_used_and_survive_a_page_switch(tab):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.open("data")
    tab.page.get_by_role("tab", name="Type or paste counts").click()
    tab.settle()
    tab.paste_into_table("9\n7\n0\n4\n2\n1\n1\n1")
    tab.go("Overview")
    tab.go("Data")
    tab.page.get_by_role("button", name="Use these counts").click()
    expect(tab.main).to_contain_text("25 defects in 8 weeks")


def test_from_a_log_with_components_to_an_allocation(tab, tmp_path):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.load_version(tmp_path)
    tab.go("Effort")
    tab.type("Budget", 90)
    expect(tab.main).to_contain_text("of 90 module-days")
    split = pd.read_csv(tab.download("CSV", tmp_path), index_col="Module")
    assert set(split.index) == {"core", "api", "ui"}
    assert split["Effort (module-days)"].sum() == pytest.approx(90)
    tab.paste_into_table("300\n200\n100", x=270, table=-1)
    expect(tab.main).to_contain_text("of 90 hours")
    tab.go("Overview")
    tab.go("Effort")
    expect(tab.main).to_contain_text("of 90 hours")


def test_the_model_free_estimate_follows_its_predictor(tab):
    tab.open("release")
    tab.page.get_by_role("tab", name="Model-free estimate").click()
    answer = tab.main.get_by_text("By the smoothed rates")
    before = answer.inner_text()
    tab.main.get_by_text("Neural network").click()
    expect(answer).not_to_have_text(before)


def test_more_fixers_leave_fewer_open(tab):
    tab.open("simulation")
    tab.page.get_by_role("tab", name="What-if").click()
    tab.settle()
    before = tab.figure(1).inner_text()
    tab.page.get_by_role("slider", name="Fixers").press("End")
    expect(tab.figure(1)).not_to_have_text(before)
    assert int(tab.figure(1).inner_text()) < int(before)


@pytest.mark.skipif("SRGM_INSTALLED" not in os.environ, reason="set SRGM_INSTALLED to a wheel's srgm, as .ci/run does")
def test_the_installed_wheel_serves_every_page_as_a_first_request(browser):
    for page in PAGES:
        with serve(os.environ["SRGM_INSTALLED"]) as address:
            tab = Tab(browser, address)
            tab.open("" if page.script == "app.py" else page.script.removeprefix("pages/").removesuffix(".py"))
            expect(tab.page.locator("h1")).to_have_text(str(page.title))
            expect(tab.page.locator(".js-plotly-plot").first).to_be_visible()
            expect(tab.page.get_by_test_id("stSidebarNav")).to_have_count(0)  # so the packaged configuration applies
            assert not tab.outside_requests
            tab.page.context.close()
