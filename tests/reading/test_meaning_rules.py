"""Each rule for a status or a test result, on a case that only that rule decides."""

import io
from datetime import date

import pandas as pd
import pytest
from histories import finished_log, read_text

import srgm_core as srgm
from srgm_core.reading.meanings.results import holds_results, is_verdict, result_of
from srgm_core.reading.meanings.status import known_status
from srgm_core.reading.options import File


def open_rows(options=None, **columns):
    """Whether each counted row is open."""
    frame = pd.DataFrame({name.replace("_", " "): cells for name, cells in columns.items()})
    frame.insert(0, "Created", pd.date_range("2026-03-02", periods=len(frame)))
    return srgm.read(frame, **options or {}).defects["open"].tolist()


@pytest.mark.parametrize(
    ("value", "sense"),
    [
        ("Removed", "rejected"),
        ("Duplicate", "rejected"),
        ("Closed - Duplicate", "rejected"),
        ("Closed - Verified", "closed"),
        ("Closed - Won't Fix", "closed"),
        ("Closed - Released", "closed"),
        ("Closed - Cannot Reproduce", "closed"),
        ("Closed - Reopened", None),
        ("Analysis - Done", None),
    ],
)
def test_known_statuses(value, sense):
    assert known_status(value) == sense


def test_unknown_statuses_without_closing_dates():
    assert open_rows(Status=["Zorp", "Zorp", "Blip"]) == [False, False, True]
    assert open_rows(Status=["Zorp", "Zorp", "Open"]) == [True, True, True]
    assert open_rows(Status=["Zorp", "Zorp", "Zorp"]) == [True, True, True]
    assert open_rows(Status=["Open", "Analysis Done", "Review done but reopened"]) == [True, False, True]
    assert open_rows(Status=["Open", "Closed", "Possible duplicate"]) == [True, False]


def test_unknown_and_empty_statuses_with_closing_dates():
    day = "2026-03-09"
    statuses = ["Zorp", "Zorp", "Blip", "Blip", "Blip", "", "", "Open"]
    closed = [day, "", day, day, "", day, "", ""]
    assert open_rows(Status=statuses, Resolved=closed) == [True, True, False, False, False, False, True, True]
    told = {"meanings": {"open": [""]}}
    assert open_rows(told, Status=statuses, Resolved=closed)[5:7] == [True, True]


def test_the_user_outranks_the_category_and_the_category_serves_alone():
    columns = {"Status": ["Shipped", "Open"], "Status_Category": ["Done", "To Do"]}
    assert open_rows({"meanings": {"open": ["Shipped"]}}, **columns) == [True, True]
    assert open_rows(Status_Category=["Done", "To Do"]) == [False, True]


def test_a_list_of_rejections_names_them_all():
    assert open_rows({"rejections": ["Parked"]}, Status=["Parked", "Duplicate", "Open"]) == [False, True]


def test_without_a_status_the_closing_date_or_the_resolution_tells():
    assert open_rows(Resolved=["2026-03-09", ""]) == [False, True]
    assert open_rows(Resolution=["Fixed", "", "Unresolved"]) == [False, True, True]


@pytest.mark.parametrize(
    ("value", "sense"),
    [
        ("NG→OK", "passed"),
        ("NG→Blocked", "failed"),
        ("OK→Blocked", "not_run"),
        ("OK→NG", "failed"),
        ("○", "passed"),
        ("OK (1 NG)", None),
        ("Fail (1 NG)", "failed"),
    ],
)
def test_results(value, sense):
    assert result_of(value) == sense


def test_only_a_plain_pass_or_failure_shows_a_column_of_results():
    assert [is_verdict(value) for value in ("Passed", "Error", "Blocked", "Zorp")] == [True, False, False, False]


def assess(rows, **options):
    text = "\n".join(["Case ID,Title,Run,Status,Tested On", *rows])
    reading = read_text(finished_log(), **options)
    return srgm.assess(reading, srgm.ExitCriteria(min_pass_rate=100), cases=File("cases.csv", text.encode()))


