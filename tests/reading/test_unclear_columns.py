"""Columns and values that could be taken for something else."""

import io
import json
from datetime import date

import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.planning.quality.breakdown import counts_by
from srgm_core.reading.options import File
from srgm_core.reading.sizes import read_sizes

LOG = "Created\n" + "\n".join(f"2026-03-{day:02}" for day in range(1, 21))


def cases_in(text, total=None):
    return srgm.assess(read_text(LOG), cases=io.StringIO(text), total_cases=total).candidate.progress


def test_an_unknown_column_is_named():
    reading = read_text("spell,bugs\n7,12\n7,9\n3,5\n1,4")
    assert "“spell”" in str(reading.notes[0])
    assert [guess.options for guess in reading.guesses] == [{"confirmed": ("periods",)}]


def test_modules_are_periods_only_once_confirmed():
    text = "module,failures\n" + "\n".join(f"{name},{16 - 2 * n}" for n, name in enumerate("ABCDEFGH"))
    criteria = srgm.ExitCriteria(falling=True)
    assert not srgm.assess(read_text(text), criteria).ready
    assert srgm.assess(read_text(text, confirmed="periods"), criteria).ready


def test_a_date_for_each_module_does_not_make_them_periods():
    rows = [f"{name},2026-10-0{n + 1},{16 - 2 * n}" for n, name in enumerate("ABCDEFGH")]
    reading = read_text("\n".join(["Module,Last tested,Defects", *rows]))
    assert [guess.options for guess in reading.guesses] == [{"confirmed": ("periods",)}]


@pytest.mark.parametrize(("name", "values", "run"), [("Executed", (30, 45, 58), 58), ("Daily executed", (5, 6, 7), 18)])
def test_a_short_sheet_beside_the_number_of_cases(name, values, run):
    rows = [f"2026-03-1{day},80,{value}" for day, value in enumerate(values)]
    progress = cases_in("\n".join([f"Date,Total cases,{name}", *rows]))
    assert (progress.total, progress.left) == (80, 80 - run)


@pytest.mark.parametrize(
    ("header", "days", "total", "run"),
    [
        ("Cases run", ["20", "45", "68"], 80, 68),
        ("Cases run", ["20", "45", "68"], 200, 133),
        ("Passed,Failed,Total cases", ["30,2,80", "50,1,80"], None, 51),
        ("Executed,Total cases", ["30,80", "30,80", "30,80"], None, 30),
        ("Executed,Total cases", ["20,80", "20,80", "20,80"], None, 60),
    ],
)
def test_a_short_tally_is_not_summed_to_more_than_all_the_cases(header, days, total, run):
    rows = [f"2026-03-1{day},{cells}" for day, cells in enumerate(days)]
    assert cases_in("\n".join([f"Date,{header}", *rows]), total).cases.done == run


@pytest.mark.parametrize(("above", "total"), [("Windows,,macOS", 6), ("1回目,,2回目", 3)])
def test_platforms_above_the_results_are_no_retests(above, total):
    rows = [f"{n},項目{n},Fail,2026-03-14,Pass,2026-03-14" for n in (1, 2, 3)]
    assert cases_in("\n".join([f",,{above},", ",,,,,", "No,確認内容,結果1,日付1,結果2,日付2", *rows])).total == total


def test_counting_the_open_defects_without_a_release_adds_no_closed_one():
    rows = ["2026-03-01,1.0,Closed"] * 4 + ["2026-03-02,,Closed"] * 5 + ["2026-03-02,,Open"]
    text = "\n".join(["Created,Affects Version,Status", *rows])
    note = "1 open defect has no release in “Affects Version”, and is not counted."
    assert note in map(str, read_text(text, release="1.0").cautions)
    assert read_text(text, release="1.0", also_count="no_release").data.total == 5


def test_components_match_whatever_their_case_and_keep_their_commas():
    names = ["Cart", "Cart", "CART", "Cart, Till", "Import, export", "Import, export, Cart"]
    reading = read_text("Created,Component\n" + "\n".join(f'2026-03-01,"{name}"' for name in names))
    assert counts_by(reading, "Component")["found"].to_dict() == {"Cart": 4, "Import, export": 2}


def test_pasted_sizes_have_thousands_separators():
    assert read_sizes(File("pasted", b"cart\t12,500\ntill\t3,000\n")).sizes == {"cart": 12500, "till": 3000}


def test_a_zone_in_brackets():
    reading = read_text('Created\n"October 1, 2026 11:05 PM (GMT-4)"', timezone="UTC")
    assert reading.last_date == date(2026, 10, 2)


def test_one_swapped_date_is_swapped_back():
    assert read_text("Created\n16/03/2026\n19/03/2026\n30/03/2026\n2026-09-04").last_date == date(2026, 4, 9)


def test_classes_of_defect_under_issue_type_all_count():
    rows = [f"2026-03-01,{kind}" for kind in ("UI Bug", "Crash", "Data Loss", "Network")]
    assert read_text("\n".join(["Created,Issue Type", *rows])).data.total == 4


@pytest.mark.parametrize("priorities", [(0, 1, 3), ({"priority": word} for word in ("low", "urgent", "normal"))])
def test_the_priorities_of_linear_and_clickup(priorities):
    issues = [{"identifier": n, "createdAt": "2026-03-01", "priority": one} for n, one in enumerate(priorities)]
    assert read_text(json.dumps(issues)).defects["severe"].tolist() == [False, True, False]
