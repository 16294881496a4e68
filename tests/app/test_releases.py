import io
import json
from datetime import date

import pandas as pd
import pytest
from click.testing import CliRunner
from visits import counts_project, every_view, go, project_of, shown, visit

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.project import Project, project_file
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.project.releases import add_release, choose_release, is_replay
from srgm_app.project.source import AddedFile
from srgm_app.report.page import as_html
from srgm_app.results import history
from srgm_app.results.assessment import assessment_of, cost_decision
from srgm_app.updating import load_newer
from srgm_core.reading.options import File
from srgm_core.samples import DEFAULT_SAMPLE

TEXT = DEFAULT_SAMPLE.file.content.decode()
DATES = "\n".join(f"{name},{day}" for name, day in DEFAULT_SAMPLE.release_dates.items())
OLD = File("old.csv", b"week,new defects\n1,9\n2,12\n3,7\n4,5\n5,2\n6,1\n")


def names(project):
    return [one.name for one in releases_of(project).earlier]


def test_pooled_releases_are_named_and_one_click_picks_the_current_one():
    app = visit(project=project_of(TEXT))
    assert "Several releases are counted as one" in shown(app)
    assert "“Affects Version/s” names 5 releases" in shown(go(app, "pages/data.py"))
    assert app.button("release.0").label == "2.4"
    project = app.button("release.0").click().run().session_state["project"]
    assert (project.reading.release, names(project)) == ("2.4", ["2.0", "2.1", "2.2", "2.3"])
    assert "names 5 releases" not in shown(app)


@pytest.mark.parametrize("options", [{"release": ""}, {"filters": {"Affects Version/s": ("2.4",)}}])
def test_a_choice_already_made_is_not_questioned(options):
    project = project_of(TEXT, **options)
    assert (history.pooled_note(project), names(project)) == (None, [])
    choose_release(project, "2.3")
    assert names(project) == ["2.0", "2.1", "2.2"]


@pytest.mark.slow
def test_a_shipped_release_says_so_and_is_replayed_on_what_was_known():
    project = Project()
    choose_release(project, "2.2")
    app = visit(project=project)
    assert "2.2 shipped on 24 Apr 2026" in shown(app)
    assert names(project) == ["2.0", "2.1", "2.3"]
    assert all(text for _, text in every_view(app))
    next(button for button in go(app, "app.py").button if button.label.startswith("Replay")).click().run()
    assert (names(project), "shipped on" in shown(app)) == (["2.0", "2.1"], False)
    rows = pd.read_csv(io.StringIO(TEXT), dtype=str).query("Created < '2026-04-25'")
    then = project_of(rows.to_csv(index=False), release="2.2", end=date(2026, 4, 24))
    then.settings.history = project.settings.history
    assert (candidate_of(then).forecast.futures.rates == candidate_of(project).forecast.futures.rates).all()
    next(button for button in app.button if button.label == "Back to today").click().run()
    assert "shipped on" in shown(app)


def test_the_table_counts_what_each_release_let_through():
    rows = pd.read_csv(io.StringIO(TEXT), dtype=str)
    own = rows[(rows["Affects Version/s"] == "2.1") & (rows["Issue Type"] == "Bug")]
    days = own["Created"][~own["Resolution"].isin(["Duplicate", "Invalid"])].str[:10]
    row = next(row for row in history.releases_table(Project()).rows if str(row[0]) == "2.1")
    before = (days <= "2025-12-19").sum()
    assert row[2:6] == (len(days), before, (days <= "2026-03-19").sum() - before, len(days) - before)


def test_a_typed_ratio_replaces_the_estimate_in_the_costs_and_after_the_planned_date():
    project = Project()
    before = cost_decision(project)
    assert before.terms.costs.field_ratio == pytest.approx(0.6, abs=0.25)  # the sample's true one
    project.settings.release.field_ratio = 3.0
    assert cost_decision(project).release_time > before.release_time
    candidate = candidate_of(project)
    planned = candidate.planned_time
    in_field, in_testing = (
        made.futures.between(planned, planned + 30) for made in (candidate.forecast, candidate.testing_forecast)
    )
    assert in_field == pytest.approx(3 * in_testing, rel=1e-4)


