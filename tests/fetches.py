"""Run `srgm fetch` against a stand-in. A test module imports the fixture `waits` to have it applied."""

import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from stand_ins import TOKEN

from srgm_app.cli import main
from srgm_app.trackers import connection


@pytest.fixture(autouse=True)
def waits(monkeypatch, tmp_path):
    """The seconds that were asked for. None is really waited, and no proxy of the machine's is used."""
    for name in [name for name in os.environ if name.lower().endswith(("_proxy", "_ca_bundle", "ssl_cert_file"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("SRGM_TOKEN", TOKEN)
    monkeypatch.delenv("SRGM_USER", raising=False)
    monkeypatch.chdir(tmp_path)
    asked = []
    monkeypatch.setattr(connection, "sleep", asked.append)
    return asked


def run(*arguments, **env):
    result = CliRunner().invoke(main, list(arguments), env=env)
    assert "t0ken" not in result.output
    return result


def fetch(tracker, *flags, **env):
    user = {"SRGM_USER": "me@example.com"} if tracker.kind == "jira cloud" else {}
    return run("fetch", *tracker.arguments(), "-o", "log.json", *flags, **user | env)


def saved():
    return json.loads(Path("log.json").read_text("utf-8"))
