"""What the files record after the last defect, and dates that are worded as exactly as they are known."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from histories import finished_log, tracker_export
from visits import counts_project, go, project_of, shown, tracker_project, visit

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview.outlook_chart import chance_by_date
from srgm_app.results.simulation import team_change
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.text import percent, plain, roughly
from srgm_core.clock import Calendar

START = date(2026, 3, 2)
DAYS = [START + timedelta(day) for day in range(60)]
LOG = pd.DataFrame({"Created": DAYS[:30], "Status": "Closed", "Priority": ["Major", "Minor"] * 15})
ALL_PASSED = srgm.ExitCriteria(min_cases_run=100, min_pass_rate=100)


def click(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def test_results_after_the_last_defect_count_unless_today_is_set_earlier():
    cases = pd.DataFrame({"Case ID": range(40), "Result": "Pass", "Executed On": DAYS[:40]})
    answer = srgm.assess(srgm.read(LOG), ALL_PASSED, cases=cases)
    assert answer.ready
    assert answer.candidate.data.end == 30
    assert answer.candidate.later_activity == DAYS[39]
    assert srgm.assess(srgm.read(LOG, end=DAYS[29]), ALL_PASSED, cases=cases).checks[1].value == 75
    cases.loc[40] = 0, "Fail", DAYS[45]
    assert srgm.assess(srgm.read(LOG), ALL_PASSED, cases=cases).checks[2].value == 97.5


@pytest.mark.parametrize(
    ("column", "values", "run"),
    [
        ("Cases run", [2] * 40 + [0] * 20, 80),
        ("Cumulative cases run", [*range(2, 82, 2), *[80] * 20], 80),
        ("Cases left", [*range(100, 20, -2), *[0] * 20], 78),
        ("Cases left", [*range(78, -2, -2), *[0] * 20], 78),
    ],
)
def test_a_tally_counts_up_to_its_last_day_of_progress_and_no_further(column, values, run):
    tally = pd.DataFrame({"Date": DAYS, column: values})
    cases = srgm.assess(srgm.read(LOG), cases=tally, total_cases=78).candidate.progress.cases
    assert (cases.done, cases.last_entry) == (run, 40)


def test_closings_after_today_stay_closed_and_are_no_part_of_the_recent_pace():
    late = LOG.assign(Resolved=[day + timedelta(1 if k % 2 else 200) for k, day in enumerate(DAYS[:30])])
    candidate = srgm.assess(srgm.read(late)).candidate
    assert candidate.open_defects.count == 0
    assert candidate.backlog.quantiles(30, 0.5) == 0
    assert candidate.backlog.fixes_per_week == 3.5


@pytest.mark.parametrize(
    ("column", "gap", "offered"), [("Resolved", 7, True), ("Updated", 9, True), ("Resolved", 6, False)]
)
def test_a_stale_today_is_pointed_out_and_the_later_day_offered(column, gap, offered):
    last = DAYS[29] + timedelta(gap)
    project = project_of(LOG.assign(**{column: [*DAYS[:29], last]}).to_csv(index=False))
    app = visit(project=project)
    assert project.data.end == 30
    assert ("Should today move?" in shown(app)) is offered
    assert ("the files show activity up to" in shown(go(app, "pages/data.py"))) is offered
    if offered:
        click(app, f"Make {plain(last)} today")
        assert project.data.end == 30 + gap
        assert project.source.options.tested_through is None


@pytest.mark.parametrize(
    ("earliest", "latest", "text"),
    [
        (98, 104, "9 Jun 2026"),
        (92, 110, "the week of 8 Jun 2026"),
        (85, 120, "Jun 2026"),
        (85, 170, "May 2026 to Aug 2026"),
        (85, None, "May 2026 or later"),
    ],
)
def test_a_date_is_worded_no_more_exactly_than_it_is_known(earliest, latest, text):
    data = srgm.FaultData.from_counts([1] * 80, calendar=Calendar(START))
    assert plain(roughly(data, 100, earliest, latest)) == text


def test_the_chart_of_the_chance_passes_through_the_stated_chance():
    answer = assessment_of(Project())
    assert answer.chance in chance_by_date(answer.checklist).data[0].y


def test_the_span_of_nearly_least_cost_is_what_trying_every_day_finds():
    project = tracker_project()
    project.settings.release.per_time, project.settings.release.fix_in_field = 100.0, 1000.0
    pricing = assessment_of(project).pricing
    times = project.data.end + np.arange(0, 300, 0.25)
    cheap = times[pricing.plan.cost_at(times) <= 1.03 * pricing.plan.cost]
    assert pricing.cheap_span == pytest.approx((cheap[0], cheap[-1]), abs=0.3)
    assert cheap[0] < pricing.plan.time < cheap[-1]


def test_a_cost_is_marked_as_an_example_until_it_is_moved_or_typed():
    app = visit("pages/release.py", tracker_project())

    def marked():
        return [slider.key for slider in app.select_slider if "Example" in slider.label]

    assert marked() == ["ReleaseSettings.per_time", "ReleaseSettings.fix_in_field"]
    app.number_input("ReleaseSettings.per_time.typed").set_value(100.0).run()
    assert marked() == ["ReleaseSettings.fix_in_field"]
    app.select_slider("ReleaseSettings.fix_in_field").set_value(1100.0).run()
    app.text_input("ReleaseSettings.currency").set_value("*JPY*").run()
    assert not marked()
    assert app.session_state["project"].settings.release.has_costs
    assert "the cost is within 3% of the least." in shown(app)
    assert any(metric.value.endswith(r" \*JPY\*") for metric in app.metric)


@pytest.mark.parametrize("log", [tracker_export(), finished_log(), LOG.to_csv(index=False)], ids=range(3))
@pytest.mark.parametrize("command", [["release"], ["gate", "--ready"]])
def test_no_date_on_default_costs_leads_a_commands_text(log, command, tmp_path):
    (tmp_path / "log.csv").write_text(log)
    lines = CliRunner().invoke(main, [*command, str(tmp_path / "log.csv")]).stdout.splitlines()
    assert lines
    assert " 202" not in " ".join(lines[:2])


def test_without_a_planned_date_the_simulation_takes_a_near_one_and_asks():
    change = team_change.team_change(Scenario(tracker_project()))
    assert change.time == change.scenario.project.data.end + 30
    assert "Give the real one" in plain(team_change.answer(change)[1])


def test_the_simulation_states_no_chance_under_ten_defects():
    project = counts_project([2, 2, 1, 1, 1, 1])
    project.settings.criteria.ticked, project.settings.criteria.new_defects = ["new_defects"], 3
    scenario = Scenario(project)
    title, sentences = team_change.answer(team_change.team_change(scenario))
    assert "%" not in plain([title, *sentences])
    assert scenario.chance_by_deadline(scenario.changed) is None


def test_where_more_testers_lower_the_chance_it_says_why():
    sentences = team_change.answer(team_change.team_change(Scenario(Project())))[1]
    assert "The chance falls because more testers find defects sooner" in plain(sentences)


@pytest.mark.parametrize(("draws", "shown"), [(10, "under 1%"), (11, "1%"), (1989, "99%"), (1990, "over 99%")])
def test_a_chance_is_never_rounded_to_a_certainty(draws, shown):
    assert str(percent(draws / 2000)) == shown
