"""What a log's columns and values are taken for, and on what ground."""

import io
import json
from datetime import date, timedelta

import pandas as pd
import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.options import File

DAYS = [date(2025, 3, 3) + timedelta(day) for day in range(40)]


def read(options=None, **columns):
    rows = len(next(iter(columns.values())))
    table = {"Created": DAYS[:rows]} | {name.replace("_", " "): values for name, values in columns.items()}
    return srgm.read(pd.DataFrame(table), **(options or {}))


def taken(reading):
    return {meaning.value: (meaning.sense, meaning.ground) for meaning in reading.meanings}


def workbook(sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)
    return File("book.xlsx", content.getvalue())


@pytest.mark.parametrize(
    ("column", "value", "sense", "ground"),
    [
        ("Status", "05:完了", "closed", "known_word"),
        ("Status", "closed-fixed", "closed", "known_word"),
        ("Status", "RESOLVED DUPLICATE", "rejected", "known_word"),
        ("Status", "Analysis Done", "closed", "guess"),
        ("Status", "Not done", "open", "guess"),
        ("Severity", "3 - High", "severe", "known_word"),
        ("Severity", "1 - Low", "not_severe", "known_word"),
        ("Severity", "1", "severe", "guess"),
        ("Severity", "高：データが消える", "severe", "guess"),
        ("Issue Type", "Production bug", "defect", "guess"),
        ("Issue Type", "Crash", "not_a_defect", "guess"),
        ("Issue Type", "Sub-task", "not_a_defect", "known_word"),
        ("Resolution", "Duplicate of #12", "rejected", "guess"),
    ],
)
def test_only_a_whole_word_is_known(column, value, sense, ground):
    usual = {"Status": "Open", "Severity": "Minor", "Issue Type": "Bug", "Resolution": "Fixed"}[column]
    assert taken(read(**{column: [usual, usual, value]}))[value.replace("：", ":")] == (sense, ground)


def test_the_user_outranks_the_tracker_and_the_tracker_a_word():
    columns = {"Status": ["Resolved", "Closed"], "Status_Category": ["In Progress", "Done"]}
    assert taken(read(**columns))["Resolved"] == ("open", "tracker")
    assert taken(read({"meanings": {"closed": "Resolved"}}, **columns))["Resolved"] == ("closed", "user")


@pytest.mark.parametrize(("flag", "values"), [("is_open", ["true", "false"]), ("closed", ["false", "true"])])
def test_a_flag_says_what_is_closed(flag, values):
    assert read(Status=["Ka", "Lo"], **{flag: values}).defects["open"].tolist() == [True, False]


def test_a_list_of_values_does_not_speak_for_those_that_came_later():
    options = {"open_values": ["Open"], "values_seen": ["Open", "Parked"]}
    got = taken(read(options, Status=["Open", "Parked", "Limbo"]))
    assert got["Parked"] == ("closed", "user")
    assert got["Limbo"] == ("open", "guess")


def test_a_column_is_known_by_its_values():
    got = read(Ka=["Open", "Closed", "Closed"], Lo=["Critical", "Minor", "Minor"], Priority=["Medium"] * 3)
    assert (got.layout.columns["status"], got.layout.columns["severity"]) == ("Ka", "Lo")
    assert "By its values, “Ka”" in str(got.notes[0])


def test_another_issues_status_is_not_this_ones():
    assert "status" not in read(Parent_status=["Open", "Closed", "Closed"]).layout.columns


def test_of_two_columns_the_one_that_is_filled_in_is_taken():
    got = read(Affects_Version=["2.0"] + [""] * 11, Fix_Version=["1.0", "2.0"] * 6)
    assert got.layout.columns["version"] == "Fix Version"
    assert "“Affects Version” is hardly filled in" in str(got.notes[0])


def test_an_empty_severity_falls_back_on_the_priority():
    got = read(Severity=["Minor", "Critical", ""], Priority=["Highest", "Low", "Highest"])
    assert got.defects["severe"].tolist() == [False, True, True]


def test_a_label_stands_in_for_a_missing_type():
    assert read(Type=["Bug", "", ""], Labels=["", "ui, bug", "docs"]).data.total == 2


def test_closing_dates_that_cannot_be_used_are_named():
    assert "do not show whether the day" in str(read(Resolved=["03/04/2025", "04/05/2025"]).cautions[0])
    assert "“soon”" in str(read(Resolved=["2025-03-09", "2025-03-09", "soon"]).notes[0])


def test_a_named_closing_date_comes_before_the_end_of_an_investigation():
    assert read(調査完了日=DAYS[:3], 対応日=[*DAYS[:2], None]).layout.columns["closed"] == "対応日"


def test_one_id_with_two_creation_dates_is_a_caution():
    assert "different titles or dates" in str(read(Id=[1, 2, 1, 2]).cautions[0])


def test_dates_that_a_spreadsheet_turned_round_are_turned_back():
    cells = [f"{day:%Y-%d-%m}" if day.day <= 12 else f"{day:%d/%m/%Y}" for day in DAYS]
    got = read_text("\n".join(["Created", *cells]))
    assert got.data.counts.tolist() == [1] * 40
    assert "swapped" in str(got.cautions[0])


