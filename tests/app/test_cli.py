import json
import math
import os
import subprocess
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

import pytest
from click.testing import CliRunner
from histories import tracker_export

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.cli.reading_flags import read_options

NTDS = Path(__file__).parents[2] / "srgm_core/samples/ntds.csv"
VERSION = ["--filter", "Affects Version/s=2.1"]


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text(tracker_export())
    return path


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def strict(result):
    return json.loads(result.stdout, parse_constant=pytest.fail)


def test_inspect_prints_the_account(log):
    found = strict(run("inspect", log, *VERSION, "--json"))
    assert (found["defects"], found["rows_read"], found["first_date"]) == (150, 192, "2025-03-03")
    assert found["rows_left_out"] == {"not_a_defect": 1, "rejected": 1, "filter": 40}
    assert "Left out: Outside your filter" in run("inspect", log, *VERSION).stdout


def test_a_question_exits_with_2_and_names_the_flags_that_answer_it(log):
    log.write_text("Created\n01/02/2024\n03/02/2024")
    asked = run("inspect", log)
    assert (asked.exit_code, asked.stdout) == (2, "")
    assert "--month-first" in asked.stderr
    assert strict(run("inspect", log, "--month-first", "--json"))["last_date"] == "2024-03-02"


def test_any_reading_option_can_be_set(log):
    assert strict(run("inspect", log, "--set", "working_days=true", "--json"))["unit"] == "working day"
    assert "no option “wokring_days”" in run("inspect", log, "--set", "wokring_days=true").stderr


def test_fit_gives_the_papers_numbers():
    (fit,) = strict(run("fit", NTDS, "--model", "exponential", "--json"))["fits"]
    assert fit["params"] == pytest.approx({"a": 33.9935, "b": 0.00579016}, rel=1e-5)
    assert len(strict(run("fit", NTDS, "--json"))["fits"]) == 18
    assert "Delayed S-shaped" in run("fit", NTDS).stdout


def test_release_on_one_model_matches_the_closed_form():
    costs = ["--testing-cost", 1, "--field-fix-cost", 110, "--test-fix-cost", 10, "--life", "inf"]
    found = strict(run("release", NTDS, "--model", "exponential", *costs, "--json"))
    assert found["release"]["time"] == pytest.approx(math.log(33.9935 * 0.00579016 * 100) / 0.00579016, rel=1e-4)
    assert (found["verdict"], found["default_costs"], found["costs"]["life"]) == ("keep_testing", False, None)


def test_the_gate_takes_its_chance_from_the_forecast_that_is_shown(tmp_path):
    (log := tmp_path / "level.csv").write_text(
        "week,new defects\n" + "".join(f"{w},{3 + w % 3}\n" for w in range(1, 13))
    )
    (row,) = strict(run("forecast", log, "--within", 6, "--json"))["forecast"]
    shown = row["quantiles"]["0.95"]
    gate = ["gate", log, "--within", 6, "--chance", 0.95, "--at-most"]
    assert [run(*gate, most).exit_code for most in (shown, shown - 1)] == [0, 1]
    assert strict(run(*gate, shown, "--json"))["passed"] is True


def test_a_level_rate_holds_the_gate_that_the_forecast_alone_would_open(tmp_path):
    (log := tmp_path / "level.csv").write_text("day,new defects\n" + "".join(f"{day},5\n" for day in range(1, 71)))
    found = strict(run("gate", log, "--at-most", 4000, "--within", 1000, "--chance", 0.5, "--json"))
    assert [(one["criterion"], one["passed"]) for one in found["criteria"]] == [
        ("at_most", True),
        ("assumed_fall", False),
    ]
    assert found["criteria"][1]["reason"].startswith("At today's 5 per day, about 5,0")


def test_the_ready_gate_follows_the_costs(log):
    assert [run("gate", log, *VERSION, "--ready", "--testing-cost", cost).exit_code for cost in (5000, 50)] == [0, 1]


def test_a_bug_is_never_taken_for_a_failed_gate(monkeypatch):
    monkeypatch.setattr("srgm_app.cli.checking.on_basis", None)
    assert run("gate", NTDS, "--ready").exit_code == 3


@pytest.mark.slow
def test_a_narrow_encoding_does_not_fail_a_gate():
    command = [
        Path(sys.executable).with_name("srgm"),
        "gate",
        NTDS,
        "--at-most",
        "500",
        "--within",
        "9",
        "--lang",
        "ja",
    ]
    assert subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True).returncode == 0


def test_flags_apply_to_the_newer_export():
    found = strict(run("release", NTDS, "--newer", NTDS, "--set", "end_time=600", "--testing-cost", 7, "--json"))
    assert (found["today"]["time"], found["costs"]["per_time"]) == (600, 7)


