"""One workbook with the log, a daily tally and the sizes. The last defect is on day 8, and 10 days of 14 are filled."""

import io
import json
from datetime import date, timedelta
from itertools import accumulate

import pandas as pd
import pytest
from click.testing import CliRunner
from histories import read_text

from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.arguments import cases_of
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import restore, save
from srgm_app.updating import load_newer
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sizes import read_sizes

DAYS = [date(2025, 6, 2) + timedelta(day) for day in range(14)]
RUN = [20, 25, 18, 22, 24, 19, 21, 23, 5, 0]
FOUND = [5, 4, 3, 4, 2, 1, 2, 1]
TARGET = [6, 5, 5, 4, 3, 3, 2, 2, 1, 1, 1, 0, 1, 0]


def tally(headers=("予定", "実績"), run=RUN, **more):
    columns = {"Date": DAYS, headers[0]: [25] * 14, headers[1]: run} | more
    return pd.DataFrame({name: pd.Series(values) for name, values in columns.items()})


def workbook(name="book.xlsx", **sheets):
    days = [day for day, count in zip(DAYS, FOUND, strict=False) for _ in range(count)]
    log = pd.DataFrame({"ID": range(1, len(days) + 1), "Date found": days, "Title": "Crash", "Status": "Open"})
    log["Test case"] = 101
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        for sheet, rows in ({"Log": log} | sheets).items():
            rows.to_excel(writer, sheet_name=sheet, index=False)
    return File(name, book.getvalue())


def opened(*files, **options):
    return Project(sorted_source(files, ReadOptions(**options)))


def today(project):
    return project.data.calendar.date_at(project.data.end)


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        ("進捗", tally()),
        ("Sheet2", tally(("Plan", "Done"))),
        ("Sheet2", tally(("計画", "完了"))),
        ("Progress", tally(("予定件数", "実績累計"), list(accumulate(RUN)))),
        ("テスト消化・バグ摘出", tally(バグ予定=TARGET, バグ検出数=FOUND)),
    ],
    ids=range(5),
)
def test_a_tally_with_short_headers_is_found_and_sets_today(sheet, rows):
    project = opened(workbook(工数=tally(run=[40] * 12), **{sheet: rows}))
    assert (cases_of(project).done, cases_of(project).default_total) == (sum(RUN), 25 * 14)
    assert (project.data.total, today(project)) == (sum(FOUND), DAYS[9])


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        ("バグ予実", tally()),
        ("Test hours", tally(("Planned", "Actual"))),
        ("Sheet2", tally(("予定(h)", "実績(h)"))),
        ("Sheet2", tally(run=[7.5] * 10)),
        ("Sheet2", tally(run=list(accumulate(FOUND)))),
    ],
    ids=range(5),
)
def test_defects_and_hours_are_no_cases(sheet, rows):
    project = opened(workbook(**{sheet: rows}))
    assert (cases_of(project), today(project)) == (None, DAYS[7])


def test_days_to_come_that_hold_zeros_are_not_filled():
    assert today(opened(workbook(進捗=tally(run=[*RUN, 0, 0, 0, 0])))) == DAYS[8]


def test_today_is_not_moved_from_a_given_end_by_a_file_of_its_own_or_in_an_older_project():
    book = workbook(進捗=tally())
    assert today(opened(book, end=DAYS[5])) == DAYS[5]
    apart = opened(workbook(), File("tally.csv", tally().to_csv(index=False).encode()))
    assert (cases_of(apart).done, today(apart)) == (sum(RUN), DAYS[7])
    saved = json.loads(save(opened(book)))
    assert today(restore(File("p.json", json.dumps(saved).encode()))) == DAYS[9]
    del saved["options"]["tally_sheet"]
    older = restore(File("p.json", json.dumps(saved | {"version": 4}).encode()))
    assert today(older) == DAYS[7]
    load_newer(older, (workbook(Renamed=tally(run=[*RUN, 30])),))
    assert (cases_of(older).done, today(older)) == (sum(RUN) + 30, DAYS[10])


