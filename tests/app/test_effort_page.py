import numpy as np
import pytest
from visits import go, project_of, shown, tracker_project, visit

from srgm_app.project import Project
from srgm_app.project.arguments import horizon_of
from srgm_app.project.settings import Adjustment, ModuleRow
from srgm_app.project.source import Source
from srgm_app.results.effort import allocation, effort_clock, modules
from srgm_app.results.models.fits import pinned_fit
from srgm_core.samples import SAMPLES

PAGE = "pages/effort.py"


def typed(*rows):
    project = tracker_project()
    project.settings.effort.source, project.settings.effort.rows = "table", list(rows)
    return project


def test_a_bad_row_is_named_and_the_edits_stay():
    rows = [ModuleRow("core", 40.0, 0.01), ModuleRow("ui", 9.0, 0.0)]
    project = typed(*rows)
    app = visit(PAGE, project)
    assert "Row 2 (ui): Detection rate (r) is 0" in shown(app)
    go(go(app, "app.py"), PAGE)
    assert project.settings.effort.rows == rows


def test_an_uploaded_table_is_split_and_a_bad_one_changes_nothing():
    project = typed()
    project.settings.effort.budget = 1000.0
    app = visit(PAGE, project)
    app.file_uploader[0].upload(
        "m.csv", b"Module;a;r;weight\nw;80;0,004;3\nx;40;0,002;\ny;25;0,006;\nz;10;0,001;"
    ).run()
    assert "Give “w” the most: 696 of 1,000 hours" in shown(app)
    assert "Nothing goes to “z”" in shown(app)
    app.file_uploader[0].upload("m.csv", b"name,a,r\nw,80,0.1\nx,many,0.1\n").run()
    assert "“many” (row 3)" in shown(app)
    assert len(project.settings.effort.rows) == 4


def test_an_infeasible_budget_can_be_raised_with_a_click():
    project = typed(ModuleRow("core", 40.0, 0.01, minimum=123.4), ModuleRow("ui", 9.0, 0.02))
    project.settings.effort.budget = 50.0
    app = visit(PAGE, project)
    assert "core needs 123" in shown(app)
    assert not next(button for button in app.button if button.label.startswith("Raise")).click().run().error
    assert project.settings.effort.budget == 124


def test_hours_are_used_only_once_every_module_has_them():
    project = tracker_project()
    by_day, adjustments = modules.module_set(project), project.settings.effort.adjustments
    adjustments["core"] = Adjustment(spent=8 * project.data.end)
    assert str(modules.module_set(project).unit) == "module-days"
    adjustments["api"] = adjustments["ui"] = adjustments["core"]
    by_hour = modules.module_set(project)
    assert (str(by_hour.unit), (8 * by_hour.table["r"]).tolist()) == (
        "hours",
        pytest.approx(by_day.table["r"].tolist()),
    )


def test_one_module_is_not_advised_to_take_the_whole_budget():
    app = visit(PAGE, typed(ModuleRow("core", 40.0, 0.01)))
    assert "“core” is the only module" in shown(app)
    assert not [metric for metric in app.metric if metric.label.startswith("Gain")]


def log_with(column, values):
    days = np.datetime64("2026-02-02") + (-30 * np.log(np.linspace(1, 0.1, 90))).astype(int)
    rows = [f'{day},Done,"{values[place % len(values)]}"' for place, day in enumerate(days)]
    return project_of("\n".join([f"Created,Status,{column}", *rows]))


@pytest.mark.parametrize(
    ("column", "values"), [("Squad", ["red", "red", "blue"]), ("Labels", ["bug, red", "red, bug", "bug, blue"])]
)
def test_without_components_another_column_is_offered_as_the_modules(column, values):
    project = log_with(column, values)
    app = visit(PAGE, project)
    assert "What are the modules?" in shown(app)
    assert not app.dataframe
    app.button(f"split.{column}").click().run()
    assert "Give “red” the most" in shown(app)
    assert modules.by_module(project)["component"].value_counts().to_dict() == {"red": 60, "blue": 30}


