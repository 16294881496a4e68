"""The Overview on a team's own record and without one, and what it advises when a date falls short."""

import json
import re
from datetime import date, timedelta
from itertools import chain

import pytest
from click.testing import CliRunner
from histories import TODAY, finished_log, product_log
from visits import click, counts_project, go, project_of, shown, visit

from srgm_app.cli import main
from srgm_app.project import Project, project_file
from srgm_app.project.criteria import set_criterion, set_like_earlier
from srgm_app.report.contents import sections
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import newer_export
from srgm_app.results.overview import levers
from srgm_app.results.overview.answer import headline
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_app.updating import load_newer
from srgm_core.forecasting.team import Team, Teams
from srgm_core.reading.options import File

LEFT = [(6, 1, 12), (11, 0, 9), (4, 3, 7), (7, 2, 25), (5, 1, 8)]


def with_record(own=(4, 2), dated=True):
    log, dates = product_log(LEFT, own)
    project = project_of(log.to_csv(index=False), release="9.0", end=TODAY)
    project.settings.history.dates = dates if dated else {}
    return project


@pytest.mark.parametrize(
    ("own", "title"),
    [
        ((4, 2), "Its counts are in line with your last five releases"),
        ((12, 2), "More defects are open than is usual for your last five releases"),
        ((12, 4), "More severe defects are open than is usual for your last five releases"),
    ],
)
def test_without_criteria_it_leads_with_the_comparison_and_never_says_ready(own, title):
    text = shown(visit(project=with_record(own)))
    assert title in text
    assert "ready" not in text.lower()


def test_the_suggestion_takes_the_record_and_the_headline_names_the_severe_defects():
    app = click(visit(project=with_record()), "Use these criteria")
    assert "2 severe defects are open. Fix each one, or accept it" in shown(app)
    assert "Open defects: at most 11" in shown(app)
    assert "The limits come from your last five releases." in shown(app)
    app.checkbox("accept.0").check().run()
    assert "Ready, with 2 severe defects open" in shown(app.checkbox("accept.1").check().run())
    project = project_file.restore(File("p.json", project_file.save(app.session_state["project"])))
    assert assessment_of(project).state == "ready"
    tables = {str(block.title): block for block in chain(*sections(project).values()) if isinstance(block, Table)}
    assert tables["Earlier releases on their release day"].rows[1] == ("5.0", 40, 5, 1, 8)


def test_dates_are_asked_for_on_the_overview():
    app = visit(project=with_record(dated=False))
    for name, day in product_log(LEFT)[1].items():
        app.date_input(f"shipped.{name}").set_value(day)
    assert "Its counts are in line with your last five releases" in shown(click(app, "Use these dates"))


def test_limits_from_much_older_releases_give_a_young_one_no_ready():
    project = with_record(own=(0, 0))
    project.change(end=TODAY - timedelta(46))
    set_like_earlier(project, True)
    set_criterion(project, "new_defects", 1000)
    assert "tested for under half as long as any of the earlier ones" in shown(visit(project=project))


def test_without_a_record_one_question_is_asked_and_no_limit_is_invented():
    app = click(visit(project=counts_project([30, 24, 17, 12, 9, 6])), "Use these criteria")
    settings = app.session_state["project"].settings.criteria
    assert "Enter a number, or tick a criterion." in shown(app)
    assert not settings.are_set
    app.number_input("first.new").set_value(40)
    assert "New defects in 4 weeks after release: at most 40" in shown(click(app, "Use these criteria"))
    assert settings.ticked == ["new_defects"]


def test_the_command_takes_the_record_and_fails_without_one(tmp_path):
    log, dates = product_log(LEFT)
    log.to_csv(tmp_path / "log.csv", index=False)
    (tmp_path / "dates.csv").write_text("".join(f"{name},{day}\n" for name, day in dates.items()))
    undated = [str(tmp_path / "log.csv"), "--release", "9.0", "--end", str(TODAY), "--like-earlier", "--json"]
    dated = [*undated, "--release-dates", str(tmp_path / "dates.csv")]
    assert CliRunner().invoke(main, ["gate", *dated]).exit_code == 1
    assert CliRunner().invoke(main, ["gate", *dated, "--accept", "9.0-0", "--accept", "9.0-1"]).exit_code == 0
    refused = CliRunner().invoke(main, ["gate", *undated])
    assert refused.exit_code == 1
    assert "5 have no release date" in refused.stdout
    stated = json.loads(CliRunner().invoke(main, ["release", *dated, "--max-open", "3"]).stdout)["exit_criteria"]
    assert [one["limit"] for one in stated["criteria"]] == [3, 3, 20]
    assert stated["limits_needed"] == {"max_open": 4}


def test_where_open_defects_pile_up_it_says_why_waiting_would_not_help_and_what_would():
    answer = assessment_of(project := piling_up(30))
    assert "too many open defects" in plain(headline(project, answer)[1])
    assert "where the forecast assumes 4." in plain(levers.way_forward(answer))
    answer = assessment_of(piling_up(0))
    assert "close 10 of them" in plain(levers.way_forward(answer))


