"""If Streamlit moves what the server relies on, a speed-up lapses, and the key's guard fails shut."""

import socket
import subprocess
import sys

import pytest
from histories import finished_log
from visits import ROOT

pytestmark = pytest.mark.slow
START = """
import runpy, sys
from streamlit import config, net_util
from streamlit.web import bootstrap
from streamlit.web.server.starlette import starlette_server
{change}
runpy.run_module("srgm_app.serving.server", run_name="__main__")
"""
PASSED_BY = """
own, run = starlette_server.create_starlette_app, bootstrap.run
bootstrap.run = lambda *given: (vars(starlette_server).update(create_starlette_app=own), run(*given))
"""


def started(change, opened, folder):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    command = [sys.executable, "-c", START.format(change=change), "", opened, "[]", "run", ROOT / "app.py", *flags]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, timeout=120)


def test_it_starts_without_the_private_names_and_the_option(tmp_path):
    change = "del net_util.get_external_ip, config._config_options_template['runner.postScriptGC']\n"
    ended = started(change + "bootstrap.run = lambda *given: print('serving')", "", tmp_path)
    assert (ended.returncode, ended.stdout.strip()) == (0, "serving")
    assert "may look up the machine's public address" in ended.stderr


@pytest.mark.parametrize("change", ["del starlette_server.create_starlette_app", PASSED_BY], ids=["gone", "passed by"])
def test_a_teams_project_is_never_left_unguarded(change, tmp_path):
    (tmp_path / "log.csv").write_text(finished_log())
    ended = started(change, "log.csv", tmp_path)
    assert ended.returncode == 2
    assert "cannot be guarded" in ended.stderr
