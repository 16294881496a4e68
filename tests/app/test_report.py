import csv
import html
import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from histories import finished_log, tracker_export
from visits import AWKWARD, counts_project, project_of

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.project.criteria import set_criterion
from srgm_app.project.source import Source
from srgm_app.report.contents import sections
from srgm_app.report.csv_file import as_csv
from srgm_app.report.page import as_html
from srgm_app.report.workbook import as_workbook
from srgm_app.results.assessment import cost_decision
from srgm_app.results.data.newer_export import load_newer
from srgm_app.results.effort import allocation, modules
from srgm_app.results.overview.answer import overview_answer
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES

NAMES = ["=1+1", "<b>x</b>", "[a](b)"]


def in_full(project):
    project.settings.effort.used = project.settings.simulation.used = True
    project.settings.release.per_time = 300.0
    project.settings.release.fix_in_field = 1000.0
    return project


def body(project):
    return as_html(project).decode().partition("<body>")[2]


def cells(project):
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(project)))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


@pytest.fixture(scope="module")
def hostile():
    return in_full(project_of(tracker_export(components=NAMES), filters={"Affects Version/s": ("2.1",)}))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SAMPLES, *AWKWARD])
def test_any_history_gives_a_sane_report(name):
    project = in_full(Project(Source.of(SAMPLES[name])) if name in SAMPLES else counts_project(AWKWARD[name]))
    text = html.unescape(re.sub(r"(?s)<script.*?</script>|<.*?>", " ", body(project)))
    assert plain(overview_answer(project).title) in text
    assert "Cost of a fix after release" in text
    assert not re.search(r"\b(nan|inf|None)\b|\de\+\d|\{\w+\}", text)


def test_optional_sections_appear_once_used():
    assert "Simulation" not in map(str, sections(Project()))
    assert {"Simulation", "Effort by module"} <= set(map(str, sections(in_full(Project()))))


def test_costs_appear_only_if_the_user_gave_them():
    project = Project(Source.of(SAMPLES["simulated_tracker"]))
    assert not re.search(r"(?i)\bcost|cheapest", re.sub(r"(?s)<script.*?</script>", "", body(project)))


def test_the_first_pages_have_what_moved_the_opinion_and_no_date_on_costs():
    project = project_of(finished_log(blockers=3))
    set_criterion(project, "open_severe", 0)
    newer = finished_log(blockers=2) + "\nA-999,Crash,Blocker,Open,2026-05-30,"
    load_newer(project, (File("log.csv", newer.encode()),))
    project.settings.opinion = "=Ship it\n<b>soon</b>"
    first = html.unescape(body(in_full(project)).partition("</section>")[0].replace("<b>", "MARKUP"))
    for part in ("Open severe defects: 3 (was 3)", "downgraded: A-2.", "defects: A-999.", "=Ship it\n<b>soon</b>"):
        assert part in first
    assert "cheapest" not in first.lower()
    assert "=Ship it" in {cell.value for cell in cells(project) if cell.data_type == "s"}


def test_the_daily_sheet_has_real_dates_running_totals_and_two_charts():
    project = Project(Source.of(SAMPLES["simulated_tracker"]))
    content = as_workbook(project)
    daily = pd.read_excel(io.BytesIO(content), "Daily", engine="calamine").set_index("Date")
    today = pd.Timestamp(project.reading.last_date)
    assert (daily.index.diff()[1:] == pd.Timedelta(days=1)).all()
    assert daily["Newly found"].sum() == daily["Found"][today] == project.data.total
    assert (daily["Found"] == daily["Closed"] + daily["Open"])[:today].all()
    assert daily["Cases run"].max() == candidate_of(project).progress.cases.done
    in_a_week = candidate_of(project).forecast.quantiles(project.data.end + 7, [0.05, 0.5, 0.95]) + project.data.total
    assert list(daily.loc[today + pd.Timedelta(days=7), ["Low (5%)", "Forecast", "High (95%)"]]) == list(in_a_week)
    assert sum("xl/charts/chart" in name for name in zipfile.ZipFile(io.BytesIO(content)).namelist()) == 2


def test_the_workbook_has_the_reports_tables_with_numbers_as_numbers(hostile):
    values = [cell.value for cell in cells(hostile)]
    tables = [block for blocks in sections(hostile).values() for block in blocks if isinstance(block, Table)]
    assert all(plain(table.title) in values for table in tables)
    assert pytest.approx(cost_decision(hostile).plan.cost) in [value for value in values if isinstance(value, float)]


@pytest.mark.slow
def test_component_names_stay_text(hostile):
    page = body(hostile)
    assert "<b>x" not in page
    assert all(f"<td>{html.escape(name)}</td>" in page for name in NAMES)
    assert set(NAMES) <= {cell.value for cell in cells(hostile) if cell.data_type == "s"}
    assert not [cell for cell in cells(hostile) if cell.data_type == "f" or cell.hyperlink]
    table = allocation.split_table(allocation.Budgeting(modules.module_set(hostile), hostile.settings.effort))
    first_column = {row[0] for row in csv.reader(io.StringIO(as_csv(table).decode("utf-8-sig")))}
    assert first_column == {"Module", "'=1+1", *NAMES[1:]}
