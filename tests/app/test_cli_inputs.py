"""Features that meet: flags over a saved project, a newer export, files beside the log, and the gate."""

import json
import shlex
from datetime import date, timedelta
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


def test_the_saved_release_in_another_spelling_keeps_its_start():
    run("report tracker.csv --release 2.1 --start 2025-02-01 -o saved.json")
    assert found("inspect saved.json --release v2.1")["end"] == found("inspect saved.json")["end"] == 30 + 80


def test_the_next_release_may_be_in_the_newer_export_alone():
    Path("old.csv").write_text("\n".join(line for line in tracker_export().splitlines() if ",2.1," not in line))
    run("report old.csv --release 2.0 --start 2025-02-01 -o saved.json")
    again = found("inspect saved.json --newer tracker.csv --release 2.1")
    assert (again["defects"], again["end"]) == (150, 80)


def test_the_export_before_is_judged_under_the_same_flags():
    flags = "--max-new 5 --after 4 --release-date 9"
    now = found(f"report counts.csv --newer counts.csv {flags} -o saved.json")["exit_criteria"]["likely_from"]["time"]
    assert json.loads(Path("saved.json").read_text())["earlier"]["release"] == now


def test_a_command_warns_of_a_newer_export_that_has_lost_defects():
    Path("cut.csv").write_text(COUNTS.replace("6,6", "6,0\n7,0"))
    assert "had 98 defects up to week 6" in run("inspect counts.csv --newer cut.csv").stderr


@pytest.mark.parametrize("second", ["1.1/counts.csv", "counts.tsv"])
def test_an_earlier_release_is_not_lost_to_one_of_the_same_name(second):
    Path("1.1").mkdir()
    Path(second).write_text(COUNTS)
    assert "both be the release “counts”" in run(f"history finished.csv --earlier counts.csv --earlier {second}").stderr


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("gate finished.csv --at-most 500 --within 7 --reliability 0.9999 --mission 300", 0),
        ("gate counts.csv --ready --severe-fix-cost 9e9", 2),
    ],
)
def test_a_gate_names_a_demand_that_it_cannot_use(line, code):
    result = run(line)
    assert (result.exit_code, "has no effect" in result.output) == (code, True)


@pytest.mark.parametrize(
    ("flags", "missions"), [("--reliability 0.5", (1, 8)), ("--min-reliability 0.5", (8, 1)), ("", (1, 1))]
)
def test_a_mission_belongs_to_the_target_that_it_is_given_with(flags, missions):
    run("report counts.csv --reliability 0.5 --min-reliability 0.5 --mission 8 -o first.json")
    run(f"report first.json {flags} --mission 1 -o second.json")
    saved = json.loads(Path("second.json").read_text())["settings"]
    assert (saved["release"]["mission"], saved["criteria"]["mission"]) == missions


def test_a_planned_date_that_slips_by_does_not_open_the_gate_on_a_silence():
    days = "".join(f"{date(2026, 1, 5) + timedelta(day // 5)}\n" for day in range(300))
    Path("paused.csv").write_text(f"Created\n{days}")
    gate = "gate paused.csv --end 2026-03-20 --release-date 2026-03-19"
    passed = {one["criterion"]: one["passed"] for one in found(f"{gate} --max-new 9999")["criteria"]}
    assert passed == {"new_defects": True, "enough_data": False}
    assert "shipped on 19 Mar 2026" in run(f"{gate} --at-most 9999 --within 7").stdout


def test_stale_test_cases_are_a_caution_in_json_too():
    Path("cases.csv").write_text("Date,Planned,Actual\n2026-02-02,5,5\n2026-02-03,5,4\n")
    for command in ("release", "gate --ready"):
        assert "only up to 3 Feb 2026" in str(found(f"{command} finished.csv --cases cases.csv")["cautions"])
