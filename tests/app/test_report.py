import csv
import html
import io
import re
import zipfile
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner
from histories import finished_log, tracker_export
from visits import AWKWARD, counts_project, project_of

from srgm_app.cli import main
from srgm_app.project import Project, project_file
from srgm_app.project.arguments import candidate_of
from srgm_app.project.criteria import set_criterion
from srgm_app.project.source import Source
from srgm_app.report.contents import sections
from srgm_app.report.csv_file import as_csv
from srgm_app.report.page import as_html
from srgm_app.report.workbook import as_workbook
from srgm_app.results.assessment import assessment_of, cost_decision
from srgm_app.results.effort import allocation, modules
from srgm_app.results.overview.answer import headline
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_app.updating import load_newer
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES

NAMES = ["=1+1", "<b>x</b>", "[a](b)"]


def in_full(project):
    project.settings.full_report = True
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
    assert plain(headline(project, assessment_of(project))[0]) in text
    assert ("Cost of a fix after release" in text) == (project.data.total >= 10)  # or else no date is priced
    assert not re.search(r"\b(nan|inf|None)\b|\de\+\d|\{\w+\}", text)


DECISION = ["Summary", "Progress", "Defects", "Assumptions"]
GROWTH_PAGES = ["Models", "Release", "Effort by module", "Simulation"]


def printed(project):
    return [str(title) for title in sections(project, brief=True)]


def words(project):
    return html.unescape(re.sub(r"(?s)<script.*?</script>|<style.*?</style>|<.*?>", " ", body(project)))


@pytest.mark.parametrize(
    ("page", "name", "value", "added"),
    [
        ("effort", "used", True, []),
        ("models", "pinned", "exponential", ["Models"]),
        ("release", "per_time", 300.0, ["Release"]),
        ("effort", "source", "log", ["Effort by module"]),
        ("simulation", "factor", 3.0, ["Simulation"]),
    ],
)
def test_a_growth_page_is_printed_where_the_user_set_something_on_it(page, name, value, added):
    project = Project()
    setattr(getattr(project.settings, page), name, value)
    assert printed(project) == DECISION + added


def test_without_criteria_every_growth_page_is_printed():
    assert printed(project_of(tracker_export(), release="2.1")) == DECISION + GROWTH_PAGES


def test_the_decision_says_nothing_of_costs_that_the_user_did_not_give():
    assert not re.search(r"(?i)\bcost|cheapest", words(Project()))


def test_the_full_flag_adds_the_other_sections(tmp_path):
    (log := tmp_path / "log.csv").write_text(finished_log())
    for flags in ([], ["--full"]):
        command = ["report", str(log), "--max-open", "5", "-o", str(report := tmp_path / f"{len(flags)}.html"), *flags]
        assert CliRunner().invoke(main, command).exit_code == 0
        titles = set(re.findall(r"<h2.*?>(.*?)</h2>", report.read_text()))
        assert titles & {"Data", "Models", "Simulation"} == ({"Data", "Models", "Simulation"} if flags else set())


def in_question(kind):
    days = [date(2026, 1, 5) + timedelta(k // 5) for k in range(300)]
    if kind == "guesses":
        return project_of(finished_log().replace("A-7,Typo,Minor,Done", "A-7,Typo,Blocker,Analysis Done"))
    rows = ["Created,Status,Resolved", *(f"{day},Closed,{day + timedelta(20)}" for day in days)]
    return project_of("\n".join(rows), end=date(2026, 3, 20) if kind == "silence" else None)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize(
    ("kind", "said"), [("silence", "From 6 Mar 2026"), ("stale", "activity up to"), ("guesses", "Analysis Done")]
)
def test_a_report_states_the_doubt_and_names_no_flag(kind, said, full):
    project = in_question(kind)
    set_criterion(project, "new_defects", 20)
    project.settings.full_report = full
    text = words(project)
    assert said in text
    assert not re.findall(r"--[a-z][a-z-]+", text)


def test_page_one_names_the_components_outside_their_density_target():
    rows = [f"2026-03-{k % 28 + 1:02},{name}" for name, n in {"a": 10, "b": 40, "c": 90}.items() for k in range(n)]
    project = project_of("\n".join(["Created,Component", *rows]))
    set_criterion(project, "new_defects", 20)
    settings = project.settings.defects
    settings.sizes, settings.defects_from, settings.defects_to = {"a": 1.0, "b": 4.0, "c": 3.0}, 5.0, 15.0
    assert "Outside their density target: c." in body(project).partition("</section>")[0]
    settings.defects_to = 35.0
    assert "Outside their density target" not in body(project)


def test_an_opinion_stays_with_its_release_and_is_saved():
    project = project_of(tracker_export(), release="2.1")
    project.settings.opinion = "Ship 2.1"
    project.change(release="2.0")
    assert project.settings.opinion == ""
    project = project_file.restore(File("p.json", project_file.save(project)))
    project.change(release="2.1")
    assert project.settings.opinion == "Ship 2.1"


def test_the_first_pages_have_what_moved_the_opinion_and_no_date_on_costs():
    project = project_of(finished_log(blockers=3))
    set_criterion(project, "open_severe", 0)
    newer = finished_log(blockers=2) + "\nA-999,Crash,Blocker,Open,2026-05-30,"
    load_newer(project, (File("log.csv", newer.encode()),))
    project.settings.opinion = "=Ship it\n<b>soon</b>"
    first = html.unescape("".join(body(in_full(project)).split("</section>")[:2]).replace("<b>", "MARKUP"))
    for part in ("was 3", "downgraded: A-2.", "defects: A-999.", "=Ship it\n<b>soon</b>"):
        assert part in first
    assert "cheapest" not in first.lower()
    assert "=Ship it" in {cell.value for cell in cells(project) if cell.data_type == "s"}


def test_the_daily_sheet_has_real_dates_running_totals_and_two_charts():
    project = Project(Source.of(SAMPLES["simulated_tracker"]))
    content = as_workbook(project)
    daily = pd.read_excel(io.BytesIO(content), "Daily", engine="openpyxl").set_index("Date")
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
