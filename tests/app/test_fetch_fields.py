"""What a fetched issue says, from trackers that are set up as teams have them. `test_fetch` is about the requests."""

from datetime import date
from pathlib import Path

import pytest
from fetches import fetch, run, saved, waits  # noqa: F401
from stand_ins import OPEN_QUERY, PLANNED, SHIPPED, TODAY, TOKEN, Tracker, named, serving

import srgm_core as srgm

OPEN = 12  # of a stand-in's 96 defects


def read_from(tracker, *flags, **options):
    with serving(tracker):
        result = fetch(tracker, *flags)
    assert result.exit_code == 0, result.stderr
    return srgm.read("log.json", **options)


def failure_of(tracker, *flags, **env):
    with serving(tracker):
        result = fetch(tracker, *flags, **env)
    assert result.exit_code == 2
    assert not Path("log.json").exists()
    return result.stderr


def answering(ending, reply):
    return lambda path, _: path.endswith(ending) and reply


def when_open(fields, otherwise=None):
    return lambda one: (otherwise or {}) if one["closed"] else fields


def open_severe(reading):
    return (reading.defects["open"] & reading.defects["severe"]).sum()


def gate(*flags):
    return run("gate", "log.json", "--max-open-severe", "0", *flags).exit_code


def test_a_file_fetched_by_version_0_2_0_still_opens():
    reading = srgm.read(Path(__file__).with_name("fetched_v1.json"))
    assert reading.data.total == 16
    assert open_severe(reading) == 2
    assert reading.table.fetched.release_dates == {"1.0": date(2026, 9, 11), "2.0": date(2027, 1, 9)}
    assert reading.data.calendar.date_at(reading.data.end) == date(2026, 12, 20)


@pytest.mark.parametrize(
    ("kind", "status", "still_open"),
    [
        ("jira", {"name": "Resolved", "statusCategory": {"key": "indeterminate", "name": "In Arbeit"}}, OPEN),
        ("jira cloud", {"name": "Ready for Release", "statusCategory": {"key": "done"}}, 0),
        ("backlog", {"id": 3, "name": "処理済み"}, OPEN),
        ("backlog", {"id": 101, "name": "調査済み"}, OPEN),
        ("redmine", {"id": 3, "name": "Resolved", "is_closed": False}, OPEN),
        ("redmine", {"id": 9, "name": "On Hold", "is_closed": True}, 0),
    ],
)
def test_the_trackers_own_word_says_what_is_closed(kind, status, still_open):
    reading = read_from(Tracker(kind, more=when_open({"status": status})))
    assert reading.data.total == 96
    assert reading.defects["open"].sum() == still_open


def test_an_older_redmine_is_asked_once_for_its_closed_statuses():
    statuses = [{"id": 3, "name": "Resolved"}, {"id": 5, "name": "Closed", "is_closed": True}]
    tracker = Tracker(
        "redmine",
        more=when_open({"status": {"id": 3, "name": "Resolved"}}, {"status": {"id": 5, "name": "Closed"}}),
        meddle=answering("/issue_statuses.json", (200, {"issue_statuses": statuses}, {})),
    )
    assert read_from(tracker).defects["open"].sum() == OPEN
    assert sum(path == "/issue_statuses.json" for path, *_ in tracker.requests) == 1


def jira_with(name, values_if_open, values_if_closed):
    """Its custom fields all have this name."""

    def fields(values):
        return {f"customfield_{n}": value and {"value": value} for n, value in enumerate(values)}

    listed = [{"id": field, "name": name, "custom": True} for field in fields(values_if_open)]
    priority = {"priority": named("Medium")}
    more = when_open(fields(values_if_open) | priority, fields(values_if_closed) | priority)
    return Tracker("jira", more=more, meddle=answering("/field", (200, listed, {})))


@pytest.mark.parametrize(
    "values", [("Critical", None), (None, "Critical"), ("Critical", "Minor"), ("Minor", "Critical")]
)
def test_of_two_severity_fields_the_more_severe_counts(values):
    reading = read_from(jira_with("Severity", values, ("Minor", None)))
    assert open_severe(reading) == reading.defects["severe"].sum() == OPEN


