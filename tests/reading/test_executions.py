"""Test results as test managers and teams' own sheets have them. Every file here is invented."""

import io

import pandas as pd
import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.options import File

LOG = read_text("\n".join(["Created,Status", *(f"2026-03-{day:02},Closed" for day in range(1, 21))]))
# Five cases: one passed, one failed and then passed, one passed and then failed, one is blocked, and one is not run.
EXPORTS = {
    "zephyr": """ExecutionId,CycleName,Issue Key,Test Summary,Executed On,ExecutionStatus,Created,StepId,Step Result
1,A,T-1,Login,2026-03-02 10:00,PASS,2026-02-01,1,PASS
,,,,,,,2,FAIL
2,A,T-2,Pay,2026-03-03 10:00,FAIL,2026-02-01,3,FAIL
3,A,T-3,Cart,2026-03-04 10:00,PASS,2026-02-01,4,PASS
4,B,T-2,Pay,2026-03-09 10:00,PASS,2026-02-01,3,PASS
5,B,T-3,Cart,2026-03-10 10:00,FAIL,2026-02-01,4,FAIL
6,B,T-4,Mail,2026-03-10 11:00,BLOCKED,2026-02-01,5,UNEXECUTED
7,B,T-5,Help,,UNEXECUTED,2026-02-01,6,UNEXECUTED
8,B,T-1,Login,,UNEXECUTED,2026-02-01,1,UNEXECUTED""",
    "xray, newest first": """Test Execution,Test Key,Test Summary,Status,Started,Finished
X-9,T-5,Help,TODO,,
X-9,T-4,Mail,ABORTED,2026-03-10,2026-03-10
X-9,T-3,Cart,FAILED,2026-03-04,2026-03-04
X-8,T-3,Cart,PASSED,2026-03-04,2026-03-04
X-9,T-2,Pay,PASSED,2026-03-03,2026-03-03
X-8,T-2,Pay,FAILED,2026-03-03,2026-03-03
X-8,T-1,Login,PASSED,2026-03-02,2026-03-02""",
    "testrail": """ID,Title,Case ID,Priority,Run,Status,Tested By,Tested On
T11,Login,C1,High,Run 1,Passed,qa,3/2/2026 9:10 AM
T22,Pay,C2,High,Run 2,Passed,qa,3/13/2026 1:05 PM
T12,Pay,C2,High,Run 1,Failed,qa,3/13/2026 11:40 AM
T13,Cart,C3,Low,Run 1,Passed,qa,3/4/2026 9:10 AM
T23,Cart,C3,Low,Run 2,Failed,qa,3/14/2026 9:10 AM
T24,Mail,C4,Low,Run 2,Retest,qa,3/14/2026 9:15 AM
T25,Help,C5,Low,Run 2,Untested,,""",
    "testlink": """Test Suite,Test Case,Version,Priority,Build,Latest Execution,Date,Tested by
Shop,S-1:Login,1,High,b1,Passed,2026-03-02 10:00:00,qa
Shop,S-2:Pay,1,High,b1,Failed,2026-03-03 10:00:00,qa
Shop,S-3:Cart,1,High,b1,Passed,2026-03-04 10:00:00,qa
Shop,S-2:Pay,1,High,b2,Passed,2026-03-09 10:00:00,qa
Shop,S-3:Cart,1,High,b2,Failed,2026-03-09 11:00:00,qa
Shop,S-4:Mail,1,High,b2,Blocked,2026-03-09 12:00:00,qa
Shop,S-5:Help,1,High,b2,Not Run,,""",
    "azure": """Test Case Id,Title,State,Configuration,Outcome,Last Run Date
1,Login,Ready,Windows,Passed,2026-03-02T10:00:00Z
2,Pay,Ready,Windows,Passed,2026-03-09T10:00:00Z
2,Pay,Ready,Android,Failed,2026-03-03T10:00:00Z
4,Mail,Design,Windows,Blocked,2026-03-09T10:00:00Z
5,Help,Design,Windows,Active,
6,Fax,Design,Windows,Not Applicable,2026-03-09T10:00:00Z""",
    "zentao": """用例编号,所属模块,用例标题,预期,用例状态,创建日期,执行时间,结果
1,商城,登录,成功,正常,2026-02-01,2026-03-02 10:00:00,通过
2,商城,支付,成功,正常,2026-02-01,2026-03-09 10:00:00,通过
3,商城,购物车,成功,正常,2026-02-01,2026-03-10 10:00:00,失败
4,商城,邮件,成功,正常,2026-02-01,2026-03-10 10:00:00,阻塞
5,商城,帮助,成功,正常,2026-02-01,,""",
    "a specification with two rounds": """結合テスト仕様書,,,,,,,
No,大項目,確認内容,期待結果,実施日,結果,再実施日,再テスト結果
1,会員,ログイン,OK,3/2,○,,
2,,退会,OK,3/3,×,3/9,○
1,注文,カート,OK,3/4,○,3/10,×
2,,メール,OK,,保留,,
3,,ヘルプ,OK,,,,
4,,FAX,OK,,対象外,,
合計,,,,,2,,""",
}


def progress(text, **more):
    return srgm.assess(LOG, cases=File("cases.csv", text.encode()), **more).candidate.progress


@pytest.mark.parametrize("name", EXPORTS)
def test_a_case_counts_once_by_its_last_result(name):
    found = progress(EXPORTS[name])
    assert (found.cases.done, found.total) == (3, 5)
    assert found.pass_rate == pytest.approx(2 / 3)


@pytest.mark.parametrize("name", EXPORTS)
def test_results_are_never_read_as_defects(name):
    with pytest.raises(srgm.InputError, match="test cases"):
        read_text(EXPORTS[name], year=2026)


