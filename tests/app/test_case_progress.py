"""Test progress, from the same sheet and from a file of its own."""

import io
import json
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from visits import go, project_of, shown, visit

from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of, data_with_effort
from srgm_app.project.criteria import add_cases, set_criterion, use_cases
from srgm_app.project.project_file import restore, save
from srgm_app.project.source import Source
from srgm_app.report.page import as_html
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview import levers
from srgm_app.results.overview.answer import headline
from srgm_app.results.progress import case_progress
from srgm_app.serving.work import Work
from srgm_app.text import plain
from srgm_core.messages import InputError
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES

DAYS = [date(2025, 3, 1) + timedelta(day) for day in range(40)]
FOUND = np.random.default_rng(0).poisson(9 * np.exp(-np.arange(30) / 25)) + (np.arange(30) == 29)
LOG = "Created\n" + "".join(f"{day}\n" * count for day, count in zip(DAYS, FOUND, strict=False))
# 25 a day are planned for 40 days, and 20 a day were run for 30.
PLAN = (
    "Date,Planned,Actual\n"
    + "".join(f"{day},25,{20 if n < 30 else ''}\n" for n, day in enumerate(DAYS))
    + "Total,1000,600"
)


def beside_a_log(text=PLAN, **options):
    project = project_of(LOG, **options)
    add_cases(project, File("cases.csv", text.encode()))
    return project


def in_one_sheet(header, periods):
    rows = [f"{period},{25 * (n + 1)},{f'20,{FOUND[n]}' if n < 30 else ','}" for n, period in enumerate(periods)]
    return project_of("\n".join([header, *rows]))


@pytest.mark.slow
@pytest.mark.parametrize(
    "made",
    [
        beside_a_log,
        lambda: in_one_sheet("日付,予定消化数(累計),実績消化数,バグ件数", DAYS),
        lambda: in_one_sheet("Day,Cases planned,Cases run,Defects found", range(1, 41)),
        lambda: beside_a_log(
            "\n".join(map(",".join, zip(*(line.split(",") for line in PLAN.splitlines()), strict=True)))
        ),
    ],
    ids=["a second file", "a Japanese sheet", "without dates", "days across"],
)
def test_the_cases_left_and_when_they_are_done(made):
    project = made()
    found = candidate_of(project).progress
    assert (found.cases.done, found.total, found.finish) == (600, 1000, 30 + 400 / 20)
    assert data_with_effort(project).effort.tolist() == [20] * 30
    assert str(case_progress.figures(candidate_of(project))[0].detail) == "150 behind the plan"


def test_the_cases_left_find_about_what_the_true_rate_gives_and_more_cases_find_more():
    project = beside_a_log()
    low, middle, high = candidate_of(project).defects_in_cases_left.quantiles([0.05, 0.5, 0.95])
    assert low < (9 * np.exp(-np.arange(30, 50) / 25)).sum() < high
    project.settings.criteria.total_cases = 2000
    assert candidate_of(project).defects_in_cases_left.quantiles(0.5) > middle


def test_nothing_run_after_today_is_used():
    assert candidate_of(beside_a_log(end=DAYS[19])).progress.cases.done == 400


def test_the_criterion_holds_the_release_until_enough_are_run():
    project = beside_a_log()
    set_criterion(project, "cases_run", 100.0)
    assert assessment_of(project).state == "keep_testing"
    project.settings.criteria.cases_run = 60
    assert assessment_of(project).state == "ready"
    use_cases(project, [])
    assert assessment_of(project).state == "keep_testing"


@pytest.mark.parametrize(("planned", "by_cases"), [(49, True), (50, False)])
def test_the_headline_promises_no_date_before_the_cases_are_run(planned, by_cases):
    project = beside_a_log()  # 400 cases are left after day 30, and 20 are run a day
    project.settings.history.dates[""] = DAYS[0] + timedelta(planned - 1)
    set_criterion(project, "new_defects", 10)
    set_criterion(project, "cases_run", 100.0)
    answer = assessment_of(project)
    title, sentences = headline(project, answer)
    assert (str(title) == "At risk for 2025-04-18") == by_cases
    assert ("test cases still to run" in plain(sentences)) == by_cases
    assert ("Run 400 cases in 19 working days" in plain(levers.way_forward(answer))) == by_cases
    assert answer.likely_time >= 50


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,Hours\n2025-03-01,3", "Cases run"),
        (PLAN.replace(",20\n", ",x\n", 1), "“x”"),
        (PLAN.replace("2025", "2024"), "its dates"),
    ],
)
def test_a_bad_sheet_is_refused_and_the_good_one_stays(text, cause):
    project = beside_a_log()
    with pytest.raises(InputError, match=cause):
        add_cases(project, File("other.csv", text.encode()))
    assert cases_of(project).done == 600


@pytest.mark.slow
def test_it_is_saved_shown_and_reported():
    project = restore(File("saved", save(beside_a_log())))
    page = visit("pages/progress.py", project)
    assert "600 of 1,000" in shown(page)
    assert "no test effort" not in shown(go(page, "pages/effort.py"))
    assert "600 of 1,000" in as_html(project).decode()


def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "cases.csv").write_text(PLAN)

    def run(line):
        return CliRunner().invoke(main, line.split())

    assert [run(f"gate log.csv --cases cases.csv --min-cases-run {share}").exit_code for share in (60, 61)] == [0, 1]
    assert "--cases" in run("gate log.csv --min-cases-run 60").stderr
    said = json.loads(run("release log.csv --cases cases.csv --json").stdout)["cases"]
    assert (said["run"], said["total"], said["finish"]["date"]) == (600, 1000, "2025-04-19")


@pytest.mark.slow
def test_a_sample_shows_test_progress_against_a_plan():
    project = Project(Source.of(SAMPLES["simulated_tracker"]))
    sheet = pd.read_csv(io.BytesIO(project.source.cases[0].file.content))
    done, entered = int(sheet["Cases run"].sum()), sheet["Cases run"].notna()
    text = shown(visit("pages/progress.py", project=project))
    assert f"{done:,} of {sheet['Cases planned'].sum():,}" in text
    assert f"{sheet['Cases planned'][entered].sum() - done} behind the plan" in text
    assert Work.of(project).worth == 0
    use_cases(project, [])
    assert Work.of(project).worth == 1


@pytest.mark.parametrize(("share", "offered"), [(60.0, True), (100.0, False)])
def test_no_exception_is_offered_while_the_cases_rule_the_date_out(share, offered):
    project = beside_a_log()
    project.settings.history.dates[""] = DAYS[29] + timedelta(3)
    set_criterion(project, "new_defects", 0)
    project.settings.criteria.confidence = 0.99
    set_criterion(project, "cases_run", share)
    assert ("exception" in plain(levers.way_forward(assessment_of(project)))) == offered
