import json
import math
import re

import pytest
from click.testing import CliRunner
from visits import every_view, go, shown, visit

from srgm_app.cli import main
from srgm_app.project import Project, project_file
from srgm_app.project.examples import EXAMPLES, example_project
from srgm_app.project.settings import TypedSettings
from srgm_app.project.typed import typed_model_of
from srgm_app.report.page import as_html
from srgm_app.results import typed as results
from srgm_core.models.catalogue import MODELS
from srgm_core.models.curves import classes
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES


def run(line):
    result = CliRunner().invoke(main, [*line.split(), "--json"], catch_exceptions=False)
    assert CliRunner().invoke(main, line.split(), catch_exceptions=False).exit_code == result.exit_code
    return json.loads(result.stdout) if result.stdout else result.stderr


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("ntds", "simulated_tracker"):
        (tmp_path / f"{name}.csv").write_bytes(SAMPLES[name].file.content)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("warranty", "cheapest release is at 87.1 days.*are our own"),
        ("two_classes", "443.*89.4 months"),
        ("sde", "nine cases"),
        ("model_free", "are our own.*By the smoothed rates, testing"),
        ("allocation", "are our own.*“A” the most: 696 of 1,000"),
    ],
)
def test_each_paper_is_one_click_away(name, said):
    app = visit(EXAMPLES[name].page)
    app.session_state["method"] = True
    assert go(app, EXAMPLES[name].page).latex
    app.button(f"example.{name}").click().run()
    text = shown(go(app, EXAMPLES[name].page))
    assert all(re.search(part, text) for part in said.split(".*"))
    saved = project_file.restore(File("p.json", project_file.save(app.session_state["project"])))
    assert (saved.settings, b"Traceback" in as_html(saved)) == (app.session_state["project"].settings, False)


@pytest.mark.parametrize("name", ["two_classes", "sde"])
def test_our_figures_round_to_the_published_ones(name):
    typed = typed_model_of(example_project(name))
    for _, theirs, ours in results.published(typed)[0].rows:
        assert theirs == "–" or round(float(ours), len(theirs.partition(".")[2])) == float(theirs)
    typed.settings.params[next(iter(typed.settings.params))] += 1
    assert results.published(type(typed)(typed.settings)) is None


def test_the_warranty_tables_match_the_closed_forms():
    typed = typed_model_of(example_project("warranty"))
    typed.settings.costs.warranty_sd = 20
    assert [row[1] for row in results.cases_table(typed, typed.terms.costs).rows] == pytest.approx(
        [100.2127, 87.0538, 85.7382]
    )
    typed.settings.costs.warranty_sd = 0
    for price, *times in results.optimum_table(typed, typed.terms.costs).rows:
        exact = [math.log(5 * float(price) * -math.expm1(-0.05 * length)) / 0.05 for length in (7.5, 15, 30, 60, 120)]
        assert times == pytest.approx(exact)


def test_the_two_classes_add_up_to_the_whole():
    whole = typed_model_of(example_project("two_classes")).curve
    easy, hard = classes(whole).values()
    assert (easy.mean(30) + hard.mean(30), hard.remaining(0)) == pytest.approx((whole.mean(30), 0.28 * 4583.1))


@pytest.mark.slow
@pytest.mark.parametrize("model", ["delayed_s", "power_law", "frechet", "gompertz_curve"])
def test_any_typed_model_shows_sane_pages(model):
    project = Project()
    params = {
        parameter.name: value for parameter, value in zip(MODELS[model].parameters, (200, 1.5, 0.4), strict=False)
    }
    project.settings.typed = TypedSettings(True, model, params)
    for place, text in every_view(visit(project=project)):
        assert not re.search(r"\b(nan|inf|None)\b|\de\+\d|\{\w+\}", text), place


def test_missing_parameters_are_named():
    app = visit("pages/data.py")
    app.session_state["source.tab.open"] = "more"
    next(button for button in go(app, "pages/data.py").button if button.label == "Use this model").click().run()
    assert ("needs a value for a, b" in shown(app), typed_model_of(app.session_state["project"])) == (True, None)


def test_the_curve_command_gives_the_papers_numbers():
    found = run("curve exp_s_shaped a=4583.1 p=0.28 b1=0.09744 b2=0.057816 --at 42 --at 50 --mission 0.1 --target 0.8")
    assert [row["remaining"] for row in found["measures"]] == pytest.approx([443.078, 302.537], abs=0.01)
    assert found["time_to_reliability"] == pytest.approx(89.3895, abs=1e-3)
    costs = "--testing-cost 10 --field-fix-cost 20 --warranty 30 --fixed-cost 100 --growth-stops"
    found = run(f"curve exponential a=1000 b=0.05 {costs} --equation sigma=0")
    assert (found["release"]["time"], found["release"]["cost"]) == pytest.approx((100.2127, 1302.127), abs=0.01)
    assert len({round(case["finish"]["0.5"] or 0, 2) for case in found["cases"][:3]}) == 1
    assert "Give a number" in run("curve exponential a=many")


@pytest.mark.slow
def test_the_commands_catch_up():
    (fit,) = run("fit ntds.csv --model exponential --fix b=0.01 --at 300 --mission 10")["fits"]
    a = 26 / -math.expm1(-2.5)
    assert (fit["params"]["a"], fit["measures"][0]["mtbf"]) == pytest.approx((a, math.exp(3) / (0.01 * a)))
    assert run("fit simulated_tracker.csv --model exp_s_shaped --hard-share 0.4")["fits"][0]["params"]["p"] == 0.4
    assert "--model" in run("fit ntds.csv --fix b=0.01")
    found = run(
        "release simulated_tracker.csv --model exponential --testing-cost 3000 --allow-past --model-free series"
    )
    assert found["release"]["time"] < found["today"]["time"]
    assert found["model_free"]["predictor"] == "series"
    same, faster = (run(f"simulate simulated_tracker.csv --factor {factor} --wait 0") for factor in (1, 2))
    waits = [one["changed"]["finish"]["0.5"]["time"] - 89 for one in (same, faster)]
    assert (same["changed"], waits[1]) == (same["unchanged"], pytest.approx(waits[0] / 2, rel=0.1))