def test_a_pass_that_was_blocked_since_is_not_run():
    rows = ["C1,a,Cycle 1,Passed,2026-03-02", "C1,a,Cycle 2,Blocked,2026-03-03", "C2,b,Cycle 1,Passed,2026-03-02"]
    assert assess(rows).candidate.progress.cases.done == 1


def test_a_case_counts_as_run_from_its_first_verdict():
    cases = assess(["C1,a,Cycle 1,Blocked,2026-02-02", "C1,a,Cycle 2,Passed,2026-02-11"]).candidate.progress.cases
    assert list(cases.run_by([5, 10])) == [0, 1]


def test_an_empty_result_undoes_no_pass():
    rows = ["C1,a,Cycle 1,Passed,2026-03-02", "C1,a,Cycle 2,,2026-03-03", "C2,b,Cycle 1,Passed,2026-03-02"]
    assert assess(rows).candidate.progress.cases.done == 2


def test_not_applicable_drops_a_case_only_if_it_has_no_other_result():
    rows = [
        "C1,a,Cycle 1,Failed,2026-03-02",
        "C1,a,Cycle 2,N/A,2026-03-03",
        "C2,b,Cycle 1,N/A,",
        "C3,c,Cycle 1,Passed,",
    ]
    progress = assess(rows).candidate.progress
    assert (progress.total, progress.cases.failed) == (2, ("C1 a",))


def test_only_cases_that_still_fail_are_named_and_by_their_failed_step():
    rows = [
        *("C1,a,Cycle 1,Failed,2026-03-02", "C1,a,Cycle 2,Passed,2026-03-03"),
        *("C2,first,Cycle 1,Failed,2026-03-02", "C2,second,Cycle 1,Passed,2026-03-02"),
    ]
    assert assess(rows).candidate.progress.cases.failed == ("C2 first",)


def test_guesses_about_results_withhold_ready():
    assert assess(["C1,a,Cycle 1,Passed,2026-03-02", "C2,b,Cycle 1,Zorp,2026-03-02"]).conditions
    rows = ["C1,a,iOS,Failed,2026-03-02", "C1,a,Android,Passed,2026-03-03"]
    answer = assess(rows)
    assert answer.candidate.if_wrong(answer.conditions).progress.pass_rate == 0.5


def test_a_result_on_today_counts_and_a_later_one_is_told_of():
    rows = ["C1,a,Cycle 1,Passed,2026-05-01", "C2,b,Cycle 1,Failed,2026-05-02", "C3,c,Cycle 1,Blocked,2026-05-03"]
    cases = assess(rows, end=date(2026, 5, 1)).candidate.progress.cases
    assert cases.done == 1
    assert [str(note)[:36] for note in cases.notes] == ["1 test result is dated after today, "]


def test_a_column_with_a_few_results_among_other_words_holds_none():
    frame = pd.DataFrame({"Created": pd.date_range("2026-03-02", periods=6), "Note": ["OK", "NG", *"abcd"]})
    assert not holds_results(srgm.read(frame).table, "Note")


def test_cases_are_counted_by_the_name_of_their_sheet():
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        for sheet, results in {"Cart": ["OK", "NG"], "Pay": ["OK", ""], "Help": ["OK", "OK"]}.items():
            pd.DataFrame({"No": [1, 2], "項目": ["a", "b"], "結果": results}).to_excel(
                writer, sheet_name=sheet, index=False
            )
    progress = srgm.assess(read_text(finished_log()), cases=File("cases.xlsx", book.getvalue())).candidate.progress
    assert progress.cases.results.run_by_component({"cart", "pay", "search"}) == {"cart": 2, "pay": 1}


def test_an_outcome_that_is_no_trackers_resolution_says_nothing_of_what_is_open():
    frame = pd.DataFrame({"Created": pd.date_range("2026-03-02", periods=2), "Remedy": ["Zorp", ""]})
    assert "open" not in srgm.read(frame, columns={"resolution": "Remedy"}).defects
