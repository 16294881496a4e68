"""Start the dashboard and drive it in a browser, as a user would."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from histories import tracker_export
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 90_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LOOPBACK_ONLY = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def serve(command=None, *flags, key=None):
    """Run `srgm` on a free loopback port, from an empty directory, and yield its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [command or Path(sys.executable).with_name("srgm"), "--no-browser", "--port", str(port), *flags]
    environment = os.environ | {"SRGM_KEY": key or ""}
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            _wait_for(server, port)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def _wait_for(server, port):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return socket.create_connection(("127.0.0.1", port), 1).close()
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("the dashboard did not start")


@contextmanager
def chromium(path):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET + LOOPBACK_ONLY)
        yield browser
        browser.close()


class Tab:
    """One visitor. Options go to Playwright's browser context, such as `color_scheme="dark"`."""

    def __init__(self, browser, address, height=1000, **options):
        self.address = address
        self.outside_requests = []
        self.page = browser.new_context(viewport={"width": 1280, "height": height}, **options).new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("request", self._note_if_outside)

    def _note_if_outside(self, request):
        """The browser itself refuses these. Routing them here would hold up every other request too."""
        if request.url.startswith("http") and not request.url.startswith(self.address):
            self.outside_requests.append(request.url)

    def open(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        self.page.locator("h1").wait_for()
        self.settle()

    def go(self, name):
        """Follow a link in the sidebar."""
        self.sidebar.get_by_role("link").filter(has=self.page.get_by_text(name, exact=True)).first.click()
        expect(self.page.locator("h1")).to_contain_text(name)
        self.settle()

    def settle(self):
        """Wait until the page has stopped running, and fail on a traceback."""
        for _ in range(2):
            self.page.wait_for_timeout(350)
            expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        assert not self.page.get_by_test_id("stException").all_inner_texts()

    def click(self, button):
        self.page.get_by_role("button", name=button).first.click()
        self.settle()

    def upload(self, *paths):
        self.page.locator("input[type=file]").first.set_input_files(paths)
        self.page.wait_for_timeout(500)
        self.settle()

    def choose(self, label, option):
        """Pick an option in a select box or a multiselect."""
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.page.keyboard.press("Escape")
        self.settle()

    def type(self, label, value):
        box = self.page.get_by_role("spinbutton", name=label).first
        box.fill(str(value))
        box.press("Enter")
        self.settle()

    def allow_new_defects(self, count):
        """Answer the Overview's one question, and take the criteria that it suggests."""
        self.page.get_by_role("spinbutton", name="How many new defects").fill(str(count))
        self.click("Use these criteria")

    def paste_into_table(self, text, x=100, y=50, table=0):
        """Paste at a cell of an editable table."""
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        grid = self.page.get_by_test_id("stDataFrame").nth(table)
        grid.hover(position={"x": x + 5, "y": y})
        self.settle()
        grid.click(position={"x": x, "y": y}, delay=100)
        expect(grid.locator("[aria-selected=true]")).to_have_count(1)
        self.page.wait_for_timeout(300)
        self.page.keyboard.press("Control+V")
        self.page.wait_for_timeout(500)
        self.settle()

    def load_version(self, folder):
        """Upload the test log, and filter it to one version."""
        log = folder / "export.csv"
        log.write_text(tracker_export())
        self.open("data")
        self.upload(log)
        self.choose("Filter by", "Affects Version/s")
        self.choose("Affects Version/s", "2.1")
        expect(self.main).to_contain_text("192 rows read = 150 counted + 42 left out")

    def download(self, button, folder):
        with self.page.expect_download() as waiting:
            self.page.get_by_role("button", name=button).first.click()
        path = folder / waiting.value.suggested_filename
        waiting.value.save_as(path)
        return path

    def figure(self, index=0):
        return self.page.get_by_test_id("stMetricValue").nth(index)

    @property
    def sidebar(self):
        return self.page.get_by_test_id("stSidebar")

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")