def test_the_planned_dates_median_and_mean_come_from_one_forecast():
    pricing = assessment_of(Project()).pricing
    for price in pricing.prices:
        median = price.field_defects[2]
        mean = pricing.plan.costs.field_faults(pricing.plan.curve, price.time)
        assert median <= mean <= 1.5 * median + 1


def test_dates_added_files_and_omissions_are_saved_and_outlive_a_newer_export():
    project = Project()
    add_release(project, AddedFile(OLD))
    project.settings.history.left_out = ["2.1"]
    load_newer(project, (File("later.csv", TEXT.encode()),))
    again = project_file.restore(File("saved.json", project_file.save(project)))
    assert names(again) == ["old", "2.0", "2.2", "2.3"]
    assert (candidate_of(again).forecast.futures.rates == candidate_of(project).forecast.futures.rates).all()


def test_a_file_in_another_unit_is_refused():
    with pytest.raises(srgm.InputError, match="same time unit"):
        add_release(Project(), AddedFile(File("times.csv", b"failure time (hours)\n3\n9\n20\n44")))


def test_the_history_page_says_how_to_add_a_release_and_takes_a_file():
    app = visit("pages/history.py", counts_project([12, 9, 9, 5, 3]))
    assert "add each earlier release" in shown(app)
    app.file_uploader[0].upload(OLD.name, OLD.content).run()
    assert "it has 38. old had 35." in shown(app)


def test_a_releases_name_stays_text():
    project = project_of(TEXT.replace(",2.3,", ",<b>[a](b),"), release="2.4")
    assert "<b>[" not in as_html(project).decode().partition("<body>")[2]
    choose_release(project, "<b>[a](b)")
    assert r"\<b\>\[a\](b)" in visit("pages/history.py", project).info[0].value


def test_the_commands_caution_and_then_agree_with_the_pages(tmp_path):
    (log := tmp_path / "log.csv").write_text(TEXT)
    (dates := tmp_path / "dates.csv").write_text(DATES)

    def run(*words):
        return json.loads(CliRunner().invoke(main, [*map(str, words), "--json"], catch_exceptions=False).stdout)

    for command in (["inspect"], ["fit"], ["forecast"], ["release"], ["history"], ["gate", "--ready"]):
        assert "Affects Version/s" in str(run(*command, log)["cautions"])
    chosen, project = ["--release", "2.4", "--release-dates", dates], Project()
    found = run("forecast", log, *chosen, "--within", 30)
    assert found["forecast"][0]["quantiles"]["0.5"] == candidate_of(project).forecast.quantiles(
        project.data.end + 30, 0.5
    )
    assert found["this_release"]["date"] == "2026-12-18"
    assert run("release", log, *chosen)["release"]["time"] == cost_decision(project).release_time
    found = run("history", log, *chosen, "--without", "2.0", "--release-date", "2026-11-02")
    assert ([one["name"] for one in found["hindcasts"]], found["this_release"]["shipped"]) == (
        ["2.3", "2.2", "2.1"],
        True,
    )


def test_a_replay_from_the_middle_of_a_period_can_be_left():
    project = counts_project([9, 12, 7, 5, 4, 2, 1, 1])
    project.settings.history.times[""] = 5.5
    assert not is_replay(project)
    project.change(end_time=5.5)
    assert (project.data.end, is_replay(project)) == (5, True)


def test_the_ratio_is_typed_in_a_fold_that_names_it():
    app = visit("pages/release.py", project := Project())
    app.session_state["field.open"] = True
    app.run().number_input("ReleaseSettings.field_ratio").set_value(0.7).run()
    assert (cost_decision(project).terms.costs.field_ratio, app.expander[0].label) == (
        0.7,
        "In the field: 0.7 × the rate of testing",
    )
