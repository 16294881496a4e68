"""A log and its test results, dropped together."""

import pytest
from histories import finished_log, junit_report
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")


def test_the_progress_page_shows_the_progress_and_the_pass_rate(tab, tmp_path):
    results = ["FAIL", "PASS", "PASS", "PASS"] * 10
    runs = [f"{n},TC-{n},2026-03-{n // 2 + 1:02},{result}" for n, result in enumerate(results)]
    rows = [
        "ExecutionId,Issue Key,Executed On,ExecutionStatus",
        *runs,
        "90,TC-0,2026-04-01,PASS",
        "91,TC-99,,UNEXECUTED",
    ]
    (executions := tmp_path / "executions.csv").write_text("\n".join(rows))
    (log := tmp_path / "log.csv").write_text(finished_log())
    tab.open("data")
    tab.upload(executions, log)
    expect(tab.main).to_contain_text("The defects come from log.csv. The test cases come from executions.csv.")
    tab.go("Progress")
    expect(tab.main).to_contain_text("40 of 41")
    expect(tab.main).to_contain_text("77.5%")
    expect(tab.page.locator(".legendtext", has_text="Pass rate")).to_be_visible()


def test_a_log_with_two_junit_reports_shows_the_failed_tests_by_name(tab, tmp_path):
    (log := tmp_path / "log.csv").write_text(finished_log())
    (cart := tmp_path / "cart.xml").write_text(junit_report("Cart", adds="", empties="<failure/>"))
    (pay := tmp_path / "pay.xml").write_text(junit_report("Pay", by_card="<error/>", by_cash=""))
    tab.open("data")
    tab.upload(log, cart, pay)
    expect(tab.main).to_contain_text("The test cases come from cart.xml, pay.xml.")
    tab.go("Progress")
    expect(tab.main).to_contain_text("4 of 4")
    expect(tab.main).to_contain_text("Cart empties")
    expect(tab.main).to_contain_text("Pay by_card")
