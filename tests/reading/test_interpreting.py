"""Invented files, one or two for each way in which real ones are misread or refused, and their relatives."""

import json
from datetime import date
from pathlib import Path

import pytest

import srgm_core as srgm
from srgm_core.reading.meanings import kinds
from srgm_core.reading.options import File

FOLDER = Path(__file__).with_name("oddities")
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


def read(text, **options):
    return srgm.read(File("log", text.encode()), **options)


def log(header, *values, each=5):
    """Each value in `each` rows of a column beside an id and a date."""
    rows = [f"{n + 1},2025-03-{n % 20 + 1:02},{value}" for n, value in enumerate(values * each)]
    return "\n".join([f"ID,Created,{header}", *rows])


def said(messages):
    return " ".join(map(str, messages))


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_each_file(case):
    if "refused" in case:
        with pytest.raises(srgm.InputError, match=case["refused"][0]):
            srgm.read(FOLDER / case["file"])
        return
    got = srgm.read(FOLDER / case["file"], **case.get("options", {}))
    assert got.data.total == case["faults"]
    assert got.data.end == case.get("end", got.data.end)
    assert (str(got.first_date), str(got.last_date)) == (
        case.get("first", "None"),
        case.get("last", "None"),
    ) or "noted" in case
    assert all(word in said(got.cautions) for word in case.get("noted", []))


@pytest.mark.parametrize(
    ("header", "values", "kinds"),
    [
        ("Type", ("Bug", "UI", "Performance"), 3),
        ("Type", ("Code error", "Config", "Security", "Enhancement"), 3),
        ("区分", ("表示不良", "設計ミス", "要望"), 2),
        ("Type", ("Bug", "Task", "Story"), 1),
        ("Type", ("Production bug", "Task", "Release"), 1),
        ("Issue Type", ("Bug", "Security", "Performance"), 1),
        ("種別", ("バグ", "タスク", "要望", "その他"), 1),
    ],
)
def test_classes_of_defect_count_and_other_work_does_not(header, values, kinds):
    assert read(log(header, *values)).data.total == 5 * kinds


@pytest.mark.parametrize(
    ("value", "rejected"),
    [
        ("Handled invalid input", False),
        ("Duplicate rows removed", False),
        ("Declined cards now show a message", False),
        ("重複チェック追加", False),
        ("無効なボタンの表示条件見直し", False),
        ("修复了重复提交的问题", False),
        ("Closed as duplicate", True),
        ("Works as designed", True),
        ("Invalid, user error", True),
        ("Duplicate of ABC-12", True),
        ("Rejected by QA", True),
        ("仕様通りのため対応不要", True),
        ("重複のためクローズ", True),
    ],
)
def test_a_verdict_rejects_and_a_sentence_about_the_fix_does_not(value, rejected):
    assert kinds.looks_rejected(value) == rejected


def test_a_wish_is_no_defect_unless_the_user_says_so():
    text = log("Severity", "normal", "enhancement")
    assert {reason: len(rows) for reason, rows in read(text).account.left_out.items()} == {"not_a_defect": 5}
    assert read(text, rejections=()).data.total == read(text, keep="all").data.total == 10


def test_an_ordinary_export_does_not_nag():
    text = log(
        "Issue Type,Resolution", "Bug,Fixed", "Bug,", "Bug,Duplicate", *["Task,Done", "Story,", "Sub-task,Done"] * 4
    )
    assert read(text).notes == ()


@pytest.mark.parametrize(
    ("text", "words", "settled"),
    [
        (log("Issue Type", "Bug", "Incident"), "Incident", {"types": ("Bug",)}),
        (log("Type", "Bug", ""), "(empty)", {"types": ("Bug", "")}),
        (log("Tracker", "Mdudu", "Kazi"), "Mdudu", {"types": ("Mdudu",)}),
        (log("Resolution", "Fixed", "Invalid", "Duplicate"), "10 of 15", {"rejections": ("Invalid",)}),
        (log("Summary", "x").replace("Created", "Tarehe"), "Tarehe", {"date_column": "Tarehe"}),
        ("Week,Widgets\n1,5\n2,3\n3,4\n4,1", "Widgets", {"count_column": "Widgets"}),
    ],
    ids=["unknown type", "no type", "no known type", "most rejected", "guessed date", "guessed count"],
)
def test_a_guess_that_decides_the_count_is_a_caution_until_the_user_settles_it(text, words, settled):
    assert words in said(read(text).cautions)
    assert read(text, **settled).cautions == ()


