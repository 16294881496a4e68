"""Saving, reloading and languages."""

import pytest
from dashboard import Tab
from histories import tracker_export
from playwright.sync_api import expect

from srgm_core.samples import DEFAULT_SAMPLE

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture
def other(browser, address):
    opened = Tab(browser, address, locale="ja-JP")
    yield opened
    opened.page.context.close()


def test_a_project_is_saved_reopened_in_japanese_and_reported(tab, other, tmp_path):
    tab.load_version(tmp_path)
    tab.go("Release")
    tab.type("Testing cost per day", 300)
    tab.type("Cost of a fix after release", 2500)
    expect(tab.main).not_to_contain_text("Example")
    cost = tab.figure(1).inner_text()
    expect(tab.sidebar).to_contain_text("Unsaved changes")
    saved = tab.download("Save project", tmp_path)
    expect(tab.sidebar).not_to_contain_text("Unsaved changes")
    other.open("data")
    other.upload(saved)
    other.go("リリース")
    expect(other.figure(1)).to_have_text(cost)
    report = other.download("レポート", tmp_path)
    other.page.goto(report.as_uri())
    expect(other.page.locator("h1").first).to_have_text("リリース判定レポート")
    expect(other.page.locator("body")).to_contain_text(cost)
    expect(other.page.locator(".chart .main-svg").first).to_be_visible()
    assert not other.outside_requests


def test_a_reload_keeps_the_work_and_another_visitor_never_sees_it(tab, other, tmp_path):
    tab.load_version(tmp_path)
    tab.go("Release")
    tab.type("Warranty length", 45)
    tab.page.get_by_text("日本語").click()
    tab.settle()
    date = tab.figure().inner_text()
    tab.page.reload()
    expect(tab.figure()).to_have_text(date)
    expect(tab.sidebar).to_contain_text("export.csv")
    other.page.goto(tab.page.url)
    expect(other.sidebar).to_contain_text("ECサイト")
    expect(other.sidebar).not_to_contain_text("export.csv")


def test_component_names_stay_text_on_the_page_and_in_the_report(tab, tmp_path):
    names = ["<b>x</b>", "[a](b)", "=1+1"]
    log = tmp_path / "export.csv"
    log.write_text(tracker_export(components=names))
    tab.open("data")
    tab.upload(log)
    tab.go("Effort")
    report = tab.download("Report", tmp_path)
    for _place in ("page", "report"):
        expect(tab.page.get_by_text("Give “<b>x</b>” the most")).to_be_visible()
        for name in names:
            expect(tab.page.locator(".xtick").get_by_text(name, exact=True).last).to_be_visible()
        tab.page.goto(report.as_uri())


def test_choosing_a_release_leaves_no_date_of_the_whole_log_behind(tab, tmp_path):
    log = tmp_path / "releases.csv"
    log.write_bytes(DEFAULT_SAMPLE.file.content)
    tab.open("data")
    tab.upload(log)
    tab.choose("Release", "2.4")
    expect(tab.main).to_contain_text("246 defects from 14 Sep 2026")
