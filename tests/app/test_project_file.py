import base64
import gzip
import json
from datetime import date
from pathlib import Path

import pytest
from histories import tracker_export
from visits import SCRIPTS, counts_project, go, project_of, shown, tracker_project, visit

from srgm_app.project import Project, project_file
from srgm_app.project.arguments import candidate_of, cases_of, releases_of
from srgm_app.project.settings import Adjustment
from srgm_app.project.source import Source
from srgm_app.results.assessment import cost_decision
from srgm_app.serving import visitors
from srgm_app.serving.work import MAX_AGE, Work
from srgm_app.updating import load_newer
from srgm_core import InputError
from srgm_core.reading import limits
from srgm_core.reading.options import File

DROPPED = {"examined", "used"}  # what a page last showed, which was no input to any result
VERSION_1 = Path(__file__).with_name("project_v1.json")
VERSION = {"Affects Version/s": ("2.1",)}


def reopened(content):
    return project_file.restore(File("saved.json", content))


@pytest.mark.slow
def test_a_saved_project_opens_to_the_same_pages():
    project = project_of(tracker_export(), filters=VERSION, working_days=True, holidays=(date(2025, 4, 29),))
    settings = project.settings
    settings.release.per_time, settings.release.use_deadline, settings.release.deadline_date = (
        70.0,
        True,
        date(2025, 9, 1),
    )
    settings.models.fixed, settings.simulation.factor = {"gamma": {"shape": 1.5}}, 1.5
    settings.effort.adjustments["ui"] = Adjustment(weight=3.0)
    again = reopened(project_file.save(project))
    assert (again.source, again.settings) == (project.source, settings)
    first, second = visit(project=project), visit(project=again)
    for script in SCRIPTS:
        assert shown(go(first, script)) == shown(go(second, script))


def test_the_version_1_file_opens_whole():
    project, saved = reopened(VERSION_1.read_bytes()), json.loads(VERSION_1.read_bytes())
    assert (project.data.total, project.source.earlier.found, project.settings.release.per_time) == (150, 134, 120)
    now = json.loads(project_file.save(project))
    assert holds(now["settings"], saved["settings"])
    assert saved["options"].items() <= now["options"].items()


def holds(now, saved):
    """Whether every saved value is still there, at any depth."""
    if isinstance(saved, dict):
        return all(holds(now[name], value) for name, value in saved.items() if name not in DROPPED)
    return now == saved


def test_the_version_2_file_opens_whole():
    content = VERSION_1.with_name("project_v2.json").read_bytes()
    project, saved = reopened(content), json.loads(content)
    assert [one.name for one in releases_of(project).earlier] == ["old", "2.0"]
    assert (project.settings.criteria.ticked, project.settings.criteria.new_defects) == (["new_defects", "falling"], 12)
    assert (project.data.total, releases_of(project).own.day, candidate_of(project).typed_field_ratio) == (
        150,
        date(2025, 6, 20),
        0.7,
    )
    assert (cases_of(project).done, cases_of(project).planned.sum()) == (30, 60)
    now = json.loads(project_file.save(project))
    assert holds(now["settings"], saved["settings"])
    assert saved["options"].items() <= now["options"].items()
    assert saved["added_releases"][0]["options"].items() <= now["added_releases"][0]["options"].items()


def changed(path, value):
    saved = place = json.loads(VERSION_1.read_bytes())
    *parents, last = path
    for key in parents:
        place = place[key]
    place[last] = value
    return json.dumps(saved).encode()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (VERSION_1.read_bytes()[:-200], "is damaged"),
        (b"[1]", "is damaged"),
        (changed(["version"], project_file.VERSION + 1), "newer SRGM Planner"),
        (changed(["files", 0, "content"], "AAAA"), "is damaged"),
        (changed(["files"], []), "is damaged"),
        (changed(["settings", "release", "warranty"], -5), "release.warranty"),
        (changed(["settings", "models", "pinned"], "astrology"), "astrology"),
        (changed(["options", "timezone"], ["Tokyo"]), "timezone"),
    ],
    ids=range(8),
)
def test_a_bad_project_file_says_so_and_changes_nothing(content, cause):
    project = tracker_project()
    app = visit("pages/data.py", project)
    app.session_state["source.tab.open"] = "project"
    go(app, "pages/data.py").file_uploader[0].upload("saved.json", content).run()
    assert cause in shown(app)
    assert app.session_state["project"] is project