def test_too_little_data_never_passes_the_gate(log):
    log.write_text("Created\n2025-01-05\n2025-01-09\n2025-03-20\n")
    assert run("gate", log, "--at-most", 50, "--within", 7).exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["gate", NTDS], "State a criterion"),
        (["gate", "missing.csv", "--ready"], "cannot be opened"),
        (["gate", NTDS, "--at-most", 1, "--within", "nan"], "period"),
        (["gate", NTDS, "--ready", "--chance", 0.99], "no effect without --at-most"),
        (["release", NTDS, "--mission", 5], "no effect without --reliability"),
        (["release", NTDS, "--end", "2025-01-01"], "have no dates"),
        (["release", NTDS, "--warranty", -1], "warranty"),
        (["release", NTDS, "--deadline", "2025-01-01"], "deadline"),
        (["release", NTDS, "--model", "astrology"], "astrology"),
        (["report", NTDS, "-o", "report.pdf"], "must end in"),
        (["allocate", NTDS, "--budget", 5], "No column says which module"),
    ],
)
def test_bad_input_exits_with_2_and_the_reason(arguments, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_project_carries_its_choices_to_every_command(log, tmp_path):
    saved, flags = tmp_path / "saved.json", [*VERSION, "--testing-cost", 80, "--deadline", "2025-08-01"]
    assert run("report", log, *flags, "-o", saved).exit_code == 0
    assert strict(run("release", saved, "--json")) == strict(run("release", log, *flags, "--json"))
    assert strict(run("inspect", saved, "--newer", log, "--json"))["defects"] == 150
    assert "also an input" in run("report", saved, "-o", saved).stderr


def test_allocate_takes_a_table_or_a_log(log, tmp_path):
    table = tmp_path / "modules.csv"
    table.write_text(
        "name,a,r,weight,gamma\nw,80,0.004,3,0.01\nx,40,0.002,1,0.01\ny,25,0.006,1,0.01\nz,10,0.001,1,0.01"
    )
    found = strict(run("allocate", table, "--budget", 1000, "--reliability", 0.8, "--json"))
    assert [row["effort"] for row in found["modules"]] == pytest.approx([610.535, 291.825, 97.640, 0], abs=1e-3)
    assert "need 1,318" in run("allocate", table, "--budget", 1000, "--reliability", 0.9).stderr
    assert strict(run("allocate", table, "--remaining", 20, "--json"))["weighted_remaining"]["best"] == pytest.approx(
        20
    )
    table.write_text("name,a,r,Wieght\nw,80,0.004,3")
    assert "not used: Wieght" in run("allocate", table, "--budget", 9).stdout
    found = strict(run("allocate", log, *VERSION, "--budget", 90, "--json"))
    assert (found["unit"], sum(row["effort"] for row in found["modules"])) == ("module-days", pytest.approx(90))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["gate", "--help"], "numpy"),
        (["release", str(NTDS)], "scipy.optimize"),
        (["release", str(NTDS)], "plotly"),
        (["report", str(NTDS), "--lang", "ja"], "streamlit"),
    ],
)
def test_commands_import_no_more_than_they_need(arguments, unwanted, tmp_path):
    call = f"from srgm_app.cli import main; main({arguments}, standalone_mode=False)"
    script = f"{call}; import sys; sys.exit({unwanted!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("given", "option", "expected"),
    [
        (["types=Bug"], "types", ("Bug",)),
        (["types=Bug", "types=Crash"], "types", ("Bug", "Crash")),
        (['types=["Bug", 3]'], "types", ("Bug", "3")),
        (["release=2.10"], "release", "2.10"),
        (["holidays=2026-05-04"], "holidays", (date(2026, 5, 4),)),
        (["tested_through=12"], "tested_through", 12.0),
        (["year=2026"], "year", 2026),
        (["working_days=yes"], "working_days", True),
        (["end=null"], "end", None),
    ],
)
def test_set_takes_what_read_takes(given, option, expected):
    flags = defaultdict(lambda: None, filters=(), means=(), confirm=(), more=given)
    assert getattr(read_options(flags), option) == expected


@pytest.mark.parametrize(("name", "value"), [("group", "year"), ("end", "soon"), ("colour", "red"), ("year", "1.5")])
def test_a_bad_option_gets_the_same_error_from_read_set_and_a_saved_project(log, tmp_path, name, value):
    with pytest.raises(srgm.InputError, match=name) as refusal:
        srgm.read(log, **{name: value})
    assert str(refusal.value) in run("inspect", log, "--set", f"{name}={value}").stderr
    saved = tmp_path / "saved.json"
    run("report", log, "-o", saved)
    values = json.loads(saved.read_text())
    values["options"][name] = value
    saved.write_text(json.dumps(values))
    assert str(refusal.value) in run("inspect", saved).stderr


def test_either_answer_that_a_silence_names_settles_it(tmp_path):
    counts = [6] * 60 + [0] * 12
    table = tmp_path / "daily.csv"
    days = [date(2026, 1, 5) + timedelta(day) for day in range(len(counts))]
    table.write_text("\n".join(["Date,Defects", *(f"{day},{count}" for day, count in zip(days, counts, strict=True))]))
    today = ["--not-cumulative", "--end", "2026-03-17"]
    answers = ["--set pauses=2026-03-06..2026-03-17", "--set tested_through=2026-03-17"]
    said = run("release", table, *today).stdout
    for answer in answers:
        assert answer in said
        assert "all but stopped" not in run("release", table, *today, *answer.split()).stdout
