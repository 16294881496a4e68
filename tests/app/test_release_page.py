"""The Release page's sliders, its cost models, its basis and the papers' examples."""

import math
from itertools import pairwise

import pytest
from visits import AWKWARD, counts_project, go, shown, tracker_project, visit

from srgm_app.project import Project
from srgm_app.results.assessment import assessment_of, on_basis
from srgm_app.results.models.fits import pinned_fit
from srgm_app.views.sliders import ratio_scale

PAGE = "pages/release.py"
TESTING = "ReleaseSettings.per_time"


@pytest.mark.parametrize("centre", [0.00037, 0.25, 1, 10, 99, 365, 80_000, 123_456.7, 1e12])
def test_a_scale_lies_around_its_centre_in_steps_of_about_a_tenth(centre):
    scale = ratio_scale(centre)
    assert 0.45 < scale.index(centre) / (len(scale) - 1) < 0.55
    assert scale[0] < centre / 8
    assert scale[-1] > centre * 8
    assert all(1.04 < high / low < 1.19 for low, high in pairwise(scale))


def test_a_scale_holds_still_while_it_is_dragged_and_follows_what_is_typed():
    app = visit(PAGE, tracker_project())
    app.number_input(f"{TESTING}.typed").set_value(80_000.0).run()
    options = app.select_slider(TESTING).options
    assert (options[0], options[-1]) == ("8,000", "800,000")
    for value in (8_000.0, 800_000.0, 80_000.0):
        app.select_slider(TESTING).set_value(value).run()
        assert (app.select_slider(TESTING).options, app.number_input(f"{TESTING}.typed").value) == (options, value)


def test_on_the_sample_each_slider_moves_the_leading_date():
    app = visit(PAGE, Project())
    titles = [app.info[0].value.splitlines()[0]]
    for name, value in (("per_time", 250.0), ("fix_in_field", 2000.0), ("warranty", 10.0)):
        app.select_slider(f"ReleaseSettings.{name}").set_value(value).run()
        titles.append(app.info[0].value.splitlines()[0])
    assert all(before != after for before, after in pairwise(titles))


def test_the_fixed_warranty_cases_match_the_closed_forms_on_the_chosen_model():
    project = counts_project([30, 24, 17, 12, 9, 6])
    project.settings.release.per_time, project.settings.release.warranty = 100.0, 10.0
    app = visit(PAGE, project)
    app.selectbox("ModelSettings.pinned").set_value("exponential").run()
    a, b = pinned_fit(project).params.values()
    for case, exposed in (("stops", 10 * b), ("goes_on", 1 - math.exp(-10 * b))):
        app.selectbox("cost_model").set_value(case).run()
        assert on_basis(project).pricing.cheapest_time == pytest.approx(math.log(10 * a * b * exposed) / b)
    app.selectbox("cost_model").set_value("random").run()
    assert app.number_input("ReleaseSettings.warranty_sd.typed").value == 3.3


def test_the_release_decision_stays_on_the_forecast_and_says_so_once():
    project = tracker_project()
    project.settings.release.per_time, project.settings.release.fix_in_field = 100.0, 1000.0
    before = assessment_of(project)
    project.settings.models.pinned = "delayed_s"
    assert assessment_of(project) is before
    assert on_basis(project).best_time != before.best_time
    assert shown(visit(project=project)).count("The release decision rests on the forecast") == 1


@pytest.mark.parametrize(("name", "said"), [("rising", "Do not rely on it"), ("three faults", "at least")])
def test_the_model_free_tab_stays_and_gives_its_reason(name, said):
    app = visit(PAGE, counts_project(AWKWARD[name]))
    app.session_state["release.tab.open"] = "model_free"
    assert said in shown(go(app, PAGE))


def test_the_way_back_from_two_examples_loses_nothing():
    project = tracker_project()
    project.settings.release.per_time, project.settings.typed.params = 77.0, {"a": 5.0}
    app = visit(PAGE, project)
    for name in ("warranty", "model_free"):
        app.session_state["method"] = True
        go(app, PAGE).button(f"example.{name}").click().run()
    assert "Model-free estimate" in app.info[0].value
    assert app.session_state["visitor"].shown.matches(project)  # so a reload returns to it too
    next(button for button in app.button if button.label.startswith("Back to log")).click().run()
    again = app.session_state["project"]
    assert (again.source, again.settings) == (project.source, project.settings)


def test_the_fixed_costs_scale_grows_with_the_cost_of_testing():
    project = tracker_project()
    app = visit(PAGE, project)
    app.number_input(f"{TESTING}.typed").set_value(80_000.0).run()
    highest = float(app.select_slider("ReleaseSettings.fixed").options[-1].replace(",", ""))
    assert highest > 80_000 * project.data.end


def test_a_level_model_does_not_say_that_more_testing_saves_money():
    project = counts_project(AWKWARD["rising"])
    project.settings.models.pinned = "exponential"
    text = shown(visit(PAGE, project))
    assert "waiting saves nothing" in text
    assert "saves money" not in text


def test_a_reliability_target_is_typed_in_percent():
    project = tracker_project()
    project.settings.release.use_reliability = True
    box = visit(PAGE, project).number_input("ReleaseSettings.reliability")
    assert (box.label, box.value) == ("Chance of no failure (%)", 90)
    box.set_value(99.5).run()
    assert project.settings.release.reliability == 0.995
