"""The Overview on a team's own record and without one, and what it advises when a date falls short."""

import json
from datetime import date, timedelta
from itertools import chain

import pytest
from click.testing import CliRunner
from histories import TODAY, product_log
from visits import counts_project, project_of, shown, visit

from srgm_app.cli import main
from srgm_app.project import project_file
from srgm_app.project.criteria import set_criterion, set_like_earlier
from srgm_app.report.contents import sections
from srgm_app.results.overview import levers
from srgm_app.results.overview.answer import overview_answer
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_core.reading.options import File

LEFT = [(6, 1, 12), (11, 0, 9), (4, 3, 7), (7, 2, 25), (5, 1, 8)]


def with_record(own=(4, 2), dated=True):
    log, dates = product_log(LEFT, own)
    project = project_of(log.to_csv(index=False), release="9.0", end=TODAY)
    project.settings.history.dates = dates if dated else {}
    return project


def click(app, label):
    return next(button for button in app.button if button.label == label).click().run()


@pytest.mark.parametrize(
    ("own", "title"),
    [
        ((4, 2), "In line with your last five releases"),
        ((12, 2), "More defects open than any of your last five releases"),
        ((12, 4), "More severe defects open than any of your last five releases"),
    ],
)
def test_without_criteria_it_leads_with_the_comparison_and_never_says_ready(own, title):
    text = shown(visit(project=with_record(own)))
    assert title in text
    assert "ready" not in text.lower()


def test_the_suggestion_takes_the_record_and_the_headline_names_the_severe_defects():
    app = click(visit(project=with_record()), "Use these criteria")
    assert "Ready, with 2 severe defects open" in shown(app)
    assert "within your limit: 9.0-0, 9.0-1." in shown(app)
    assert "Open defects: at most 11, as in 2.0" in shown(app)
    project = project_file.restore(File("p.json", project_file.save(app.session_state["project"])))
    assert overview_answer(project).state == "ready"
    tables = {str(block.title): block for block in chain(*sections(project).values()) if isinstance(block, Table)}
    assert tables["Earlier releases on their release day"].rows[1] == ("5.0", 40, 5, 1, 8)


def test_dates_are_asked_for_on_the_overview():
    app = visit(project=with_record(dated=False))
    for name, day in product_log(LEFT)[1].items():
        app.date_input(f"shipped.{name}").set_value(day)
    assert "In line with your last five releases" in shown(click(app, "Use these dates"))


def test_a_limit_from_a_much_larger_release_is_said_to_be_so():
    project = with_record()
    project.change(end=TODAY - timedelta(46))
    set_like_earlier(project, True)
    assert "2.0 was a much larger release, with 40 defects by its day" in shown(visit(project=project))


def test_without_a_record_one_question_is_asked_and_no_limit_is_invented():
    app = click(visit(project=counts_project([30, 24, 17, 12, 9, 6])), "Use these criteria")
    settings = app.session_state["project"].settings.criteria
    assert "Enter a number first" in shown(app)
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
    assert CliRunner().invoke(main, ["gate", *dated]).exit_code == 0
    refused = CliRunner().invoke(main, ["gate", *undated])
    assert refused.exit_code == 1
    assert "5 have no release date" in refused.stdout
    stated = json.loads(CliRunner().invoke(main, ["release", *dated, "--max-open", "3"]).stdout)["exit_criteria"]
    assert [one["limit"] for one in stated["criteria"]] == [3, 3, 25]
    assert stated["limits_needed"] == {"max_open": 4}


def test_where_open_defects_pile_up_it_says_why_waiting_would_not_help_and_what_would():
    days = [date(2026, 1, 5) + timedelta(k) for k in range(140)]  # one a day, and every second one is closed
    rows = [f"{day},Closed,{day}" if k % 2 else f"{day},Open," for k, day in enumerate(days)]
    project = project_of("\n".join(["Created,Status,Resolved", *rows]))
    project.settings.history.dates[""] = days[-1] + timedelta(30)
    set_criterion(project, "open_defects", 60)
    answer = overview_answer(project)
    assert "too many open defects" in plain(answer.sentences)
    assert "open defects have been growing by about 4 a week" in plain(answer.sentences)
    assert "On 23 Jun 2026, plan for up to" in plain(levers.options(answer.assessment).changes)


def test_a_falling_last_wave_is_offered_on_the_overview():
    app = visit(project=counts_project([9, 8, 7, 6, 5, 4, 3, 3, 2, 2, 1, 1, 2, 1, 1, 1, 60, 45, 33, 25, 18, 13, 9, 7]))
    assert "but the latest wave of defects does. It starts after week 16." in shown(app)
    assert "Defects are slowing down" in shown(click(app, "Analyse what came after week 16"))