def test_a_falling_last_wave_is_offered_on_the_overview():
    app = visit(project=counts_project([9, 8, 7, 6, 5, 4, 3, 3, 2, 2, 1, 1, 2, 1, 1, 1, 60, 45, 33, 25, 18, 13, 9, 7]))
    assert "The latest wave of defects is slowing" in shown(app)
    go(app, "pages/data.py")
    assert "Defects are slowing down" in shown(go(click(app, "Analyse what came after week 16"), "app.py"))


def test_the_form_asks_for_earlier_releases_only_and_says_why_three_dates_were_not_enough():
    project = with_record(dated=False)
    project.change(release="5.0")
    dates = product_log(LEFT)[1]
    app = visit(project=project)
    assert [box.key for box in app.date_input[1:]] == ["shipped.1.0", "shipped.2.0", "shipped.3.0", "shipped.4.0"]
    for name, day in {"2.0": dates["2.0"] - timedelta(58), "3.0": dates["3.0"], "4.0": dates["4.0"]}.items():
        app.date_input(f"shipped.{name}").set_value(day)
    assert "you have 2. 1 had under 10 defects by its release day." in shown(click(app, "Use these dates"))
    assert [box.key for box in app.date_input[1:]] == ["shipped.1.0"]


def test_the_customary_criteria_need_no_answer_on_new_defects():
    app = click(visit(project=(project := project_of(finished_log()))), "Use these criteria")
    assert project.settings.criteria.ticked == ["open_severe"]
    assert "Ready to release" in shown(app)


def test_a_typed_limit_is_judged_over_the_period_that_the_page_asks_about():
    app = visit(project=project_of(finished_log()))
    assert "in the 30 days after release" in app.number_input("first.new").label
    app.number_input("criterion.new_defects").set_value(9).run()
    assert "New defects in 30 days after release: at most 9" in shown(app)


def piling_up(days_ahead):
    """One defect a day, of which every second one is closed at once. 70 are open."""
    days = [date(2026, 1, 5) + timedelta(k) for k in range(140)]
    rows = [f"{day},Closed,{day}" if k % 2 else f"{day},Open," for k, day in enumerate(days)]
    project = project_of("\n".join(["Created,Status,Resolved", *rows]))
    project.settings.history.dates[""] = days[-1] + timedelta(days_ahead)
    set_criterion(project, "open_defects", 60)
    return project


@pytest.mark.parametrize(("days_ahead", "offered"), [(14, True), (15, False)])
def test_the_exception_is_offered_only_in_the_last_two_weeks(days_ahead, offered):
    lines = levers.way_forward(assessment_of(piling_up(days_ahead)))
    assert ("sign an exception: on 7 Jun 2026, plan for up to" in plain(lines)) == offered
    assert ("exception" in plain(lines)) == offered


def test_the_fixes_a_week_add_up_to_the_fall_in_open_defects():
    project = Project()
    answer = assessment_of(project)
    candidate = answer.candidate
    said = re.search(
        r"close (\S+) defects a week where the forecast assumes ([\d.]*\d)", plain(levers.way_forward(answer))
    )
    time = candidate.decision_time
    weeks = (time - candidate.data.end) / 7
    to_close = candidate.open_defects.count + candidate.forecast.quantiles(time, 0.5)
    faster = candidate.backlog.with_teams(Teams(fixers=Team(answer.levers.fix_pace)))
    for a_week, backlog in zip(said.groups(), (faster, candidate.backlog), strict=True):
        assert float(a_week) == pytest.approx((to_close - backlog.quantiles(time, 0.5)) / weeks, abs=1)
    project.settings.criteria.fix_pace = answer.levers.fix_pace
    assert assessment_of(project).what_if.chance >= 0.8


def test_what_moved_compares_under_the_criteria_and_the_date_of_the_last_export():
    project = project_of(finished_log(), end=date(2026, 3, 10))
    project.settings.history.dates[""] = date(2026, 4, 10)
    set_criterion(project, "new_defects", 4)
    load_newer(project, (File("later.csv", finished_log().encode()),), end=date(2026, 3, 20))
    moved, chance = newer_export.figures(project), assessment_of(project).chance
    assert "have changed since" not in plain(newer_export.sentences(project))
    set_criterion(project, "new_defects", 60)
    project.settings.history.dates[""] = date(2026, 5, 1)
    assert assessment_of(project).chance > chance + 0.1
    assert newer_export.figures(project) == moved
    assert "have changed since" in plain(newer_export.sentences(project))


def test_advice_just_short_of_the_likely_date_names_another_day_and_unlike_paces():
    project = Project()
    likely = assessment_of(project).likely_date
    project.settings.history.dates["2.4"] = likely - timedelta(1)
    advice = plain(levers.way_forward(assessment_of(project))[0])
    assert f"release around {likely.day} {likely:%b %Y}" in advice
    assert not re.search(r"close (\S+) defects a week where the forecast assumes \1\b", advice)


def test_a_limit_that_is_met_today_is_only_a_risk_for_the_date():
    project = Project()
    _title, sentences = headline(project, assessment_of(project))
    assert "The risk by then: too many open severe defects." in map(plain, sentences)


def test_the_reliability_criterion_is_typed_in_percent():
    app = visit(project=Project())
    app.number_input("criterion.reliability").set_value(99.5).run()
    assert app.session_state["project"].settings.criteria.reliability == 0.995
    assert app.number_input("criterion.reliability").value == 99.5
