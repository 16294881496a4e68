"""The Progress page: the pace needed, and the weeks."""

import io
from datetime import date

import pandas as pd
import pytest
from visits import counts_project, project_of, shown, visit

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.report.workbook import as_workbook
from srgm_app.results.progress import weeks
from srgm_app.text import plain

PAGE = "pages/progress.py"


def behind_its_plan(**options):
    """Six weeks of 40 cases a working day are planned from a Monday. Three weeks of 30 a day have been run."""
    days = pd.bdate_range("2026-06-01", periods=30)
    sheet = {
        "Date": pd.Series(days),
        "Defects": pd.Series([4] * 15),
        "Cases planned": 40,
        "Cases run": pd.Series([30] * 15),
    }
    text = pd.DataFrame(sheet).to_csv(index=False, float_format="%.0f")
    return project_of(text, cumulative=False, end=date(2026, 6, 19), **options)


@pytest.mark.parametrize("working_days", [False, True])
def test_it_leads_with_the_pace_needed_for_the_plan_or_the_release_date(working_days):
    project = behind_its_plan(working_days=working_days)
    assert "750 cases in 15 working days: 50 a day, against your usual 30" in shown(visit(PAGE, project))
    project.settings.history.dates[""] = date(2026, 7, 3)
    assert "750 cases in 10 working days: 75 a day, against your usual 30" in shown(visit(PAGE, project))
    project.settings.criteria.ticked, project.settings.criteria.cases_run = ["cases_run"], 100
    assert "Run 750 cases in 10 working days" in shown(visit(project=project))


@pytest.mark.parametrize("working_days", [False, True])
def test_each_week_has_a_row_in_the_workbook_too(working_days):
    project = behind_its_plan(working_days=working_days)
    rows = [list(row[1:]) for row in weeks.table(project).rows]
    assert rows == [[200, 150, 20]] * 3 + [[200, None, None]] * 3
    sheet = pd.read_excel(io.BytesIO(as_workbook(project)), "Progress", header=None, engine="openpyxl")
    assert sheet[[1, 2, 3]].to_numpy().tolist().count([200, 150, 20]) == 3


def test_the_weeks_of_a_log_are_those_that_pandas_counts():
    project = Project()
    days = pd.to_datetime(project.data.calendar.dates_at(project.reading.defects["time"]))
    table = weeks.table(project)
    assert [row[1] for row in table.rows] == pd.Series(1, days).resample("W").sum().tolist()
    assert table.rows[-1][3] == candidate_of(project).open_defects.count
    assert sum(row[1] - row[2] for row in table.rows) == table.rows[-1][3]


def test_without_cases_it_gives_the_weekly_defects_and_says_how_to_add_them():
    project = counts_project([9, 7, 4, 2])
    assert [(plain(when), found) for when, found in weeks.table(project).rows][-1] == ("week 4", 2)
    text = shown(visit(PAGE, project))
    assert "2 defects in the last week, against 4 before that" in text
    assert "add the test cases" in text


def test_the_first_sample_leads_to_one_with_a_plan():
    app = visit(PAGE)
    next(button for button in app.button if "a plan of cases" in button.label).click().run()
    assert "against your usual" in shown(app)
