"""No failed test drops out of sight: what clears a failure, unknown words, and a pipeline's reports."""

import json

import pytest
from click.testing import CliRunner
from histories import finished_log, junit_report, read_text

import srgm_core as srgm
from srgm_app.cli import main
from srgm_core.reading.meanings.guesses import answered
from srgm_core.reading.options import File, ReadOptions

ALL_PASS = srgm.ExitCriteria(min_pass_rate=100)


def assess(*texts, suffix="csv", **options):
    files = [File(f"{'abc'[place]}.{suffix}", text.encode()) for place, text in enumerate(texts)]
    return srgm.assess(read_text(finished_log(), **options), ALL_PASS, cases=files)


def two_runs(first, second, column="Run"):
    """One case, which fails in the first run and passes in the second."""
    return f"Case ID,{column},Status,Tested On\nC1,{first},Failed,2026-03-02\nC1,{second},Passed,2026-03-03"


@pytest.mark.parametrize("runs", [("Cycle 1", "Cycle 2"), ("RC1", "RC2"), ("1回目", "2回目"), ("build 9", "build 10")])
def test_numbered_runs_are_retests(runs):
    assert assess(two_runs(*runs)).ready


@pytest.mark.parametrize("runs", [("Windows 10", "Windows 11"), ("iOS", "Android"), ("A", "B")])
def test_other_runs_clear_a_failure_only_once_the_user_says_that_they_are_retests(runs):
    answer = assess(two_runs(*runs))
    (guess,) = answer.conditions
    assert not answer.ready
    assert guess.names == ("C1",)
    assert assess(two_runs(*runs), **guess.options).ready
    apart = assess(two_runs(*runs), **answered(ReadOptions(), guess.correction))
    assert apart.candidate.progress.pass_rate == 0.5


def test_a_title_that_differs_only_in_its_spaces_is_no_further_step():
    assert assess("Case ID,Title,Run,Status\nC1,Log\u00a0in,Cycle 1,Failed\nC1,Log in,Cycle 2,Passed").ready


def test_namesakes_in_one_run_are_cases_of_their_own():
    progress = assess("Name,Status\nsaves,failed\nsaves,passed\nsaves,passed\nloads,passed").candidate.progress
    assert (progress.total, progress.pass_rate) == (4, 0.75)


def test_a_shared_name_clears_a_failure_only_on_a_guess():
    answer = assess("Test name,Result,Date\nsaves,Failed,2026-03-02\nsaves,Passed,2026-03-03")
    assert not answer.ready
    assert "same name" in str(answer.conditions[0].statement)


def test_an_unknown_result_may_be_a_failure_and_can_be_taught():
    text = "Case ID,Result\nC1,Passed\nC2,Passed\nC3,Zorp"
    assert assess(text).conditions[0].names == ("C3",)
    assert assess(text, meanings={"passed": ["Zorp"]}).ready
    assert assess(text, meanings={"failed": ["Zorp"]}).candidate.progress.cases.failed == ("C3",)


def test_every_row_is_accounted_for_and_an_example_is_no_case():
    text = "No,項目,結果,実施日\n記入例,ログイン,NG,2026-03-01\n1,保存,OK,2026-03-02\n2,印刷,OK,2026-03-02"
    answer = assess(text)
    (sheet,) = answer.candidate.progress.cases.results.sheets
    assert answer.ready
    assert (sheet.account.rows_read, len(sheet.account.counted)) == (3, 2)


def test_a_list_without_results_has_none_run_and_is_no_defect_log():
    text = "Case ID,Test case,Steps,Expected result,Result,Created\n" + "C{},Saves,Click,Saved,,2026-03-02\n" * 3
    progress = assess(text.format(1, 2, 3)).candidate.progress
    assert (progress.cases.done, progress.total) == (0, 3)
    with pytest.raises(srgm.InputError, match="test cases"):
        read_text(text.format(1, 2, 3))


def test_a_daily_tally_gives_the_first_run_rate():
    tally = File("tally.csv", b"Date,OK,NG\n2026-03-02,8,2\n2026-03-03,9,1")
    progress = srgm.assess(read_text(finished_log()), cases=tally, total_cases=20).candidate.progress
    assert (str(progress.cases.pass_rate_name), progress.pass_rate) == ("First-run pass rate", 0.85)


def test_junit_reports_count_together():
    reports = (
        junit_report("Cart", adds="", empties="<failure/>"),
        junit_report("Pay", card="<error/>", cash="<skipped/>"),
    )
    progress = assess(*reports, suffix="xml").candidate.progress
    assert (progress.total, progress.cases.done, progress.pass_rate) == (4, 3, 1 / 3)
    assert [name.split()[-1] for name in progress.cases.failed] == ["empties", "card"]


def test_trx_is_read():
    results = "".join(
        f'<UnitTestResult testId="{name}" testName="{name}" outcome="{outcome}" startTime="2026-03-02T10:00:00Z"/>'
        for name, outcome in {"a": "Passed", "b": "Failed", "c": "NotExecuted", "d": "Timeout"}.items()
    )
    text = f'<TestRun xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010"><Results>{results}</Results></TestRun>'
    progress = assess(text, suffix="trx").candidate.progress
    assert (progress.total, progress.pass_rate) == (4, 1 / 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("<testsuites/>", "lists no test"), ('<!DOCTYPE a [<!ENTITY b "c">]><testsuite>&b;</testsuite>', "a.xml")],
)
def test_a_bad_report_is_refused(text, cause):
    with pytest.raises(srgm.InputError, match=cause):
        assess(text, suffix="xml")


def test_the_command_names_failed_tests_and_takes_a_column_and_a_meaning(tmp_path):
    (tmp_path / "log.csv").write_text(finished_log())
    (tmp_path / "cases.csv").write_text("Case ID,Title,Zorp\nC1,Saves,ka\nC2,Loads,lo\nC3,Prints,ka")
    gate = ["gate", str(tmp_path / "log.csv"), "--cases", str(tmp_path / "cases.csv"), "--min-pass-rate", "100"]
    assert "--cases-column" in CliRunner().invoke(main, gate).output
    taught = [*gate, "--cases-column", "Zorp", "--means", "passed=ka", "--means", "failed=lo"]
    result = CliRunner().invoke(main, taught)
    assert result.exit_code == 1
    assert "C2 Loads" in result.output
    assert "C2 Loads" in json.dumps(json.loads(CliRunner().invoke(main, [*taught, "--json"]).stdout))
    assert "which no row has" in CliRunner().invoke(main, [*taught, "--means", "passed=kaa"]).output
