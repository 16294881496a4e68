"""What `srgm` starts. Nothing here listens or connects: the server and the look-ups are stubs."""

import importlib
import inspect
import os
import re
import stat
import subprocess
import sys

import pytest
from click.testing import CliRunner
from histories import finished_log

from srgm_app.cli import main

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the command replaces its process")
STUBBED = """
import runpy, socket, sys
from streamlit import net_util
from streamlit.web import bootstrap
from streamlit.web.server import server_util

def refuse(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.getaddrinfo"):
        raise SystemExit(event)

def serve(*arguments):
    bootstrap._print_url(False)
    print("foreign origin allowed:", server_util.is_url_from_allowed_origins("http://elsewhere.invalid"))

sys.addaudithook(refuse)
net_util._make_blocking_http_get = lambda *arguments, **options: print("LOOKED UP")
bootstrap.run = serve
sys.argv = sys.argv[1:]
runpy.run_module(sys.argv[0], run_name="__main__")
"""


@pytest.fixture
def started(monkeypatch):
    commands = []
    monkeypatch.setattr(os, "execv", lambda _program, command: commands.append(command))
    return commands


@pytest.mark.slow
def test_the_public_address_is_never_looked_up(started, tmp_path):
    CliRunner().invoke(main, ["--host", "0.0.0.0", "--no-browser"])
    module = started[0][started[0].index("-m") + 1 :]
    ended = subprocess.run([sys.executable, "-c", STUBBED, *module], capture_output=True, text=True, cwd=tmp_path)
    assert ended.returncode == 0, ended.stderr
    assert "Local URL" in ended.stdout
    assert "foreign origin allowed: False" in ended.stdout
    assert "LOOKED UP" not in ended.stdout
    assert not list(tmp_path.iterdir())


def test_a_folder_that_cannot_be_kept_in_is_refused_before_the_start(started, tmp_path):
    (file := tmp_path / "file").touch()
    (shared := tmp_path / "shared").mkdir()
    shared.chmod(0o1777)
    for folder in (file, shared, ""):
        assert CliRunner().invoke(main, ["--keep-in", str(folder)]).exit_code == 2
    assert (started, stat.S_IMODE(shared.stat().st_mode)) == ([], 0o1777)


@pytest.mark.slow
def test_the_printed_address_carries_the_key(started, tmp_path):
    (log := tmp_path / "log.csv").write_text(finished_log())
    CliRunner().invoke(main, ["--open", str(log)])
    module = started[0][started[0].index("-m") + 1 :]

    def printed(key):
        command = [sys.executable, "-c", STUBBED, *module]
        return subprocess.run(command, capture_output=True, text=True, env=os.environ | {"SRGM_KEY": key})

    assert re.search(r"http://127.0.0.1:\d+/\?key=[\w-]{32}\s", printed("").stdout)
    assert "/?key=a%26b" in printed("a&b").stdout
    log.write_text("")
    refused = printed("")
    assert (refused.returncode, "is empty" in refused.stderr) == (2, True)


@pytest.mark.parametrize("flags", [["--newer", "log.csv"], ["--open", ""], ["--open", "log.csv", "inspect", "log.csv"]])
def test_flags_that_would_open_nothing_are_refused(started, flags):
    assert CliRunner().invoke(main, flags).exit_code == 2
    assert not started


@pytest.mark.parametrize(
    ("caller", "call"),
    [
        ("streamlit.web.bootstrap", "net_util.get_external_ip()"),
        ("streamlit.web.bootstrap", "net_util.get_internal_ip()"),
        ("streamlit.web.bootstrap", "server_util.get_url("),
        ("streamlit.web.server.server_util", "net_util.get_external_ip"),
        ("streamlit.web.server.starlette.starlette_server", "= create_starlette_app("),
    ],
)
def test_streamlit_still_calls_what_the_server_patches(caller, call):
    assert call in inspect.getsource(importlib.import_module(caller))
