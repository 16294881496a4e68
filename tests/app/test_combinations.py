"""Features that meet: flags over a saved project, a newer export, files beside the log, and the gate."""

import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from histories import finished_log, tracker_export

from srgm_app.cli import main

COUNTS = "week,new defects\n1,30\n2,24\n3,17\n4,12\n5,9\n6,6\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("finished.csv").write_text(finished_log())
    Path("counts.csv").write_text(COUNTS)
    Path("tracker.csv").write_text(tracker_export())


def run(line):
    return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def found(line):
    return json.loads(run(f"{line} --json").stdout)


@pytest.mark.parametrize("flag", ["--cases", "--earlier", "--release-dates"])
def test_the_report_never_replaces_a_file_that_it_reads(flag):
    Path("own.xlsx").write_text(COUNTS)
    assert "also an input" in run(f"report finished.csv {flag} own.xlsx -o own.xlsx").stderr
    assert Path("own.xlsx").read_text() == COUNTS