def test_a_project_cannot_unpack_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpack to more than 1 MB"):
        reopened(changed(["files", 0, "content"], base64.b64encode(gzip.compress(bytes(2**22))).decode()))


def test_a_newer_export_keeps_the_choices_and_shows_what_moved():
    project = project_of(tracker_export(), filters=VERSION, end=date(2025, 5, 2))
    project.settings.release.per_time, project.settings.release.fix_in_field = 200.0, 1000.0
    before, found = cost_decision(project), project.data.total
    load_newer(project, (File("later.csv", tracker_export().encode()),))
    after = cost_decision(project := reopened(project_file.save(project)))
    assert (project.data.total, after.terms.costs) == (150, before.terms.costs)
    days = [project.data.calendar.date_at(decided.release_time) for decided in (before, after)]
    text = shown(visit(project=project))
    assert f"Since 2 May 2025, {150 - found} more defects were found" in text
    assert f"moved {abs((days[1] - days[0]).days)} day" in text


def test_another_filter_ends_the_comparison_and_frees_the_defaults():
    project = reopened(VERSION_1.read_bytes())
    project.change(end=date(2025, 6, 30))
    assert project.source.earlier
    project.change(filters={"Component/s": ("core",)})
    assert (project.source.earlier, project.settings.release.held_defaults) == (None, {})


def test_kept_work_is_bounded_in_size_and_age():
    clock, project = [0], Project()
    work = Work(project.source, project.settings, None)
    shelf = visitors.Shelf(2 * work.size, lambda: clock[0])
    for token in "abc":
        shelf.keep(token, work)
    assert [shelf.find(token) for token in "abcd"] == [None, work, work, None]
    clock[0] = MAX_AGE + 1
    assert shelf.find("c") is None


def test_only_a_well_formed_token_is_taken_from_the_browser():
    token = visitors.token_from("'; alert(1); '")
    assert token.isalnum()
    assert visitors.token_from(token) == token != visitors.token_from(None)


def test_another_upload_keeps_what_was_typed_on_working_days_but_not_the_old_logs_own():
    project = project_of(tracker_export(), working_days=True)
    project.settings.release.warranty, criteria = 50.0, project.settings.criteria
    criteria.ticked, criteria.accepted, criteria.total_cases = ["falling"], ["APP-1"], 10
    project.offer(Source((File("other.csv", tracker_export(2).encode()),)))
    criteria = project.settings.criteria
    assert (project.settings.release.warranty, criteria.ticked) == (70, ["falling"])
    assert (criteria.accepted, criteria.total_cases) == ([], None)


def test_a_newer_export_in_another_unit_waits_and_the_criteria_stay():
    project = counts_project([9, 7, 4])
    project.settings.criteria.ticked = ["falling"]
    load_newer(project, (File("later.csv", b"period,new defects\n1,9\n2,7\n3,4\n4,2"),))
    assert (project.data.total, "the one before in weeks" in str(project.draft.problem)) == (20, True)
    project.change(unit="week")
    assert (project.data.total, project.source.earlier.found, project.settings.criteria.ticked) == (22, 20, ["falling"])


def test_the_version_3_file_opens_whole():
    content = VERSION_1.with_name("project_v3.json").read_bytes()
    project = reopened(content)
    assert project.settings.models.mission == 3
    assert project.settings.criteria.fix_pace == 1.5
    assert project.source.options.meanings == {"closed": ("Shipped",)}
    saved = json.loads(content)
    now = json.loads(project_file.save(project))
    assert holds(now["settings"], saved["settings"])
    assert saved["options"].items() <= now["options"].items()


def test_the_version_4_file_opens_whole():
    content = VERSION_1.with_name("project_v4.json").read_bytes()
    project = reopened(content)
    assert project.settings.criteria.like_earlier
    assert holds(json.loads(project_file.save(project))["settings"], json.loads(content)["settings"])


def test_the_version_5_file_opens_whole():
    content = VERSION_1.with_name("project_v5.json").read_bytes()
    project = reopened(content)
    assert (project.settings.picture_format, project.settings.other_opinions) == ("svg", {"0.9": "It went well."})
    saved = json.loads(content)
    now = json.loads(project_file.save(project))
    assert saved["version"] == 5
    assert holds(now["settings"], saved["settings"])
    assert saved["options"].items() <= now["options"].items()


def test_a_criterion_without_its_limit_is_refused_and_not_dropped():
    with pytest.raises(InputError, match="“open_defects” is ticked, but has no limit"):
        reopened(changed(["settings", "criteria"], {"ticked": ["open_defects"]}))