def test_one_module_is_nothing_to_split():
    assert "nothing to split" in shown(visit(PAGE, log_with("Component/s", ["core"])))


def click(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def test_editing_the_estimates_asks_before_replacing_a_table_and_keeps_each_unit():
    project = typed(ModuleRow("mine", 40.0, 0.01))
    settings = project.settings.effort
    settings.source = "log"
    app = visit(PAGE, project)
    assert "Edit these estimates" not in [button.label for button in app.button]
    assert "would replace the table" in shown(app)
    click(app, "Replace my table")
    assert {row.name for row in settings.rows} == {"core", "api", "ui"}
    assert str(modules.module_set(project).unit) == "module-days"
    settings.source = "log"
    settings.adjustments = {name: Adjustment(spent=100.0) for name in ("core", "api", "ui")}
    assert str(modules.module_set(project).unit) == "hours"


@pytest.mark.parametrize("hours_a_day", [None, 8])
def test_least_cost_takes_the_release_costs_in_its_own_unit(hours_a_day):
    project = tracker_project()
    settings, release = project.settings.effort, project.settings.release
    settings.goal = "cost"
    assert "only examples until you set them: Cost of a fix in testing, Cost of a fix after" in shown(
        visit(PAGE, project)
    )
    release.per_time, release.fix_in_field = 2400.0, 50.0
    if hours_a_day:
        settings.adjustments = {name: Adjustment(spent=8 * project.data.end) for name in ("core", "api", "ui")}
    costs = allocation.Budgeting(modules.module_set(project), settings, release).problem.costs
    assert (costs.per_effort, costs.fix_later) == (100 if hours_a_day else 800, 50)
    assert "only examples until you set them: Cost of a fix in testing." in shown(visit(PAGE, project))


def test_a_module_that_a_minimum_puts_first_is_not_said_to_need_the_most():
    project = tracker_project()
    settings = project.settings.effort
    settings.budget = 100.0
    free = allocation.Budgeting(modules.module_set(project), settings)
    names, effort = free.modules.labels(), free.best.effort
    settings.adjustments = {names[effort.argmin()]: Adjustment(minimum=90.0)}
    text = shown(visit(PAGE, project))
    assert f"Without them, “{names[effort.argmax()]}” would get the most" in text
    assert "really needs" not in text
    settings.adjustments = {names[effort.argmax()]: Adjustment(minimum=90.0)}
    held = allocation.Budgeting(modules.module_set(project), settings)
    assert held.given.draws.chance_of_same_first(held.best) == free.given.draws.chance_of_same_first(free.best)


def test_the_split_follows_the_basis_and_names_it():
    project = tracker_project()
    assert "that the forecast expects by" in shown(visit(PAGE, project))
    project.settings.models.pinned = "exponential"
    fit = pinned_fit(project)
    expected = fit.curve.between(project.data.end, horizon_of(project))
    assert modules.module_set(project).table["a"].sum() == pytest.approx(expected, rel=0.1, abs=1)
    assert f"that the {fit.model.title} model expects by" in shown(visit(PAGE, project))


def test_a_model_saved_for_growth_against_effort_stays_until_the_basis_is_followed():
    project = Project(Source.of(SAMPLES["test_cases"]))
    project.settings.effort.model = "delayed_s"
    saved = effort_clock.EffortOutlook(project).release.time
    project.settings.models.pinned, project.settings.release.per_time = "weibull", 7.0
    assert effort_clock.EffortOutlook(project).release.time == saved
    click(visit(PAGE, project), "Follow the basis")
    outlook = effort_clock.EffortOutlook(project)
    assert outlook.fit.model.name == "weibull"
    assert outlook.release.costs.per_effort * outlook.usual_pace == pytest.approx(7, rel=0.01)


def test_editing_the_estimates_keeps_the_cost_that_came_from_the_release_page():
    project = tracker_project()
    project.settings.effort.goal, project.settings.release.per_time = "cost", 2400.0
    click(visit(PAGE, project), "Edit these estimates")
    assert project.settings.effort.per_effort == 2400 / 3
