import re

import pytest
from histories import tracker_export
from visits import AWKWARD, counts_project, every_view, go, shown, tracker_project, visit

from srgm_app.project import Project
from srgm_app.project.source import Source
from srgm_app.results.models import fits
from srgm_app.results.models.fits import usable_fits
from srgm_core.forecasting import ensemble
from srgm_core.samples import SAMPLES


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SAMPLES, *AWKWARD])
def test_every_view_of_every_page_shows_sane_text(name):
    app = visit(project=Project(Source.of(SAMPLES[name])) if name in SAMPLES else counts_project(AWKWARD[name]))
    for place, text in every_view(app):
        assert text
        assert not re.search(r"\b(nan|inf|None)\b|\de\+\d|\{\w+\}", text), place


@pytest.mark.parametrize(
    ("script", "title"), [("app.py", "Unknown: no exit criteria"), ("pages/release.py", "No cheapest date")]
)
def test_no_growth_gives_no_date(script, title):
    app = visit(script, counts_project(AWKWARD["level"]))
    assert title in shown(app)
    assert "not fallen by more than chance" in shown(app)
    assert "Cheapest date" not in [metric.label for metric in app.metric]


def test_a_slider_moves_the_date_without_a_refit_and_survives_a_page_switch(monkeypatch):
    app = visit("pages/release.py", tracker_project())
    before = app.metric[0].value
    monkeypatch.setattr(fits, "fit_all", None)
    monkeypatch.setattr(ensemble, "build", None)
    app.select_slider("ReleaseSettings.fix_in_field").set_value(5000.0).run()
    after = app.metric[0].value
    assert after != before
    monkeypatch.undo()
    go(app, "app.py")
    assert go(app, "pages/release.py").number_input("ReleaseSettings.fix_in_field.typed").value == 5000


def test_a_passed_optimum_a_binding_deadline_and_a_conflict_are_each_said():
    project = tracker_project()
    settings = project.settings.release
    settings.per_time = 1500.0
    assert "has passed" in shown(visit("pages/release.py", project))
    settings.per_time, settings.use_deadline = 20.0, True
    assert "The deadline sets this date" in shown(visit("pages/release.py", project))
    settings.use_reliability, settings.reliability = True, 0.95
    assert re.search(r"limits conflict.*waiting until .*202", shown(visit("pages/release.py", project)))


def test_impossible_costs_leave_the_controls_in_place():
    project = tracker_project()
    project.settings.release.scheme, project.settings.release.fix_in_test = "life", 2000.0
    app = visit("pages/release.py", project)
    assert "must cost more" in app.error[0].value
    assert not app.select_slider("ReleaseSettings.fix_in_test").set_value(10.0).run().error


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"name,colour\nkim,red\n", "No column holds dates"),
        (b"week,defects\n1,5\n2,-3\n3,1\n", "are negative"),
        (b"Created\n2025-01-05\n2025-01-09\n", "Only 2 defects"),
    ],
)
def test_a_bad_upload_names_the_cause_and_keeps_the_data(content, cause):
    app = visit("pages/data.py")
    app.file_uploader[0].upload("good.csv", tracker_export().encode()).run()
    app.file_uploader[0].upload("bad.csv", content).run()
    assert cause in app.error[0].value
    assert app.session_state["project"].data.total == 190


def test_a_question_is_answered_with_one_click():
    app = visit("pages/data.py")
    app.file_uploader[0].upload("log.csv", b"Created\n01/02/2024\n03/02/2024\n05/03/2024\n").run()
    assert "day or the month" in app.warning[0].value
    assert "3 defects from 1 Feb 2024 to 5 Mar 2024" in shown(app.button("answer.0").click().run())


def test_the_hard_share_comes_from_the_log():
    project = Project()
    project.settings.models.hard_share_from = "log"
    defects = project.reading.table.cells.iloc[project.reading.account.counted]
    fit = usable_fits(project)["exp_s_shaped"]
    assert fit.params["p"] == pytest.approx((defects["Difficulty"] == "Hard").mean())


def test_a_pinned_model_sets_the_release_date():
    app = visit("pages/release.py", tracker_project())
    before = app.metric[0].value
    go(app, "pages/models.py").selectbox("ModelSettings.pinned").set_value("delayed_s").run()
    assert go(app, "pages/release.py").metric[0].value != before


def test_the_overview_says_what_limits_the_trust_in_it():
    project = tracker_project()
    project.settings.release.per_time, project.settings.release.fix_in_field = 200.0, 900.0
    app = visit(project=project)
    assert "default costs" not in shown(app)
    assert "hard to predict" not in shown(app)
    app.session_state["forecast.open"] = True
    assert len(app.run().metric) == 4
    surprising = [30, 20, 12, 7, 4, 2, 1, 1, 0, 0, 0, 0, 90, 70, 50, 0, 0, 0, 0, 0, 0, 0, 0, 200, 300]
    assert "hard to predict" in shown(visit(project=counts_project(surprising)))
