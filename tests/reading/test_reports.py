"""Runners' reports are counted as the runner counted, and a run that broke off withholds "ready".

The files in reports/ are what pytest with pytest-rerunfailures, jest-junit, Playwright, Surefire, Catch2, Vitest
and Node wrote, less their paths and stack traces. The last two are cut to two passes.
"""

from pathlib import Path

import pytest
from click.testing import CliRunner
from histories import finished_log, junit_report, read_text

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.project.arguments import candidate_of
from srgm_app.serving.team import TeamFiles
from srgm_core.reading.options import File

REPORTS = Path(__file__).parent / "reports"


def assess(*reports, rate=1, **options):
    files = [File("report.xml", one.encode()) if isinstance(one, str) else one for one in reports]
    return srgm.assess(read_text(finished_log(), **options), srgm.ExitCriteria(min_pass_rate=rate), cases=files)


def counts(answer):
    """Passed, failed and not run."""
    cases = answer.candidate.cases
    return cases.done - len(cases.failed), len(cases.failed), cases.total - cases.done


def is_held(answer):
    return "test_results" in [hold.name for hold in answer.holds]


def suite(inside="", time="2026-05-20T10:00:00", name="Cart", stated=""):
    return f'<testsuite name="{name}" timestamp="{time}" {stated}>{inside}</testsuite>'


def trx(*outcomes, ending="Completed", summary="", day=20):
    time = f"2026-05-{day}T10:00:00Z"
    rows = (f'<UnitTestResult testName="t{k}" outcome="{one}" endTime="{time}"/>' for k, one in enumerate(outcomes))
    ended = f'<ResultSummary outcome="{ending}">{summary}</ResultSummary>'
    return f"<TestRun>{ended}<Results>{''.join(rows)}</Results></TestRun>"


def run_error(text):
    return f'<RunInfos><RunInfo outcome="Error"><Text>{text}</Text></RunInfo></RunInfos>'


ADDS = '<testcase classname="Cart" name="adds"/>'
FAILS = '<testcase classname="Cart" name="adds"><failure/></testcase>'


@pytest.mark.parametrize(
    ("name", "wanted", "held"),
    [
        ("pytest_reruns", (2, 2, 1), False),
        ("pytest_interrupted", (1, 0, 0), True),
        ("pytest_not_collected", (0, 0, 0), True),
        ("jest", (5, 1, 1), False),  # jest-junit writes a "todo" as a pass
        ("jest_not_loaded", (1, 0, 0), True),
        ("surefire_reruns", (2, 1, 1), False),
        ("surefire_not_set_up", (0, 0, 0), True),
        ("playwright", (3, 1, 0), False),
        ("catch2", (1, 1, 0), False),  # its totals count assertions
        ("vitest_not_loaded", (2, 0, 0), True),
        ("node_not_loaded", (2, 0, 0), True),
    ],
)
def test_real_reports(name, wanted, held):
    answer = assess(REPORTS / f"{name}.xml")
    assert (counts(answer), is_held(answer)) == (wanted, held)


def test_a_failure_is_named_with_its_project():
    assert assess(REPORTS / "playwright.xml").candidate.cases.failed == ("a.spec.js pays Mobile Safari",)


@pytest.mark.parametrize(
    ("report", "held"),
    [
        (trx("Passed", "Failed", ending="Failed", summary=run_error("t1 [FAIL] &#x1B;[0m")), False),
        (trx("Passed", "Failed", ending="Failed", summary=run_error("The active test run was aborted.")), True),
        (trx("Passed", "Failed", ending="Failed", summary=run_error("Der Testlauf wurde abgebrochen.")), True),
        (trx("Passed", ending="Failed"), True),
        (trx("Passed", "Passed", summary='<Counters total="2" failed="1"/>'), True),
        (suite(ADDS + FAILS, stated='failures="2"'), True),
        (suite(ADDS + FAILS, stated='failures="1" errors="1"'), False),
        (suite(ADDS + '<testcase classname="" name="TestMain"><failure/></testcase>'), True),
        (suite(ADDS + '<testcase classname="unittest.loader._FailedTest" name="pay"><error/></testcase>'), True),
        (suite(ADDS + '<testcase classname="Cart" name="loads config.js"><failure/></testcase>'), False),
        (trx("Passed", summary='<Counters total="2"/>'), True),
        (suite(ADDS, stated='tests="9"'), True),
        (suite(ADDS, stated='tests="2" skipped="1"'), False),
        (suite(ADDS + '<testcase classname="Cart" name="initializationError"><failure/></testcase>'), True),
        (suite(ADDS, time="2020-01-01T00:00:00"), True),
    ],
)
def test_what_withholds_ready_at_any_pass_rate(report, held):
    answer = assess(report)
    assert (is_held(answer), answer.ready) == (held, not held)


