"""From "Ready, if" to "Ready", and on to the next export."""

import pytest
from histories import finished_log
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")


def test_one_confirmation_makes_it_ready_and_a_new_status_asks_again(tab, tmp_path):
    text = finished_log().replace("A-7,Typo,Minor,Done", "A-7,Typo,Blocker,Analysis Done")
    (log := tmp_path / "log.csv").write_text(text)
    (newer := tmp_path / "newer.csv").write_text(text + "\nA-900,Crash,Blocker,Shelved,2026-05-24,2026-05-24")
    tab.open("data")
    tab.upload(log)
    tab.go("Overview")
    tab.allow_new_defects(20)
    expect(tab.main).to_contain_text("Ready, if “Analysis Done” in “Status” means closed")
    tab.click("Yes, that is right")
    expect(tab.main).to_contain_text("Ready to release")

    tab.go("Data")
    tab.page.get_by_role("tab", name="Load a newer export").click()
    tab.settle()
    tab.upload(newer)
    tab.go("Overview")
    expect(tab.main).to_contain_text("Ready, if “Shelved” in “Status” means closed")
    expect(tab.main).not_to_contain_text("Analysis Done")
    tab.click("No, change it on the Data page")
    expect(tab.main).to_contain_text("1 meaning is a guess")