@pytest.mark.parametrize("values", [("Minor", "Ouch"), ("Minor", "High")])
def test_a_second_severity_that_may_be_the_top_of_its_own_scale_holds_the_gate(values):
    read_from(jira_with("Severity", values, ("Critical", "Low")))
    assert gate() == 1


def test_two_mild_severities_open_the_gate():
    read_from(jira_with("Severity", ("Minor", "Low"), ("Critical", "High")))
    assert gate() == 0


def test_a_custom_field_that_is_named_as_jiras_own_priority_is_not_lost():
    assert open_severe(read_from(jira_with("Priority", ("Highest",), (None,)))) == OPEN


@pytest.mark.parametrize(
    ("name", "values", "kept"),
    [
        ("Found in", ("1.0", None, "2.0", "1.0"), "1.0, 2.0"),
        ("Date found", ("2026-03-02", "2026-03-01", None), "2026-03-01"),
        ("完了理由", ("Duplicate", "Fixed"), "Fixed"),
    ],
)
def test_other_fields_that_share_a_name_lose_no_defect(name, values, kept):
    with serving(jira_with(name, values, values)) as tracker:
        fetch(tracker)
    assert saved()["issues"][0][name] == kept


@pytest.mark.parametrize(("status", "remedy"), [(503, "Try again"), (403, "must be allowed"), (404, "the address")])
def test_a_failed_list_of_fields_fails_the_fetch(status, remedy):
    said = failure_of(Tracker("jira", meddle=answering("/field", (status, {}, {}))))
    assert "list of fields" in said
    assert remedy in said


@pytest.mark.parametrize("ending", ["/myself", "/search"])
def test_a_token_that_is_taken_for_no_one_fails_the_fetch(ending):
    anonymous = (200, {"issues": [], "total": 0}, {"X-AUSERNAME": "anonymous"})
    assert "for no one" in failure_of(Tracker("jira", public=True, meddle=answering(ending, anonymous)))


@pytest.mark.parametrize(("status", "cause"), [(401, "does not accept the token"), (503, "HTTP 503")])
def test_a_login_that_jira_does_not_confirm_fails_the_fetch_of_a_public_project(status, cause):
    assert cause in failure_of(Tracker("jira cloud", public=True, meddle=answering("/myself", (status, {}, {}))))


def test_a_public_project_needs_no_token():
    def meddle(path, query):
        reply = tracker.jira(path, query)
        return (401, {}, {}) if path.endswith("/myself") else (200, reply, {"X-AUSERNAME": "anonymous"})

    with serving(Tracker("jira", meddle=meddle)) as tracker:
        assert fetch(tracker, SRGM_TOKEN="").exit_code == 0
    assert open_severe(srgm.read("log.json")) == OPEN


@pytest.mark.parametrize(
    "meddle",
    [
        lambda *_: (403, {"error": "Failed to parse Connect Session Auth Token"}, {}),
        answering("/serverInfo", (200, {"deploymentType": "Cloud"}, {})),
    ],
)
def test_jira_cloud_without_a_user_says_so(meddle):
    assert "e-mail address in SRGM_USER" in failure_of(Tracker("jira cloud", meddle=meddle), SRGM_USER="")


def test_a_token_with_scopes_works_at_the_gateway_even_if_it_may_read_only_issues():
    out_of_scope = (401, {"code": 401, "message": "Unauthorized; scope does not match"}, {})
    tracker = Tracker("jira cloud", prefix="/ex/jira/1a-2b", meddle=answering(("/myself", "/serverInfo"), out_of_scope))
    assert open_severe(read_from(tracker)) == OPEN


def test_a_token_that_the_cloud_site_refuses_is_pointed_to_the_gateway():
    tracker = Tracker("jira cloud", meddle=answering("/serverInfo", (200, {"deploymentType": "Cloud"}, {})))
    assert "api.atlassian.com/ex/jira/CLOUD_ID" in failure_of(tracker, SRGM_TOKEN=f"scoped-{TOKEN}")


