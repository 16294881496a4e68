"""A team's project behind its key."""

import pytest
from dashboard import Tab, serve
from histories import finished_log
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")
KEY = "the-key-of-this-test-alone"
ROWS = finished_log().splitlines()


def test_two_visitors_with_the_key_one_without_and_a_replaced_export(browser, tmp_path):
    (first := tmp_path / "first.csv").write_text("\n".join(ROWS[:151]))
    (nightly := tmp_path / "nightly.csv").write_text("\n".join(ROWS[:201]))
    with serve(None, "--open", first, "--newer", nightly, key=KEY) as address:
        one, other, stranger = (Tab(browser, address) for _ in range(3))
        for tab in (one, other):
            tab.open(f"?key={KEY}")
            assert tab.page.url == f"{address}/"
            expect(tab.sidebar).to_contain_text("200 defects")
            expect(tab.sidebar).to_contain_text("The team's data, as of")
        assert stranger.page.goto(f"{address}/release").status == 403
        expect(stranger.page.locator("body")).to_contain_text("needs its key")
        opens = """address => new Promise(done => {
            const socket = new WebSocket(address, "streamlit");
            socket.onopen = () => done(true);
            socket.onclose = () => done(false)})"""
        stream = address.replace("http", "ws") + "/_stcore/stream"
        assert [tab.page.evaluate(opens, stream) for tab in (one, stranger)] == [True, False]

        one.allow_new_defects(20)
        expect(one.main).to_contain_text("This is your own copy")
        for button in ("Report", "Save project"):
            assert KEY.encode() not in one.download(button, tmp_path).read_bytes()

        nightly.write_text("\n".join(ROWS[:231]))
        other.open()
        expect(other.main).to_contain_text("30 more defects were found")
        expect(other.main).to_contain_text("Use these criteria")
        expect(other.main).not_to_contain_text("your own copy")
        one.open()
        expect(one.sidebar).to_contain_text("200 defects")
        one.click("Back to the team's")
        expect(one.sidebar).to_contain_text("230 defects")
        expect(one.main).not_to_contain_text("your own copy")

        nightly.write_text("\n".join(ROWS[:100]))
        other.open()
        expect(other.main).to_contain_text("may be cut off")
        expect(other.sidebar).to_contain_text("230 defects")
        assert first.read_text() == "\n".join(ROWS[:151])
        for tab in (one, other, stranger):
            tab.page.context.close()