def test_a_change_of_format_in_mid_month_is_no_swap():
    cells = [f"{day}" if day.day <= 12 else f"{day:%d/%m/%Y}" for day in DAYS[:25]]
    assert not read_text("\n".join(["Created", *cells])).cautions


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        ("Sprint 1,9\nSprint 2,4\nSprint 3,2\nAll told,15", 15),
        ("So far,15\nSprint 1,9\nSprint 2,4\nSprint 3,2", 15),
        ("Sprint 1,3\nSprint 2,1\nSprint 3,0\nSprint 4,4", 8),
        ("2025-03-03,2\n2025-03-04,1\n2025-03-05,3\nWeek 1,6\n2025-03-10,1\n2025-03-11,1\n2025-03-12,2\nWeek 2,4", 10),
    ],
)
def test_a_row_that_is_the_sum_of_others_is_left_out_unless_it_looks_like_a_period(rows, total):
    assert read_text(f"Period,New defects\n{rows}").data.total == total


def test_rows_without_an_id_only_continue_the_one_above():
    got = read_text("ID,Status,Test case,Created\n1,Open,T1,2025-03-03\n,,T2,\n,,T3,\n,,T4,\n2,Open,T5,2025-03-04")
    assert got.data.total == 2
    assert list(got.account.left_out) == ["continuation"]


@pytest.mark.parametrize(
    "record",
    [
        {"Bug": {"id": 1, "created": "2025-03-03", "status": "open", "severity": "fatal"}},
        {"id": 1, "severity": "Critical", "meta": {"created_at": "2025-03-03", "status": "Open"}},
        {
            "id": 1,
            "author": {"status": "Closed"},
            "info": {"dates": {"created": "2025-03-03"}, "state": "Open"},
            "priority": "P0",
        },
        {
            "key": "A-1",
            "fields": {
                "created": "2025-03-03",
                "priority": {"name": "Blocker"},
                "status": {"name": "Resolved", "statusCategory": {"key": "indeterminate"}},
            },
        },
    ],
)
def test_nested_and_wrapped_records(record):
    assert read_text(json.dumps({"data": [record]})).defects[["open", "severe"]].to_numpy().tolist() == [[True, True]]


def test_youtracks_fields_are_named_by_an_attribute():
    fields = {"Priority": "Critical", "State": "Open", "created": "1741003200000"}
    issue = "".join(f'<field name="{name}"><value>{value}</value></field>' for name, value in fields.items())
    got = read_text(f"<issues><issue>{issue}</issue></issues>")
    assert got.first_date == date(2025, 3, 3)
    assert got.defects["severe"].all()


def test_a_very_wide_export_keeps_its_repeated_versions():
    header = ["Created", "Affects versions", "Affects versions", *(f"Extra {number}" for number in range(1100))]
    rows = [[str(day), "1.0", "2.0", *["x"] * 1100] for day in DAYS[:3]]
    assert read_text("\n".join(",".join(row) for row in [header, *rows]), release="2.0").data.total == 3


def test_test_cases_are_not_taken_for_defects_unless_the_user_says_so():
    cases = {"Test_Case_ID": ["T1", "T2", "T3"], "Status": ["Pass", "Fail", "Not run"]}
    with pytest.raises(srgm.InputError, match="table of test cases"):
        read(**cases)
    assert read({"form": "log"}, **cases).data.total == 3


def test_a_ledger_with_a_column_for_the_retest_is_still_a_log():
    assert srgm.read(pd.DataFrame({"発見日": DAYS[:3], "再テスト結果": ["OK", "OK", "NG"]})).data.total == 3


def test_an_error_names_its_sheet_and_holidays_are_no_defects():
    bugs = {"Bug ID": ["B1", "B2"], "Summary": ["a", "b"], "Severity": ["S1", "S3"]}
    with pytest.raises(srgm.InputError, match="Sheet “Bugs”: No column holds dates"):
        srgm.read(workbook({"Holidays": {"Date": DAYS[:5]}, "Bugs": bugs}))


def test_a_task_does_not_move_the_top_of_the_scale():
    assert read(Issue_Type=["Bug", "Bug", "Task"], Priority=["High", "Low", "Highest"]).defects["severe"].tolist() == [
        True,
        False,
    ]


@pytest.mark.parametrize("column", ["Type", "Defect Type"])
def test_requirement_is_a_class_of_defect_among_other_classes(column):
    assert read(**{column: ["Coding error", "Requirement", "UI", "Documentation"]}).data.total == 4


def test_a_ledger_with_a_severity_and_a_test_result_is_a_log():
    got = read(
        Test_Case_ID=["T1", "T2"], Severity=["Major", "Minor"], Status=["Open", "Closed"], Test_Result=["Fail", "Pass"]
    )
    assert got.data.total == 2


def test_a_list_of_test_cases_without_results_is_refused():
    with pytest.raises(srgm.InputError, match="list of test cases"):
        read(ID=["C1", "C2"], Title=["a", "b"], Priority=["High", "Low"], Expected_Result=["works", "works"])