@pytest.mark.parametrize("typed_from", [60, 1000])
def test_github_bugs_with_a_label_and_no_type_count_and_tasks_do_not(typed_from):
    def more(one):
        return {"type": None, "labels": [named("kind/bug")]} if one["type"] == "Bug" and one["id"] < typed_from else {}

    assert read_from(Tracker("github", more=more)).data.total == 96


def github_rated(field):
    low = {"issue_field_name": "Priority", "data_type": "single_select", "single_select_option": named("Low")}
    private = {"issue_field_name": "Customer", "data_type": "text", "value": "A private name"}
    rated = {"issue_field_values": [{"issue_field_name": "Priority"} | field, private]}
    return Tracker("github", more=when_open(rated, {"issue_field_values": [low]}))


@pytest.mark.parametrize(
    "field",
    [
        {"data_type": "single_select", "value": 77, "single_select_option": named("Urgent")},
        {"data_type": "multi_select", "multi_select_options": [named("Low"), named("Urgent")]},
        {"data_type": "text", "value": "Urgent"},
    ],
)
def test_githubs_issue_fields_are_read(field):
    assert open_severe(read_from(github_rated(field))) == OPEN
    assert "private name" not in Path("log.json").read_text("utf-8")


def redmine_with(name, if_open, if_closed, definition=None):
    """Without a definition, the key is not an administrator's."""

    def field(value):
        return {"custom_fields": [{"id": 5, "name": name, "value": value}]}

    reply = (200, {"custom_fields": [{"id": 5, "name": name} | definition]}, {}) if definition else (403, b"", {})
    more = when_open(field(if_open), field(if_closed))
    return Tracker("redmine", more=more, meddle=answering("/custom_fields.json", reply))


def fetched_cells(tracker, name):
    with serving(tracker):
        result = fetch(tracker)
    assert result.exit_code == 0
    return {issue[name] for issue in saved()["issues"]}, result.stderr


CHOICES = [{"value": "1", "label": "Minor"}, {"value": "2", "label": "Critical"}]


@pytest.mark.parametrize("value", ["2", ["1", "2"]])
def test_redmines_key_value_severities_get_their_names(value):
    reading = read_from(
        redmine_with("Severity", value, "1", {"field_format": "enumeration", "possible_values": CHOICES})
    )
    assert open_severe(reading) == reading.defects["severe"].sum() == OPEN


def test_ids_without_names_never_pass_for_severities():
    cells, said = fetched_cells(redmine_with("Severity", "2", "1"), "Severity")
    assert cells == {"id 1", "id 2"}
    assert "administrator" in said
    assert not srgm.read("log.json").defects["severe"].any()
    assert gate() == 1
    assert gate("--means", "not_severe=id 2") == 0


@pytest.mark.parametrize(
    ("name", "values", "definition", "cells", "note"),
    [
        ("Severity", "12", {"field_format": "list"}, {"1", "2"}, ""),
        ("Severity", "19", {"field_format": "enumeration", "possible_values": CHOICES}, {"Minor", "id 9"}, "active"),
        ("Found in", ("11", "12"), {"field_format": "version"}, {"1.0", "2.0"}, ""),
        ("Found in", ("11", "12"), None, {"1.0", "2.0"}, "taken for the ids of versions"),
        ("Found in", ("11", "345"), None, {""}, "left out"),
        ("Found in", ("11", "2.0"), None, {"11", "2.0"}, ""),
    ],
)
def test_redmines_numbers_are_named_or_noted(name, values, definition, cells, note):
    found, said = fetched_cells(redmine_with(name, *values, definition), name)
    assert found == cells
    assert note in said if note else not said


def test_a_saved_query_of_open_issues_fails_the_fetch():
    assert "only open issues" in failure_of(Tracker("redmine"), "--query", f"query_id={OPEN_QUERY}")


def test_a_saved_query_of_all_statuses_works():
    assert read_from(Tracker("redmine"), "--query", "query_id=8").data.total == 96