def test_a_sheet_with_several_lines_a_day_asks():
    with pytest.raises(srgm.AmbiguityError, match="Bugs found"):
        read("Date,Description,Bugs found\n2025-03-03,Login,3\n2025-03-03,Cart,2\n2025-03-04,Cart,0")


def test_a_count_of_something_else_is_not_summed():
    assert read("Created,Comment count\n2025-03-03,3\n2025-03-04,7\n2025-03-04,2").data.total == 3
    with pytest.raises(srgm.AmbiguityError, match="Widget count"):
        read("Created,Widget count\n2025-03-03,3\n2025-03-04,7\n2025-03-04,2")


def test_numbered_failures_can_be_read_as_times():
    with pytest.raises(srgm.AmbiguityError) as asked:
        srgm.read(FOLDER / "fc_is_failure_number.csv")
    got = srgm.read(FOLDER / "fc_is_failure_number.csv", **asked.value.choices[0].options)
    assert got.data.points[:3].tolist() == [5, 11, 18]


@pytest.mark.parametrize("text", ["9 2\n4 2\n0 2\n5 2", "2 9\n2 4\n2 0\n2 5", "2 9\n4 4\n6 0\n8 5"])
def test_counts_beside_lengths_in_either_order_or_beside_closing_times(text):
    data = read(text, form="counts", cumulative=False).data
    assert (data.cumulative.tolist(), data.points.tolist()) == ([9, 13, 13, 18], [2, 4, 6, 8])


def test_a_date_written_once_a_day_is_carried_down_on_request():
    text = "No,Date,Summary\n1,2025-03-03,a\n2,,b\n3,,c\n4,2025-03-05,d\n5,,e\n6,,\n7,,"
    with pytest.raises(srgm.AmbiguityError, match="empty in 3 of 5 rows") as asked:
        read(text)
    carried, dropped = (read(text, **choice.options) for choice in asked.value.choices)
    assert carried.data.cumulative.tolist() == [3, 3, 5]
    assert dropped.data.total == 2
    assert dropped.cautions


def test_a_templates_numbered_lines_are_no_missing_dates():
    got = read("No,発見日,現象\n1,2025-03-03,a\n2,2025-03-04,b\n" + "".join(f"{n},,\n" for n in range(3, 50)))
    assert (got.data.total, got.cautions) == (2, ())


@pytest.mark.parametrize(
    "days", ["12/28 12/30 1/4", "28-Dec 30-Dec 4-Jan", "12月28日 12月30日(土) 1月4日", "4.1. 28.12. 30.12."]
)
def test_dates_without_a_year_ask_for_it_and_run_over_new_year(days):
    text = "\n".join(["ID,Created", *(f"{n},{day}" for n, day in enumerate(days.split()))])
    with pytest.raises(srgm.AmbiguityError, match="no year"):
        read(text)
    got = read(text, year=2023)
    assert (got.first_date, got.last_date) == (date(2023, 12, 28), date(2024, 1, 4))


def test_closing_dates_without_a_year_follow_their_defects():
    got = read("ID,Created,Closed\n1,12/28,1/15\n2,1/20,1/21", year=2023)
    assert (got.defects["closed_time"] - got.defects["time"]).tolist() == [18, 1]


def test_no_question_is_asked_where_no_answer_would_help():
    with pytest.raises(srgm.InputError, match="cannot be read") as refused:
        read("Created\n01/02/2025\n02/03/2025\nsoon\nlater\nnever\n03/04/2025\n04/05/2025")
    assert not isinstance(refused.value, srgm.AmbiguityError)


def part(name, rows, month):
    return File(
        name, ("Key,Created\n" + "".join(f"{name}-{k},2025-{month}-{k % 28 + 1:02}\n" for k in range(rows))).encode()
    )


def test_one_part_cut_off_at_the_cap_is_noted_and_is_a_caution_if_days_are_missing():
    apart, adjoining = (srgm.read([part("A", 1000, "02"), part("B", 300, month)]) for month in ("05", "03"))
    assert "A has exactly 1000 rows" in said(apart.cautions)
    assert "A has exactly 1000 rows" in said(adjoining.notes)
    assert adjoining.cautions == ()