def test_a_sheet_that_was_named_is_read_again_in_the_newer_workbook(tmp_path):
    first, later, saved = (str(tmp_path / name) for name in ("1.xlsx", "2.xlsx", "p.json"))
    (tmp_path / "1.xlsx").write_bytes(workbook(Bugs=tally()).content)
    (tmp_path / "2.xlsx").write_bytes(workbook(Bugs=tally(run=[*RUN, 30])).content)
    named = [first, "--cases", first, "--cases-sheet", "Bugs"]
    CliRunner().invoke(main, ["report", *named, "-o", saved])
    for earlier in (named, [saved]):
        said = json.loads(CliRunner().invoke(main, ["release", *earlier, "--newer", later, "--json"]).stdout)
        assert (said["cases"]["run"], said["today"]["date"]) == (sum(RUN) + 30, str(DAYS[10]))


@pytest.mark.parametrize("end", [None, DAYS[9]])
def test_a_pause_takes_no_cases_away(end):
    pause = {"end": end, "pauses": tuple(DAYS[6:10])}
    together = opened(workbook(進捗=tally()), **pause)
    apart = opened(workbook(), File("tally.csv", tally().to_csv(index=False).encode()), **pause)
    assert (cases_of(together).done, cases_of(apart).done, today(together)) == (sum(RUN), sum(RUN), DAYS[9])


@pytest.mark.parametrize("name", ["予定不具合数", "摘出予定", "目標バグ数", "Planned faults", "Expected bugs"])
@pytest.mark.parametrize("curve", [TARGET, list(accumulate(TARGET))])
def test_the_planned_defect_curve_is_neither_the_cases_planned_nor_the_defects_found(name, curve):
    rows = tally(**{"バグ予定上限": [9] * 14, name: curve})
    project = opened(workbook(進捗=rows[["Date", "バグ予定上限", name, "予定", "実績"]]))
    cases = cases_of(project)
    assert (cases.planned_defects.tolist(), cases.default_total, project.data.total) == (TARGET, 25 * 14, sum(FOUND))


@pytest.mark.parametrize("header", ["判定区分", "区分", "Triage", "Classification", "Type", "一次見解"])
@pytest.mark.parametrize(
    "verdicts",
    [
        "バグ,バグ,,調査中,重複,仕様通り,テストミス,環境要因",
        "Bug,Bug,,Investigating,Duplicate,As designed,Test error,Environment",
        "Valid,Valid,,Valid,Duplicate,Not a bug,User error,Environment issue",
    ],
    ids=range(3),
)
def test_a_verdict_rules_a_report_out_and_blaming_the_test_is_a_guess(header, verdicts):
    values = verdicts.split(",")
    rows = [f"{day},Open,{value}" for day, value in zip(DAYS, values, strict=False)]
    reading = read_text("\n".join([f"Created,Status,{header}", *rows]))
    assert reading.account.counted.tolist() == [0, 1, 2, 3]
    assert {6, 7} <= {row for guess in reading.guesses for row in guess.rows}


def test_an_empty_cell_between_tabs_stays_in_its_column():
    text = tally(("Planned", "Actual"), **{"Planned defects": TARGET}).to_csv(index=False, sep="\t")
    cases = cases_of(opened(workbook(), File("tally.tsv", text.encode())))
    assert (cases.done, cases.planned_defects.tolist()) == (sum(RUN), TARGET)


def test_the_environment_is_a_class_of_defect_like_any_other():
    rows = [f"{day},{value}" for day, value in zip(DAYS, ["Logic error", "UI", "Environment"], strict=False)]
    assert read_text("\n".join(["Created,Defect type", *rows])).data.total == 3


@pytest.mark.parametrize(
    "header", ["テスト項目数,消化率,消化済項目数", "Test cases,Not run,Executed", "予定,実績規模,実績"]
)
def test_density_counts_the_cases_run(header):
    assert read_sizes(File("sizes.csv", f"Name,KLOC,{header}\napi,8,120,4,5".encode())).cases == {"api": 5}