def test_the_versions_of_subprojects_come_and_the_parents_date_counts():
    versions = {
        "/projects/2/versions.json": [
            {"name": "2.0", "due_date": "2001-01-01"},
            {"name": "A", "due_date": str(PLANNED)},
        ],
        "/projects/3/versions.json": [{"name": "A", "due_date": str(SHIPPED), "status": "closed"}],
    }
    tracker = Tracker(
        "redmine",
        more=lambda one: {"project": {"id": 2 + one["id"] % 3}},
        meddle=lambda path, _: path in versions and (200, {"versions": versions[path]}, {}),
    )
    assert read_from(tracker).table.fetched.release_dates == {"1.0": SHIPPED, "2.0": PLANNED, "A": PLANNED}


@pytest.mark.slow
def test_azure_is_paged_past_its_cap_of_20_000():
    with serving(Tracker("azure", 20_150, prefix="/tfs/DefaultCollection")) as tracker:
        assert fetch(tracker).exit_code == 0
    assert [int(issue["key"]) for issue in saved()["issues"]] == list(range(1, 20_151))
    assert saved()["total"] == 20_150


@pytest.mark.parametrize(("state", "still_open"), [("Active", OPEN), ("Resolved", OPEN), ("Parked", 0)])
def test_azures_state_categories_say_what_is_closed_for_each_type(state, still_open):
    reading = read_from(Tracker("azure", more=when_open({"System.State": state})))
    assert reading.data.total == 96
    assert open_severe(reading) == still_open


def test_without_state_categories_azures_stock_names_decide_and_any_other_is_open(monkeypatch):
    monkeypatch.setattr("stand_ins.AZURE_STATES", {})
    reading = read_from(Tracker("azure", more=when_open({"System.State": "Parked"})))
    assert open_severe(reading) == OPEN


def test_an_iteration_holds_the_defects_of_those_under_it():
    tracker = Tracker("azure")
    bugs = [one for one in tracker.issues if one["version"] == "2.0" and one["type"] == "Bug" and not one["duplicate"]]
    reading = read_from(tracker, release="2.0")
    assert reading.data.total == len(bugs)
    assert reading.table.fetched.release_dates == {"1.0": SHIPPED, "2.0": PLANNED, "2.0\\Sprint 1": TODAY}
    assert srgm.read("log.json", release="2.0\\Sprint 1").data.total == sum(one["id"] % 2 == 0 for one in bugs)


def test_azures_custom_fields_come():
    reading = read_from(Tracker("azure", more=lambda one: {"Custom.DateFound": one["created"]}))
    assert reading.data.total == 96
    assert saved()["issues"][0]["Date found"] == saved()["issues"][0]["created"]


@pytest.mark.parametrize("query", ["{}", "SELECT [Title] FROM workitems WHERE {} ORDER BY [Changed Date] DESC"])
def test_a_wiql_condition_narrows_the_search_but_keeps_the_order(query):
    condition = "[Work Item Type] = 'Bug' OR [Title] CONTAINS 'order by'"
    tracker = Tracker("azure")
    read_from(tracker, "--query", query.format(condition))
    sent = next(asked["query"] for path, asked, _ in tracker.requests if path.endswith("/wiql"))
    assert sent.endswith(f"= @project AND [System.Id] > 0 AND ({condition}) ORDER BY [System.Id] ASC")


def test_a_work_item_deleted_meanwhile_hides_no_other():
    tracker = Tracker("azure", meddle=lambda path, _: path.endswith("batch") and tracker.issues.pop(0) and None)
    read_from(tracker)
    assert [int(issue["key"]) for issue in saved()["issues"]] == list(range(2, 121))


@pytest.mark.parametrize(
    ("ending", "reply", "cause"),
    [
        ("", (203, b"<title>Azure DevOps Services | Sign In</title>", {}), "login page"),
        ("/workitemtypes", (403, {}, {}), "no permission"),
        ("/wiql", (200, {"workItems": []}, {}), "lists no issues"),
        ("/wiql", (200, {"workItems": [{"id": 1}]}, {}), "Check the kind"),
    ],
)
def test_a_failure_of_azure_names_its_cause(ending, reply, cause):
    assert cause in failure_of(Tracker("azure", meddle=answering(ending, reply)))
