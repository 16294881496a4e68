import json
import re
from datetime import date, timedelta
from pathlib import Path

import pytest
from click.testing import CliRunner
from histories import finished_log
from visits import AWKWARD, counts_project, go, project_of, shown, tracker_project, visit

from srgm_app.cli import main
from srgm_app.project import Project, project_file
from srgm_app.project.arguments import candidate_of
from srgm_app.project.criteria import set_criterion, suggested_period
from srgm_app.project.settings import CriteriaSettings
from srgm_app.report.contents import sections
from srgm_app.results.assessment import assessment_of, cost_decision
from srgm_app.results.overview import criteria
from srgm_app.results.overview.answer import headline
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_app.updating import load_newer
from srgm_core import InputError
from srgm_core.planning.readiness.criteria import CRITERIA
from srgm_core.reading.options import File

COSTS = ["--testing-cost", 900, "--field-fix-cost", 1000, "--warranty", 90]


def run(*words):
    result = CliRunner().invoke(main, [*map(str, words), "--json"], catch_exceptions=False)
    return result.exit_code, json.loads(result.stdout) if result.stdout else result.stderr


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.csv").write_text(finished_log(blockers=2))
    return tmp_path / "log.csv"


def test_a_blocker_holds_the_release_until_it_is_accepted(log):
    found = run("release", log, *COSTS)[1]
    assert (found["verdict"], [one["id"] for one in found["open_defects"]["severe"]]) == (
        "keep_testing",
        ["A-0", "A-1"],
    )
    gates = [[], ["--accept", "A-0"], ["--accept", "A-0", "--accept", "A-1"], ["--max-open-severe", 2]]
    assert [run("gate", log, *COSTS, "--ready", *more)[0] for more in gates] == [1, 1, 0, 0]
    assert run("gate", log, "--at-most", 30, "--within", 7)[0] == 0


def test_the_gate_checks_criteria_from_flags_or_from_the_project(log, tmp_path):
    flags, saved = (
        ["--max-open", 2, "--max-new", 15, "--after", 30, "--falling", "--accept", "A-0"],
        tmp_path / "p.json",
    )
    code, found = run("gate", log, *flags)
    passed = {one["criterion"]: one["passed"] for one in found["criteria"]}
    assert (code, passed) == (1, {"open_defects": True, "open_severe": False, "new_defects": True, "falling": True})
    run("report", log, *flags, "-o", saved)
    assert run("gate", saved)[1]["criteria"] == found["criteria"]
    assert [run("gate", saved, "--accept", "A-1", *more)[0] for more in ([], ["--max-open", 1])] == [0, 1]
    assert run("release", saved, *COSTS, "--accept", "A-1", "--max-open", 1)[1]["verdict"] == "keep_testing"


def test_a_criterion_that_the_log_cannot_show_is_refused_and_ready_says_so(log):
    log.write_text("\n".join(",".join(line.split(",")[::4]) for line in finished_log().splitlines()))
    code, error = run("gate", log, "--max-open", 0)
    assert (code, "cannot be checked" in error) == (2, True)
    code, found = run("gate", log, *COSTS, "--ready")
    assert (code, "Open defects were not checked" in str(found["cautions"])) == (0, True)


def test_an_older_project_gets_no_criteria():
    saved = Path(__file__).with_name("project_v1.json")
    assert assessment_of(project_file.restore(File("p.json", saved.read_bytes()))).checklist is None
    assert "State a criterion" in run("gate", saved)[1]


