import csv
import html
import io
import re

import openpyxl
import pytest
from histories import tracker_export
from visits import AWKWARD, counts_project, project_of

from srgm_app.project import Project
from srgm_app.project.source import Source
from srgm_app.report.contents import sections
from srgm_app.report.csv_file import as_csv
from srgm_app.report.page import as_html
from srgm_app.report.workbook import as_workbook
from srgm_app.results import allocation, modules
from srgm_app.results.assessment import cost_decision
from srgm_app.results.overview import overview_answer
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_core.samples import SAMPLES

NAMES = ["=1+1", "<b>x</b>", "[a](b)"]


def in_full(project):
    project.settings.effort.used = project.settings.simulation.used = True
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
