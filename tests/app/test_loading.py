import io
import json
from datetime import date

import pandas as pd
import pytest
from click.testing import CliRunner
from histories import tracker_export
from visits import shown, visit

from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import restore, save
from srgm_app.updating import load_newer
from srgm_core.reading.options import File, ReadOptions

RESULTS = "Case ID,Status,Tested On\nC1,Passed,2025-03-10\nC2,Failed,2025-03-11\nC3,Untested,"
DATES = "Version,Release date\n2.0,2025-04-01\n2.1,2025-07-01"


def files(results=RESULTS):
    texts = {"a.csv": DATES, "b.csv": results, "c.csv": tracker_export()}
    return tuple(File(name, text.encode()) for name, text in texts.items())


def workbook(results=RESULTS):
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        for file in files(results):
            pd.read_csv(io.BytesIO(file.content), dtype=str).to_excel(writer, sheet_name=file.name[0], index=False)
    return (File("all.xlsx", book.getvalue()),)


@pytest.mark.slow
@pytest.mark.parametrize("make", [files, workbook])
def test_what_is_dropped_together_is_sorted_out_said_saved_and_renewed(make):
    project = Project()
    project.offer(sorted_source(make(), ReadOptions()))
    assert project.data.total == 190
    assert project.settings.history.dates == {"2.0": date(2025, 4, 1), "2.1": date(2025, 7, 1)}
    page = shown(visit("pages/data.py", project))
    assert all(f"The {what} come from" in page for what in ("defects", "test cases", "release dates"))
    assert candidate_of(restore(File("p.json", save(project)))).progress.pass_rate == 0.5
    load_newer(project, make(RESULTS.replace("Failed", "Passed")))
    assert candidate_of(project).progress.pass_rate == 1


def test_two_files_of_results_count_together():
    more = "Case ID,Status,Tested On\nC4,Passed,2025-03-10\nC5,Passed,2025-03-11"
    project = Project(sorted_source((*files(), File("d.csv", more.encode())), ReadOptions()))
    assert candidate_of(project).progress.pass_rate == 3 / 4
    assert candidate_of(restore(File("p.json", save(project)))).progress.total == 5
    assert "b.csv, d.csv" in " ".join(map(str, project.source.sorting_notes))


def test_a_flag_names_the_sheet_and_the_pass_rate_gates(tmp_path):
    (book := tmp_path / "all.xlsx").write_bytes(workbook()[0].content)
    flags = [str(book), "--cases-sheet", "b", "--release", "2.1", "--min-pass-rate"]
    assert [CliRunner().invoke(main, ["gate", *flags, limit]).exit_code for limit in ("50", "51")] == [0, 1]
    said = json.loads(CliRunner().invoke(main, ["release", *flags, "50", "--json"]).stdout)
    assert (said["cases"]["run"], said["cases"]["total"], said["cases"]["pass_rate"]) == (2, 3, 0.5)


@pytest.mark.parametrize(
    ("header", "odd_row", "plain_row"),
    [
        ("ID,Summary,Status,Created,Retest Result", "1,Crash,Closed,2025-03-10,Pass", "2,Hang,Open,2025-03-17,"),
        ("Issue key,Summary,Status,Created", "A-1,Crash,Failed,2025-03-10", "A-2,Hang,Open,2025-03-17"),
        ("ID,Subject,Target version,Created,Due date", "1,Crash,1.0,2025-03-10,2025-03-25", "2,Hang,,2025-03-17,"),
    ],
    ids=range(3),
)
def test_no_page_of_a_log_is_taken_for_something_else(header, odd_row, plain_row):
    pages = tuple(File(f"{place}.csv", f"{header}\n{row}".encode()) for place, row in enumerate((odd_row, plain_row)))
    assert sorted_source(pages, ReadOptions()).files == pages


@pytest.mark.parametrize("cost", [123_456.0, 71_429.0, 0.1, 9_999_999.99])
def test_switching_working_days_on_and_off_gives_the_typed_cost_back(cost):
    project = Project()
    project.settings.release.per_time = cost
    project.change(working_days=True)
    assert project.settings.release.per_time == pytest.approx(cost * 7 / 5)
    project.change(working_days=False)
    assert project.settings.release.per_time == cost
