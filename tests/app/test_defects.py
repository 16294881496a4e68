"""Where the defects are: counts, the cross table, the open ones, densities and zones."""

import io
from datetime import date

import pandas as pd
import pytest
from histories import japanese_workbook
from visits import project_of, shown, visit

from srgm_app.project import Project
from srgm_app.project.criteria import add_cases
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import restore, save
from srgm_app.report.csv_file import as_csv
from srgm_app.results.defects import breakdowns, defect_charts, densities
from srgm_core.messages import InputError
from srgm_core.planning.quality.density import Density, Target
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sizes import read_sizes

LOG = """Key,Summary,Component,Priority,Status,Created
A-1,=1+1,api,Blocker,Open,2026-03-09
A-2,Slow,api,Minor,Open,2026-03-02
A-3,Typo,"api, ui",Minor,Done,2026-03-03
A-4,Lost,ui,Blocker,Done,2026-03-04
A-5,Odd,,Minor,Done,2026-03-12
A-6,Gone,api,Minor,Done,2026-03-12"""


def sizes(text):
    return read_sizes(File("sizes.csv", text.encode()))


def test_counts_by_component_need_no_setting():
    table = breakdowns.counts_table(project_of(LOG), breakdowns.group_column(project_of(LOG)))
    rows = {str(row[0]): tuple(row[1:5]) for row in table.rows}
    assert rows == {"api": (4, 2, 1, 1), "ui": (1, 0, 1, 0), "(empty)": (1, 0, 0, 0)}


def test_the_samples_cross_table_is_cause_by_origin_and_agrees_with_pandas():
    project = Project()
    log = pd.read_csv(io.BytesIO(project.source.files[0].content)).iloc[project.reading.account.counted]
    expected = pd.crosstab(log["Cause"], log["Introduced in"])
    table = breakdowns.cross_table(project, *breakdowns.cross_columns(project))
    phases = [str(column.title) for column in table.columns[1:-1]]
    assert {row[0]: list(row[1:-1]) for row in table.rows} == expected[phases].T.to_dict("list")


def test_open_defects_have_their_age_and_their_text_stays_text():
    table = breakdowns.open_table(project_of(LOG))
    assert [(row[0], *row[-2:]) for row in table.rows] == [("A-1", date(2026, 3, 9), 3), ("A-2", date(2026, 3, 2), 10)]
    assert b"'=1+1" in as_csv(table)


def test_thousands_of_values_are_summed_and_none_is_lost():
    rows = [f"2026-03-{1 + n % 28:02},part{n % 3000},{'Open' if n % 2 else 'Done'}" for n in range(6000)]
    project = project_of("\n".join(["Created,Component,Status", *rows]))
    assert sum(row[1] for row in breakdowns.counts_table(project, "Component").rows) == 6000
    assert sum(row[-1] for row in breakdowns.cross_table(project, "Component", "Status").rows) == 6000
    assert len(defect_charts.pareto(project, "Component").data[0].y) == 16


def test_the_interval_is_garwoods():
    assert Density("a", 2, 10, None, None, None).interval == pytest.approx((5.425 / 2, 16.962 / 2), abs=1e-3)
    assert Density("a", 1, 0, None, None, None).interval == pytest.approx((0, 2.996), abs=1e-3)


@pytest.mark.parametrize(("size", "found", "level", "uncertain"), [(1, 2, "low", True), (100, 200, "low", False)])
def test_the_same_density_is_uncertain_only_on_few_defects(size, found, level, uncertain):
    density = Density("a", size, found, None, Target(3, 9), None)
    assert (density.defect_level, density.is_uncertain) == (level, uncertain)


def test_each_zone_has_a_sentence_of_its_own():
    target = Target(500, 1500)
    amounts = (100, 1000, 5000)
    nine = [Density(f"{found}/{cases}", 1, found, cases, target, target) for found in amounts for cases in amounts]
    sentences = list(map(str, densities.zone_sentences(nine)))
    assert len({sentence.partition(": ")[2] for sentence in sentences}) == 9
    assert sentences[0].startswith("5000/100: many defects in few tests")


def test_cases_come_from_the_results_unless_the_sizes_give_them():
    project = project_of(LOG)
    results = "Case ID,Area,Result\nC1,API,Pass\nC2,,Fail\nC3,API,Untested\nC4,ui,Pass"
    add_cases(project, File("cases.csv", results.encode()))
    project.settings.defects.take(sizes("Component,KLOC,Cases\napi,2,\nUI,0.5,7"))
    found = [(one.of_defects, one.of_tests) for one in densities.densities(project)]
    assert found == [(2, 1), (2, 14)]
    assert project.settings.defects.unit == "KLOC"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Component,Size\napi,2\nui,big", r"“big” \(row 3\)"),
        ("api,2\nui,0", r"“0” \(row 2\)"),
        ("api,2\nui,3\nAPI,4", r"“API” \(row 3\)"),
        ("api\nui", "one column"),
        ("Component,Size", "1 to 2,?000 rows"),
    ],
)
def test_a_bad_table_of_sizes_names_its_row(text, cause):
    with pytest.raises(InputError, match=cause):
        sizes(text)


@pytest.mark.slow
def test_a_bad_paste_loses_neither_the_sizes_nor_the_text():
    project = Project()
    app = visit("pages/defects.py", project)
    app.session_state["defects.tab.open"] = "density"
    app.run()
    app.text_area(key="sizes.text").set_value("checkout,3\nsearch,x")
    next(button for button in app.button if button.label == "Use these sizes").click().run()
    assert "row 2" in app.error[0].value
    assert app.text_area(key="sizes.text").value == "checkout,3\nsearch,x"
    assert len(project.settings.defects.sizes) == 5
    assert "checkout: many defects in the planned tests" in shown(app)


def test_sizes_that_come_in_the_workbook_are_taken_and_saved():
    project = Project(sorted_source((File("all.xlsx", japanese_workbook()),), ReadOptions()))
    settings = restore(File("p.json", save(project))).settings.defects
    assert (settings.unit, settings.sizes["在庫"], settings.cases["在庫"]) == ("KLOC", 5, 150)
    assert breakdowns.cross_columns(project) == ("原因区分", "混入工程")


def test_a_log_without_components_is_grouped_by_severity_and_not_by_status():
    rows = [f"A-{n},{('Open', 'Done')[n % 2]},{('Major', 'Major', 'Minor')[n % 3]},2026-03-1{n}" for n in range(9)]
    project = project_of("\n".join(["Issue key,Status,Priority,Created", *rows]))
    assert breakdowns.group_column(project) == "Priority"
    assert breakdowns.cross_columns(project) == ("Priority", "Status")
