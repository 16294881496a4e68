"""Covariates, phase-type, the models of gaps and change points: on the pages, in the report and in `srgm fit`."""

import json
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.special import expit
from visits import project_of, shown, visit

from srgm_app.cli import main
from srgm_app.project.project_file import restore, save
from srgm_app.report.contents import sections
from srgm_app.results.data import waves
from srgm_app.results.models import covariates
from srgm_core.reading.options import File

SAMPLES = Path(__file__).parents[2] / "srgm_core/samples"
RNG = np.random.default_rng(0)
HOURS, NOISE = RNG.integers(5, 45, (2, 30))
CHANCES = expit(-4.5 + 0.06 * HOURS)
COUNTS = RNG.poisson(2000 * CHANCES * np.append(1, np.cumprod(1 - CHANCES)[:-1]))
TABLE = "Week,Defects,Test hours,Meetings\n" + "".join(
    f"{n + 1},{COUNTS[n]},{HOURS[n]},{NOISE[n]}\n" for n in range(30)
)
TWO_WAVES = RNG.poisson(np.tile(14 * np.exp(-np.arange(40) / 15), 2))


def fit(*arguments):
    return CliRunner().invoke(main, ["fit", "--model", "exponential", *map(str, arguments)])


@pytest.fixture
def table(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    return tmp_path / "table.csv"


def test_the_command_finds_the_measure_that_matters_and_follows_a_plan(table):
    said = json.loads(fit(table, "--link", "logit", "--planned", "test hours=40,0", "--json").stdout)["covariates"]
    assert said["fits"][0]["coefficients"]["Test hours"] == pytest.approx(0.06, rel=0.1)
    left = 2000 * np.prod(1 - CHANCES)
    assert said["expected"][0] == pytest.approx(left * expit(-4.5 + 2.4), rel=0.4)
    assert said["expected"][1] < said["expected"][0] / 5


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--covariate", "Week"], "Test hours"), (["--planned", "Meetings=a"], "profile"), (["--gaps"], "failure times")],
)
def test_the_command_names_what_cannot_be_fitted(table, flags, cause):
    result = fit(table, *flags)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_the_command_prints_them_and_one_phase_is_the_exponential_model():
    said = json.loads(fit(SAMPLES / "ntds.csv", "--phases", 1, "--gaps", "--json").stdout)
    assert said["phase_type"]["loglik"] == pytest.approx(said["fits"][0]["loglik"], abs=1e-4)
    assert said["gaps"][0]["params"]["faults"] == pytest.approx(31.2, abs=0.05)  # Jelinski and Moranda's own figure
    assert "To failure 27" in fit(SAMPLES / "ntds.csv", "--gaps").stdout


@pytest.mark.slow
def test_what_is_switched_on_is_saved_and_reported():
    project = project_of(TABLE)
    project.settings.other_models.phases = 2
    page = visit("pages/models.py", project)
    page.session_state["models.tab.open"] = "other"
    assert "Covariates" not in set(map(str, sections(project)))
    for name in ("covariates", "phase_type", "gaps"):
        page.run().toggle(key=f"other.{name}").set_value(True)
    assert all(words in shown(page.run()) for words in ("best fit uses Test hours", "With 2 phases", "failure times"))
    assert (list(page.exception), project.settings.other_models.profile) == ([], {})
    again = restore(File("saved", save(project)))
    assert {"Covariates", "Phase-type"} <= set(map(str, sections(again)))
    assert covariates.Explained(again).best.aic == covariates.Explained(project).best.aic


@pytest.mark.parametrize("dated", [True, False])
def test_a_second_wave_is_offered_and_one_click_leaves_out_the_first(dated):
    periods = [date(2025, 1, 1) + timedelta(n) if dated else n + 1 for n in range(80)]
    project = project_of("\n".join(["Day,Defects", *map("{},{}".format, periods, TWO_WAVES)]))
    page = visit("pages/data.py", project)
    assert "A new wave of defects" in shown(page)
    page.button(key="wave.40.0").click().run()
    assert (project.data.total, project.data.end, waves.starts(project)) == (TWO_WAVES[40:].sum(), 40, [])