def test_the_report_opens_with_the_criteria_and_lists_known_issues():
    project = project_of(finished_log(blockers=2))
    set_criterion(project, "open_severe", 0)
    project.settings.criteria.accepted = ["A-1"]
    written = {str(title): blocks for title, blocks in sections(project).items()}
    tables = [block for block in written["Summary"] + written["Defects"] if isinstance(block, Table)]
    assert [str(table.title) for table in tables[:3]] == ["Exit criteria", "Open severe defects", "Known issues"]
    assert [row[:2] for row in tables[2].rows] == [("A-1", "Loses order 1")]
    assert str(written["Summary"][0].title) != "Ready to release"
    rows = [row for block in written["Assumptions"] if isinstance(block, Table) for row in block.rows]
    assert ("Confidence", "80%") in [tuple(map(plain, row)) for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_every_criterion_works_on_any_history_and_without_sound_costs(name):
    project = counts_project(AWKWARD[name])
    for key, criterion in CRITERIA.items():
        set_criterion(project, key, {"reliability": 0.8}.get(key, 1) if criterion.bounds else True)
    project.settings.history.times[""], project.settings.release.per_time = len(AWKWARD[name]) + 3.0, 0.0
    assert re.search("Off track for|Unknown: ", shown(visit(project=project)))
    assert not assessment_of(project).ready


def test_a_level_rate_still_gets_a_chance_for_its_date():
    project = counts_project(AWKWARD["level"])
    project.settings.history.times[""] = 10.0
    set_criterion(project, "new_defects", 7)
    chance = candidate_of(project).testing_forecast.chance_of_at_most(7, 10 + suggested_period(project), start=10)
    assert assessment_of(project).chance == pytest.approx(chance)


def test_a_date_on_default_costs_is_no_headline():
    project = tracker_project()
    assert "Defects are slowing down" in shown(app := visit(project=project))
    assert "keep testing until" not in shown(app)
    assert "Example" in go(app, "pages/release.py").select_slider[0].label


@pytest.mark.slow
@pytest.mark.parametrize(("button", "end"), [("Take it off the clock", 60), ("Testing went on", 75)])
def test_a_silence_is_settled_in_one_click(button, end):
    days = "".join(f"{date(2026, 1, 5) + timedelta(day // 5)}\n" for day in range(300))
    app = visit(project=project_of(f"Created\n{days}", end=date(2026, 3, 20)))
    assert "Did testing pause?" in shown(app)
    assert "From 6 Mar 2026 to 20 Mar 2026" in shown(go(app, "pages/data.py"))
    next(one for one in app.button if one.label == button).click().run()
    project = project_file.restore(File("p.json", project_file.save(app.session_state["project"])))
    assert (project.data.end, "Did testing pause?" in shown(visit(project=project))) == (end, False)


def test_switching_the_clock_converts_what_was_typed_and_back():
    project = Project()
    typed = project.settings.release
    typed.warranty, typed.per_time = 180.0, 500.0
    project.change(working_days=True)
    assert (typed.warranty, typed.per_time, project.settings.criteria.period) == pytest.approx(
        (180 * 5 / 7, 700, 30 * 5 / 7)
    )
    project.change(working_days=False)
    assert (typed.warranty, typed.per_time, project.settings.criteria.period) == (180, 500, 30)


def test_a_deadline_rolls_back_and_one_before_the_start_is_reported_as_typed():
    project = tracker_project()
    project.change(working_days=True)
    typed = project.settings.release
    typed.per_time, typed.use_deadline, typed.deadline_date = 5.0, True, date(2025, 6, 7)
    assert project.data.calendar.date_at(cost_decision(project).release_time) == date(2025, 6, 6)
    typed.deadline_date = date(2024, 1, 6)
    with pytest.raises(InputError, match="the deadline is 2024-01-06"):
        cost_decision(project)


def without_ids(*rows):
    return "\n".join(["Created,Summary,Priority,Status", *rows, *["2026-02-09,Typo,Minor,Done"] * 3])


def test_accepting_one_defect_never_accepts_its_namesake():
    project = project_of(without_ids("2026-02-02,Crash,Blocker,Open", "2026-02-02,Crash,Critical,Open"))
    project.settings.criteria.accepted = [candidate_of(project).open_defects.severe[1].key]
    assert [defect.severity for defect in candidate_of(project).open_defects.blockers] == ["Blocker"]


def test_a_known_issue_told_by_its_row_is_not_carried_to_the_next_export():
    old, new = "2026-02-02,,Critical,Open", "2026-02-02,,Blocker,Open"
    project = project_of(without_ids(old, "2026-02-03,Hang,Critical,Open"))
    project.settings.criteria.accepted = [defect.key for defect in candidate_of(project).open_defects.severe]
    later = without_ids(new, old.replace("Open", "Done"), "2026-02-03,Hang,Critical,Open")
    load_newer(project, (File("later.csv", later.encode()),))
    assert [defect.severity for defect in candidate_of(project).open_defects.blockers] == ["Blocker"]


def test_open_blockers_among_the_rows_left_out_are_a_caution(log):
    assert "2 open defects have a date before the start of testing, and are not counted. 2 are severe." in str(
        run("gate", log, "--start", "2026-02-04", "--falling")[1]
    )
    rows = ["2026-02-02,Blocker,Open,", "2026-02-02,Blocker,Open,1.0", "2026-03-01,Blocker,Open,"]
    text = "\n".join(["Created,Priority,Status,Version", *rows, *["2026-02-03,Minor,Done,1.1"] * 3])
    (caution,) = project_of(text, release="1.1", end=date(2026, 2, 9)).reading.cautions
    assert str(caution) == "1 open defect has no release in “Version”, and is not counted. 1 is severe."


def test_a_chance_is_never_shown_as_the_level_that_it_misses():
    assert str(criteria.chance_text(0.548, 0.55)) == "just under 55%"
    project = counts_project([30, 25, 19, 16, 12, 10, 8, 7])
    settings = project.settings.criteria
    settings.ticked, settings.new_defects, project.settings.history.times[""] = ["new_defects"], 4, 10.0
    settings.confidence = assessment_of(project).chance + 1e-6
    answer = assessment_of(project)
    assert str(criteria.table(answer.checklist).rows[0][-1]).removeprefix("✗ ") in str(headline(project, answer)[0])


def test_every_criterion_has_its_wording_its_flag_and_its_setting():
    flags = {flag.name for flag in main.commands["gate"].params}
    for name, criterion in CRITERIA.items():
        assert name in criteria.WORDINGS
        assert criterion.option in flags
        assert criterion.bounds is None or hasattr(CriteriaSettings(), name)


def test_the_report_says_ready_in_its_json_whatever_the_costs_say(log, tmp_path):
    flags = ["--max-open-severe", 2, "--testing-cost", 1, "--field-fix-cost", 1000]
    found = run("report", log, *flags, "-o", tmp_path / "report.html")[1]
    assert found["ready"] is True
    assert found["verdict"] == "keep_testing"
    assert run("release", log, *flags)[1]["ready"] is True


def test_a_past_deadline_stops_neither_the_report_nor_the_criteria(log, tmp_path):
    flags = [*COSTS, "--deadline", "2026-02-05"]
    code, found = run("report", log, *flags, "-o", tmp_path / "report.html")
    assert code == 0
    assert "the deadline is 5 Feb 2026" in found["reason"]
    assert "The limits conflict" in (tmp_path / "report.html").read_text()
    assert run("release", log, *flags, "--max-open-severe", 2)[1]["ready"] is True
    assert run("release", log, *flags)[0] == 2


def test_no_page_says_ready_on_default_costs():
    app = visit("pages/release.py", project_of(finished_log()))
    assert "Cheapest release: today" in shown(app)
    assert "Ready" not in shown(app) + shown(go(app, "app.py"))


def test_a_date_that_rests_on_an_assumed_fall_is_provisional(tmp_path):
    (tmp_path / "level.csv").write_text(
        "Created\n" + "".join(f"{date(2026, 1, 5) + timedelta(k // 5)}\n" for k in range(350))
    )
    flags = [tmp_path / "level.csv", "--max-new", 140, "--after", 30, "--confidence", 0.6]
    found = run("release", *flags)[1]["exit_criteria"]
    assert found["likely_from"] is None
    assert found["provisional_from"]["date"] > "2026-03-15"
    assert "if defects slow down" in str(run("gate", *flags)[1]["cautions"])


@pytest.mark.slow
@pytest.mark.parametrize(("script", "tab"), [("models", "one"), ("effort", "split"), ("simulation", "paths")])
def test_a_control_that_only_explores_changes_no_decision(script, tab):
    project = Project()
    project.settings.release.use_reliability = True
    set_criterion(project, "reliability", 0.8)
    before = assessment_of(project)
    app = visit(project=project)
    app.session_state[f"{script}.tab.open"] = tab
    keys = [box.key for box in go(app, f"pages/{script}.py").number_input if box.value]
    for key in keys:
        box = app.number_input(key)
        box.set_value(box.value + 1 if isinstance(box.value, int) else 0.9 * box.value)
    assert keys
    assert not app.run().exception
    assert assessment_of(project) is before


def test_the_confidence_is_typed_in_percent():
    app = visit(project=(project := Project()))
    box = app.number_input(key="CriteriaSettings.confidence")
    assert box.value == 80
    box.set_value(57).run()
    assert project.settings.criteria.confidence == 0.57
