"""From one dropped workbook to the printed report, in Japanese."""

import json
import re

import pytest
from dashboard import Tab
from histories import japanese_workbook
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")

OPINION = "残件には回避策がある。<b>出荷可</b>"


def pages_of(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))


def test_one_workbook_becomes_a_report_of_four_pages_with_the_opinion_just_typed(browser, address, tmp_path):
    (book := tmp_path / "出荷判定.xlsx").write_bytes(japanese_workbook())
    tab = Tab(browser, address, locale="ja-JP")
    tab.open("data")
    tab.upload(book)
    tab.go("不具合")
    expect(tab.main).to_contain_text("不具合が最も多いのは「受注」")
    tab.page.get_by_role("tab", name="密度とゾーン分析").click()
    tab.settle()
    for density, ends in {"不具合数": (6, 12), "テストケース数": (50, 90)}.items():
        for end, value in zip(("下限", "上限"), ends, strict=True):
            tab.type(f"{density} {end}", value)
    expect(tab.main).to_contain_text("受注：計画どおりのテストで多くの不具合")
    tab.go("概要")
    tab.main.get_by_role("spinbutton", name="不具合").first.fill("12")
    tab.click("この基準")
    tab.page.get_by_text("見解（レポート用）").click()
    tab.page.get_by_role("textbox", name="見解").fill("保留")
    saved = tab.download("プロジェクトを保存", tmp_path)
    assert json.loads(saved.read_bytes())["settings"]["opinion"] == "保留"
    tab.settle()
    tab.page.get_by_role("textbox", name="見解").fill(OPINION)
    report = tab.download("レポート", tmp_path)
    tab.page.context.close()

    page = browser.new_page()
    page.goto(report.as_uri())
    summary = page.locator("section").first
    for part in ("終了基準", OPINION, "承認", "受注"):
        expect(summary).to_contain_text(part)
    expect(page.locator("section").nth(1)).to_contain_text("未消化のケース")
    expect(page.locator("body")).not_to_contain_text("コスト", use_inner_text=True)
    assert pages_of(page) <= 4
    page.add_style_tag(content="section:not(:first-of-type), footer { display: none }")
    assert pages_of(page) == 1
    page.close()
