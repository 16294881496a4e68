import json
import shlex
from datetime import date, timedelta

import pytest
from click.testing import CliRunner
from histories import finished_log
from visits import click, go, project_of, shown, visit

from srgm_app.cli import main
from srgm_app.project import project_file
from srgm_app.project.criteria import set_criterion
from srgm_app.report.page import as_html
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview.answer import headline
from srgm_app.updating import load_newer
from srgm_core.reading.options import File

ANALYSED = finished_log().replace("A-7,Typo,Minor,Done", "A-7,Typo,Blocker,Analysis Done")


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def in_doubt(**options):
    project = project_of(ANALYSED, **options)
    set_criterion(project, "open_severe", 0)
    return project


def test_the_gate_names_the_row_and_the_flags_that_settle_it(tmp_path):
    (log := tmp_path / "log.csv").write_text(ANALYSED)
    gate = ["gate", log, "--max-open-severe", 0]
    refused = run(*gate)
    assert refused.exit_code == 1
    assert "“Analysis Done” in “Status” means closed (A-7)" in refused.stdout
    (condition,) = json.loads(run(*gate, "--json").stdout)["conditions"]
    assert condition["if_right"] in refused.stdout
    assert run(*gate, *shlex.split(condition["if_right"])).exit_code == 0
    assert "1 open" in run(*gate, *shlex.split(condition["if_wrong"])).stdout


@pytest.mark.parametrize("flag", [["--means", "shut=Done"], ["--confirm", "everything"]])
def test_an_unknown_answer_lists_the_known_ones(tmp_path, flag):
    (log := tmp_path / "log.csv").write_text(ANALYSED)
    refused = run("inspect", log, *flag)
    assert refused.exit_code == 2
    assert "Choose from" in refused.stderr


def test_inspect_and_the_report_show_how_each_value_was_taken(tmp_path):
    (log := tmp_path / "log.csv").write_text(ANALYSED)
    guessed = {
        "role": "status",
        "column": "Status",
        "value": "Analysis Done",
        "sense": "closed",
        "ground": "guess",
        "rows": 1,
    }
    assert guessed in json.loads(run("inspect", log, "--json").stdout)["meanings"]
    assert "A guess" in run("inspect", log).stdout
    report = as_html(in_doubt()).decode()
    assert "Ready, if" in report
    assert "Check that “Analysis Done”" in report
    (project := in_doubt()).settings.full_report = True
    assert "A guess" in as_html(project).decode()


def test_one_click_confirms_and_the_answer_is_saved():
    app = visit(project=(project := in_doubt()))
    assert "Ready, if “Analysis Done” in “Status” means closed" in shown(app)
    next(button for button in app.button if button.label == "Yes, that is right").click().run()
    assert "Ready to release" in shown(app)
    assert assessment_of(project_file.restore(File("saved.json", project_file.save(project)))).ready


def test_a_meaning_is_changed_on_the_data_page():
    app = visit(project=(project := in_doubt()))
    app.session_state["data.tab.open"] = "meanings"
    box = next(box for box in go(app, "pages/data.py").selectbox if box.label == "Analysis Done")
    box.set_value("open").run()
    assert "Nothing here is a guess" in shown(app)
    assert assessment_of(project).checks[0].value == 1


@pytest.mark.parametrize("answer", [{"meanings": {"closed": ("Analysis Done",)}}, {"open_values": ("Open",)}])
def test_a_newer_export_asks_only_about_what_is_new(answer):
    project = in_doubt(**answer)
    assert assessment_of(project).ready
    newer = ANALYSED + "\nA-900,Crash,Blocker,Shelved,2026-05-24,2026-05-24"
    load_newer(project, (File("newer.csv", newer.encode()),))
    (guess,) = assessment_of(project).conditions
    assert "Shelved" in str(guess.statement)


def test_where_labels_mark_the_bugs_one_click_counts_only_those():
    rows = [f"{number},2026-03-{number + 1:02},{'type: bug' if number % 2 else 'docs'}" for number in range(20)]
    app = visit("pages/data.py", project := project_of("\n".join(["Number,Created,Labels", *rows])))
    next(button for button in app.button if button.label == "Count only those").click().run()
    assert project.data.total == 10
    assert "Every issue is counted" not in shown(app)


def test_the_button_confirms_only_the_guesses_that_stand_beside_it(monkeypatch):
    monkeypatch.setattr("srgm_app.results.data.meanings.CONDITIONS_NAMED", 1)
    rows = [f"B-{k},Crash,Blocker,Stage {letter},2026-02-03,2026-02-04" for k, letter in enumerate("UVW")]
    rows += [f"C-{k},Crash,Rank {letter},Open,2026-02-03," for k, letter in enumerate("XYZ")]
    project = project_of("\n".join([finished_log(), *rows]))
    set_criterion(project, "open_severe", 0)
    values = ["Stage U", "Stage V", "Stage W", "Rank X", "Rank Y", "Rank Z"]
    app = visit(project=project)
    beside = next(str(text.value) for text in app.markdown if str(text.value).startswith("Check that"))
    unnamed = [value for value in values if value not in beside]
    click(app, "Yes, that is right")
    left = str([str(guess.statement) for guess in assessment_of(project).conditions])
    assert len(unnamed) == 3
    assert [value for value in values if value in left] == unnamed


def test_a_release_that_has_shipped_has_no_button_to_confirm_a_guess():
    project = in_doubt()
    project.settings.history.dates[""] = date(2026, 5, 1)
    assert assessment_of(project).status == "shipped"
    assert "Yes, that is right" not in [button.label for button in visit(project=project).button]


def test_where_only_a_guess_puts_the_release_at_risk_no_chance_is_in_the_title():
    project = in_doubt()
    project.settings.history.dates[""] = project.reading.last_date + timedelta(3)
    title, sentences = headline(project, assessment_of(project))
    assert str(title) == f"At risk for {project.settings.history.dates['']}"
    assert "Ready, if “Analysis Done”" in str(sentences[0])
