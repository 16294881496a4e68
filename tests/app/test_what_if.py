import json

from click.testing import CliRunner
from visits import counts_project, shown, visit

from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.project_file import restore, save
from srgm_app.report.page import as_html
from srgm_app.results.assessment import assessment_of
from srgm_app.results.simulation import team_change
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.text import plain
from srgm_core.forecasting.team import AS_TODAY
from srgm_core.reading.options import File


def test_a_what_if_is_marked_saved_and_reported_and_opens_no_gate(tmp_path):
    project = Project()
    headline = visit("app.py", project).warning[0].value
    project.settings.criteria.fix_pace = 50.0
    app = visit("app.py", project)
    assert app.warning[0].value == headline
    assert "What-if, with fixing at 50×" in shown(app)
    assert "What-if, with fixing at 50×" in as_html(restore(File("p.json", save(project)))).decode()
    (saved := tmp_path / "project.json").write_bytes(save(project))
    assert CliRunner().invoke(main, ["gate", str(saved)]).exit_code == 1
    said = json.loads(CliRunner().invoke(main, ["release", str(saved), "--json"]).stdout)
    assert said["exit_criteria"]["chance_on_release_date"] > assessment_of(project).chance
    assert said["exit_criteria"]["what_if"] == {"fix_pace": 50, "test_pace": 1}
    assert not said["ready"]


def test_the_simulation_and_the_overview_give_one_chance():
    project = Project()
    project.settings.simulation.wait = 0.0
    project.settings.criteria.test_pace = project.settings.simulation.factor
    change = team_change.team_change(Scenario(project))
    assert change.outcome(AS_TODAY).chance == assessment_of(project).chance
    assert change.outcome(change.teams).chance == assessment_of(project).what_if.chance


def test_the_release_page_and_the_overview_name_one_date():
    project = Project()
    day = assessment_of(project).likely_date
    assert f"Your exit criteria move it to {day.day} {day:%b %Y}" in shown(visit("pages/release.py", project))


def test_a_level_rate_has_a_provisional_date_that_only_the_release_page_shows():
    project = counts_project([6, 5, 7, 6, 5, 6, 7, 5])
    project.settings.release.per_time, project.settings.release.fix_in_field = 3000.0, 1000.0
    assert "Provisionally cheapest" in shown(visit("pages/release.py", project))
    assert "Unknown: the data cannot show it yet" in shown(visit("app.py", project))


def test_criteria_out_of_reach_leave_the_defects_for_the_field_as_the_answer():
    project = Project()
    project.settings.criteria.open_defects = 0
    change = team_change.team_change(Scenario(project))
    title, sentences = team_change.answer(change)
    assert "defects for the field" in str(title)
    assert "under 1%" in str(sentences[-1])
    _times, changed, unchanged = change.by_date()
    assert changed[-1] + 1 <= unchanged[-1]


def test_the_what_if_stays_on_the_forecast_whatever_the_basis():
    project = Project()
    before = team_change.figures(team_change.team_change(Scenario(project)))
    project.settings.models.pinned = "exponential"
    change = team_change.team_change(Scenario(project))
    assert team_change.figures(change) == before
    assert "rests on the forecast" in plain(team_change.answer(change)[1])


def test_no_gain_is_claimed_beside_two_equal_counts():
    project = Project()
    project.settings.criteria.open_defects = 0
    project.settings.simulation.factor = 1.01
    project.settings.simulation.fix_factor = 0.2
    title, sentences = team_change.answer(team_change.team_change(Scenario(project)))
    assert "either way" in plain(title)
    assert "fewer defects" not in plain(sentences)