def test_data_rows_count_in_place_of_their_test():
    rows = '<UnitTestResult testName="a (1)" outcome="Passed"/><UnitTestResult testName="a (2)" outcome="Failed"/>'
    test = f'<UnitTestResult testName="a" outcome="Failed"><InnerResults>{rows}</InnerResults></UnitTestResult>'
    assert counts(assess(f"<TestRun><Results>{test}</Results></TestRun>")) == (1, 1, 0)


def test_only_a_later_run_of_the_same_tests_lifts_the_hold():
    aborted = trx("Passed", "Passed", ending="Aborted")
    assert not is_held(assess(trx("Passed", "Passed", "Passed", day=21), aborted))
    assert is_held(assess(aborted, trx("Passed", "Passed", "Passed", day=19)))
    assert is_held(assess(aborted, trx("Passed", day=21)))
    crashed = suite(stated='errors="1"')
    assert not is_held(assess(suite(ADDS, "2026-05-21T10:00:00"), crashed))
    assert is_held(assess(crashed, suite(ADDS, "2026-05-19T10:00:00")))


def test_a_run_as_short_as_the_cut_off_one_does_not_complete_it():
    cut = trx("Passed", "Passed", summary='<Counters total="20"/>')
    assert is_held(assess(cut, trx(*["Passed"] * 3, day=21)))
    assert not is_held(assess(cut, trx(*["Passed"] * 19, day=21)))


def test_a_repeated_name_is_a_retry_only_where_no_pass_is_repeated():
    other = '<testcase classname="Cart" name="sorts"/>'
    assert counts(assess(suite(FAILS + other + ADDS))) == (2, 0, 0)
    assert counts(assess(suite(FAILS + other + ADDS + other))) == (3, 1, 0)


def test_times_are_compared_as_instants():
    answer = assess(suite(FAILS, "2026-05-19T22:00:00-07:00"), suite(ADDS, "2026-05-20T10:00:00+09:00"))
    assert counts(answer) == (0, 1, 0)


@pytest.mark.parametrize(
    "text",
    [
        "<test-run/>",
        "<assemblies/>",
        '<?xml version="1.0"?><testng-results/>',
        "<robot/>",
        "<TestRun>\n<FailedTests/></TestRun>",
        '{"generator": "Robot 7.2", "suite": {"tests": [{"name": "a", "status": "PASS"}]}}',
        '{"name": "suites", "children": [{"name": "a", "parentUid": "1", "status": "passed"}]}',
        '{"numTotalTests": 1}',
        '{"stats": {"tests": 1, "passes": 1}}',
        '{"runnerVersion": "1.15"}\n{"type": "testStart"}',
    ],
)
def test_other_formats_are_refused_with_the_way_to_junit(text):
    with pytest.raises(srgm.InputError, match="JUnit XML"):
        assess(text)


@pytest.mark.parametrize(
    ("before", "newer", "flags", "code"),
    [
        (junit_report("Pay", card="<failure/>"), junit_report("Pay", card=""), [], 0),
        (junit_report("Pay", card="<failure/>"), junit_report("Cart", adds=""), [], 1),
        (junit_report("Pay", card="<failure/>"), junit_report("Pay", card="<skipped/>", cash=""), [], 1),
        (junit_report("Pay", card="<failure/>"), junit_report("Cart", adds=""), ["--confirm", "missing:Pay card"], 0),
        (suite(FAILS, name="Firefox"), suite(ADDS, name="Chrome"), [], 1),
        (suite(FAILS, name="Firefox"), suite(ADDS, name="Firefox"), [], 0),
        (trx("Passed", ending="Aborted"), junit_report("Cart", adds=""), [], 1),
        (trx("Passed", ending="Aborted"), trx("Passed", "Passed", day=21), [], 0),
    ],
)
def test_nothing_bad_leaves_with_the_older_results(tmp_path, monkeypatch, before, newer, flags, code):
    monkeypatch.chdir(tmp_path)
    for name, text in {"log.csv": finished_log(), "before.xml": before, "newer.xml": newer}.items():
        Path(name).write_text(text)
    gate = ["gate", "log.csv", "before.xml", "--newer", "log.csv", "--newer", "newer.xml", "--min-pass-rate", "100"]
    assert CliRunner().invoke(main, [*gate, *flags]).exit_code == code
    CliRunner().invoke(main, ["report", "log.csv", "before.xml", "-o", "saved.json"])
    gate = ["gate", "saved.json", "--cases", "newer.xml", "--min-pass-rate", "100"]
    assert CliRunner().invoke(main, [*gate, *flags]).exit_code == code


def test_the_server_follows_failures_and_unfinished_runs_from_night_to_night(tmp_path):
    (log := tmp_path / "log.csv").write_text(finished_log())
    (results := tmp_path / "results.xml").write_text(junit_report("Pay", card="<failure/>"))
    files = TeamFiles(log, [log, results], None)
    for report in (trx("Passed", ending="Aborted"), junit_report("Cart", adds=""), junit_report("Cart", sorts="")):
        results.write_text(report)
        candidate = candidate_of(files.current().project)
        assert ("Pay card",) in [guess.names for guess in candidate.guesses]
        assert candidate.result_holds