def test_the_pass_rate_is_as_it_stood_on_each_day():
    rates = progress(EXPORTS["zephyr"]).cases.pass_rate_by([2, 3, 4, 9, 10])
    assert rates == pytest.approx([1, 1 / 2, 2 / 3, 1, 2 / 3])


def test_an_unknown_word_is_not_run_and_is_named():
    found = progress("Case,Result,Date\nA,Pass,2026-03-02\nB,Mostly,2026-03-03\nC,Pass,2026-04-01")
    assert (found.cases.done, found.total) == (2, 3)
    (unknown,) = map(str, found.cases.notes)
    assert "Mostly" in unknown


def test_a_column_for_each_browser_is_a_case_for_each():
    found = progress("No,Title,Chrome,Safari,Date\n1,Login,NG,OK,2026-03-02\n2,Pay,OK,,2026-03-03")
    assert (found.cases.done, found.total, found.pass_rate) == (3, 4, pytest.approx(2 / 3))


def test_the_sheets_of_a_specification_count_together_and_one_can_be_named():
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        pd.DataFrame({"Title": ["Shop tests"]}).to_excel(writer, sheet_name="Cover", index=False)
        for sheet, result in (("Login", "OK"), ("Pay", "NG")):
            cases = pd.DataFrame({"No": [1, 2], "項目": ["a", "b"], "実施日": "2026-03-02", "結果": result})
            cases.to_excel(writer, sheet_name=sheet, index=False)
    file = File("spec.xlsx", book.getvalue())
    assert srgm.assess(LOG, cases=file).candidate.progress.pass_rate == 0.5
    assert srgm.assess(LOG, cases=file, cases_sheet="Pay").candidate.progress.pass_rate == 0


@pytest.mark.parametrize(("limit", "ready"), [(66, True), (67, False)])
def test_the_pass_rate_is_a_criterion(limit, ready):
    cases = File("cases.csv", EXPORTS["testlink"].encode())
    assert srgm.assess(LOG, srgm.ExitCriteria(min_pass_rate=limit), cases=cases).ready == ready
    assert not srgm.assess(LOG, srgm.ExitCriteria(min_pass_rate=limit)).ready


@pytest.mark.parametrize(("total", "done", "in_all"), [(None, 30, 90), (100, 40, 100), (50, 30, 90)])
def test_cases_left_count_down_from_the_total(total, done, in_all):
    found = progress("Date,Cases left\n2026-03-02,90\n2026-03-03,75\n2026-03-04,60", total_cases=total)
    assert (found.cases.done, found.total) == (done, in_all)


def test_cases_that_were_added_are_still_to_run():
    assert progress("Date,Remaining\n2026-03-02,50\n2026-03-03,10\n2026-03-04,30").left == 30


@pytest.mark.parametrize(
    "text",
    ["結果,3/2,3/3,3/4,3/5\nOK,7,7,7,6\nNG,1,1,0,1", "日付,OK累計,NG\n3/2,7,1\n3/3,14,5\n3/4,20,6\n3/5,27,3"],
    ids=["each day, across", "as they stand"],
)
def test_ok_and_ng_add_up_to_the_cases_run(text):
    found = progress(text, total_cases=50)
    assert (found.cases.done, found.pass_rate) == (30, 0.9)


@pytest.mark.parametrize(
    ("rows", "run_total_passed"),
    [
        ("Test Case ID,Step,Status|C1,1,Fail|C1,2,Pass|C2,1,Pass|C3,1,Pass|C3,2,", (2, 3, 1)),
        ("Feature,Description,Result|Login,empty,Fail|Login,valid,Pass", (2, 2, 1)),
        ("Key,Test Key,Status|X-9,X-1,FAILED|X-9,X-2,PASSED", (2, 2, 1)),
        ("ID,Chrome Result,Safari Result|1,Fail,Pass|2,Pass,", (3, 4, 2)),
        ("ID,Title,Chrome,Safari|1,Login,Pass,Not Run", (1, 2, 1)),
        ("No,確認内容,1回目,2回目|1,ログイン,NG,OK|2,検索,NG,", (2, 2, 1)),
        ("No,確認内容,結果,レビュー結果|1,ログイン,NG,OK|2,検索,,OK", (1, 2, 0)),
        ("ID,Result|1,Fail (BUG-1)|2,Not OK|3,Pass", (3, 3, 1)),
        ("Date,Total cases,Passed,Failed|2026-03-14,100,8,2|2026-03-17,100,9,1", (20, 100, 17)),
        ("Date,Total,Passed,Failed|2026-03-14,99,8,2|2026-03-16,99,17,3|2026-03-17,99,16,14", (30, 99, 16)),
    ],
    ids=range(10),
)
def test_no_pass_hides_a_failure_or_a_case_still_to_run(rows, run_total_passed):
    found = progress(rows.replace("|", "\n"))
    assert (found.cases.done, found.total, found.cases.passed.sum()) == run_total_passed


def test_a_sheet_that_nobody_has_started_is_still_to_run():
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        for sheet, result in (("Login", "Pass"), ("Cart", None)):
            cases = pd.DataFrame(
                {"Test Case ID": ["C1", "C2"], "Title": [f"{sheet} 1", f"{sheet} 2"], "Result": result}
            )
            cases.to_excel(writer, sheet_name=sheet, index=False)
    found = srgm.assess(LOG, cases=File("spec.xlsx", book.getvalue())).candidate.progress
    assert (found.cases.done, found.total) == (2, 4)


def test_cases_with_a_severity_are_no_defects():
    with pytest.raises(srgm.InputError, match="test cases"):
        read_text("Test Case ID,Severity,Status,Execution Date\n" + "C1,Critical,Pass,2026-03-14\n" * 3)
