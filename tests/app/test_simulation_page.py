import json
import math

import numpy as np
import pytest
from click.testing import CliRunner
from visits import counts_project, go, shown, visit

from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.examples import example_project
from srgm_app.project.project_file import restore, save
from srgm_app.project.source import Source
from srgm_app.project.typed import typed_model_of
from srgm_app.report.page import as_html
from srgm_app.results.simulation import finishing, from_start
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.text import plain
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES

PAGE = "pages/simulation.py"
LEVEL = [6, 5, 7, 6, 5, 6, 7, 5]


def halving(pinned=""):
    """Exactly the exponential model with 1,024 defects, of which 32 remain."""
    project = counts_project([512, 256, 128, 64, 32])
    project.settings.models.pinned = pinned
    project.settings.simulation.share = 99.0
    return project


def test_the_page_opens_on_the_sde():
    app = visit(PAGE)
    assert "paths of the SDE" in app.info[0].value
    assert app.tabs[0].label == "SDE from today"


def test_a_model_gives_its_own_remaining_defects_and_finish_whatever_the_count_ahead():
    project = halving("exponential")
    project.settings.simulation.horizon = 1.0
    scenario = Scenario(project)
    assert "32 remain" in plain(finishing.answer(scenario)[1])
    assert "32 remain" in as_html(project).decode()
    assert np.median(scenario.unchanged.simulation.capacities) == pytest.approx(1024, abs=2)
    assert scenario.unchanged.finish(0.5) == pytest.approx(math.log2(32 / 10.24), rel=0.15)
    assert from_start.fitted_sde(scenario).models["constant"].capacity == pytest.approx(1024, rel=1e-4)


@pytest.mark.parametrize("pinned", ["", "musa_okumoto"])
def test_without_a_total_the_answer_says_where_twice_the_count_ahead_puts_the_finish(pinned):
    project = halving(pinned)
    project.settings.simulation.horizon = 10.0
    _title, sentences = finishing.answer(Scenario(project))
    assert "due by week 15" in plain(sentences[0])
    project.settings.simulation.horizon = 20.0
    assert sentences[-1].values["later"] == finishing.figures(Scenario(project))[1].value


def test_a_level_rate_has_no_finishing_date_but_a_doubled_team_finds_more(tmp_path):
    project = counts_project(LEVEL)
    project.settings.models.pinned = "exponential"
    project.settings.simulation.wait = 0.0
    scenario = Scenario(project)
    assert "No finishing date" in plain(finishing.answer(scenario)[0])
    changed, unchanged = (figure.value for figure in finishing.figures(scenario))
    assert unchanged == pytest.approx(np.mean(LEVEL) * scenario.counted_for, rel=0.25)
    assert changed == pytest.approx(2 * unchanged, rel=0.2)
    (saved := tmp_path / "project.json").write_bytes(save(project))
    said = json.loads(CliRunner().invoke(main, ["simulate", str(saved), "--json"]).stdout)
    assert said["changed"] == {"finish": {"0.1": None, "0.5": None, "0.9": None}, "chance_by_deadline": None}


def test_the_papers_form_applies_from_time_0_and_leaves_the_finishing_date_alone():
    project = Project(Source.of(SAMPLES["musa_system1"]))
    before = finishing.answer(Scenario(project))
    project.settings.simulation.paper_form = True
    assert finishing.answer(Scenario(project)) == before
    sde = from_start.fitted_sde(Scenario(project))
    model = sde.models["constant"]
    plateau = model.capacity * (1 + model.sigma**2 / (2 * model.rate))
    assert sde.run("none", "constant").bands(0.5)[[0, -1]] == pytest.approx([model.start, plateau], rel=0.01)


def test_without_noise_the_example_finishes_when_the_published_curve_does():
    project = example_project("sde")
    project.settings.typed.equation.sigma = 0.0
    sde = from_start.typed_sde(typed_model_of(project))
    assert sde.observed.total == 26
    assert sde.finishes("none", "constant") == pytest.approx([math.log(19 * 22.90) / 0.04093] * 3, rel=1e-3)


@pytest.mark.parametrize("value", [0.0, 1e15])
def test_whatever_is_typed_for_the_equation_can_be_saved_and_opened(value):
    project = example_project("sde")
    app = visit(PAGE, project)
    for key in [box.key for box in app.number_input if box.key.startswith("EquationSettings")]:
        app.number_input(key).set_value(value)
    go(app, PAGE)
    assert project.settings.typed.equation.factor == value
    assert restore(File("p.json", save(project))).settings == project.settings


def test_a_past_release_date_keeps_its_tab_and_its_control():
    app = visit(PAGE, halving())
    app.session_state["simulation.tab.open"] = "release"
    go(app, PAGE).number_input("planned").set_value(2.0)
    assert "The release date has passed" in shown(go(app, PAGE))
    app.number_input("planned").set_value(8.0)
    assert "What-if: a release on week 8" in shown(go(app, PAGE))


def test_a_fit_that_the_papers_form_would_overshoot_gives_no_finishing_time():
    project = Project(Source.of(SAMPLES["musa_system1"]))
    project.settings.simulation.paper_form = True
    title, sentences = from_start.cases_answer(from_start.fitted_sde(Scenario(project)))
    assert "no finishing time" in str(title)
    assert "σ²/2 is the larger" in str(sentences[0])
