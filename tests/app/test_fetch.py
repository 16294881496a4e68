"""`srgm fetch` against stand-ins on 127.0.0.1."""

import json
import os
import ssl
import subprocess
import sys
import threading
import time
from datetime import UTC, datetime, timedelta
from email.utils import formatdate
from pathlib import Path

import pytest
import trustme
from fetches import fetch, run, saved, waits  # noqa: F401
from stand_ins import PLANNED, SHIPPED, TODAY, TOKEN, Tracker, invented, serving
from visits import go, shown, visit

import srgm_core as srgm
from srgm_app.project import Project
from srgm_app.project.arguments import releases_of
from srgm_app.project.project_file import restore
from srgm_app.project.source import Source
from srgm_app.trackers import github
from srgm_core.reading.options import File, ReadOptions

each_kind = pytest.mark.parametrize("kind", ["jira", "jira cloud", "github", "gitlab", "redmine", "backlog", "azure"])


def numbers():
    return [int(issue["key"].rpartition("-")[2]) for issue in saved()["issues"]]


def on_page(number, act):
    """Meddles with that request for issues."""
    pages = []

    def meddle(path, query):
        if path.endswith(("issues", "issues.json", "search", "jql", "wiql")):
            pages.append(query)
            return act() if len(pages) == number else None
        return None

    return meddle


@pytest.mark.slow
@each_kind
def test_all_issues_come_with_release_dates_and_today(kind):
    with serving(Tracker(kind)) as tracker:
        result = fetch(tracker)
    assert (result.exit_code, result.stderr) == (0, "")
    assert numbers() == list(range(1, 121))
    got = srgm.read("log.json", filters={"labels": ["bug"]} if kind == "gitlab" else {})
    assert (got.data.total, got.defects["open"].sum(), got.notes) == (96, 12, ())
    assert (
        got.data.calendar.date_at(got.data.end) == datetime.fromisoformat(saved()["fetched_at"]).astimezone(UTC).date()
    )
    project = Project(Source((File("log.json", Path("log.json").read_bytes()),), ReadOptions(release="2.0")))
    lineage = releases_of(project)
    assert (lineage.own.day, [(one.name, one.day) for one in lineage.earlier]) == (PLANNED, [("1.0", SHIPPED)])
    assert not any(text in Path("log.json").read_text("utf-8") for text in ("t0ken", "Steps to", "private name"))


@each_kind
def test_issues_created_meanwhile_cause_no_gap_or_repeat(kind):
    with serving(Tracker(kind)) as tracker:
        tracker.meddle = on_page(2, lambda: tracker.issues.extend(invented(n, 120) for n in range(120, 127)))
        assert fetch(tracker).exit_code == 0
    assert numbers() == list(range(1, 128))


@pytest.mark.parametrize("kind", ["jira", "redmine"])
def test_an_issue_deleted_meanwhile_hides_no_other(kind):
    with serving(Tracker(kind)) as tracker:
        tracker.meddle = on_page(2, lambda: tracker.issues.pop(0) and None)
        assert fetch(tracker).exit_code == 0
    assert sorted(numbers()) == list(range(1, 121))


def test_fewer_issues_than_stated_are_said_then_and_beside_every_answer():
    with serving(Tracker("redmine")) as tracker:
        tracker.meddle = on_page(3, lambda: (200, {"issues": [], "total_count": 120}, {}))
        assert "states 120 issues, but 100 came" in fetch(tracker).stderr
    assert "120 issues, but only 100" in json.loads(run("release", "log.json", "--json").stdout)["cautions"][0]


def test_a_server_that_ignores_the_offset_is_given_up_on():
    with serving(Tracker("backlog")) as tracker:
        tracker.meddle = lambda _, query: query.pop("offset", None) and None
        assert "same issues again" in fetch(tracker).stderr


def test_no_titles_leaves_out_free_text_and_a_pasted_token_is_never_saved():
    with serving(Tracker("jira")) as tracker:
        tracker.issues[0]["title"] = f"Login fails with {TOKEN}"
        fetch(tracker)
        assert saved()["issues"][0]["summary"] == "Login fails with ***"
        fetch(tracker, "--no-titles")
    assert "Symptom" not in json.dumps(saved())
    assert srgm.read("log.json").defects["severe"].all()  # from the custom field


@pytest.mark.parametrize(
    ("kind", "query", "sent"),
    [
        (
            "jira",
            'labels = a OR summary ~ "order by" ORDER BY rank',
            {"jql": 'project = "APP" AND (labels = a OR summary ~ "order by") ORDER BY created ASC, key ASC'},
        ),
        ("github", "labels=bug,needs%20fix&direction=desc", {"labels": "bug,needs fix", "direction": "asc"}),
        ("redmine", "tracker_id=1&status_id=closed", {"tracker_id": "1", "status_id": "closed", "project_id": "APP"}),
    ],
)
def test_the_query_narrows_the_search_but_keeps_the_order(kind, query, sent):
    with serving(Tracker(kind)) as tracker:
        assert fetch(tracker, "--query", query).exit_code == 0
    assert sent.items() <= tracker.requests[-1][1].items()


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [
        (429, lambda: {"Retry-After": "7"}, 7),
        (503, lambda: {"Retry-After": formatdate(time.time() + 30, usegmt=True)}, 31),
        (403, lambda: {"X-RateLimit-Remaining": "0", "X-RateLimit-Reset": int(time.time()) + 50}, 51),
        (502, dict, 1),
        (200, lambda: {"Content-Length": 999}, 1),
    ],
)
def test_a_busy_or_broken_reply_is_waited_out(waits, status, headers, seconds):  # noqa: F811
    with serving(Tracker("github")) as tracker:
        tracker.meddle = on_page(2, lambda: (status, {}, headers()))
        assert fetch(tracker).exit_code == 0
    assert (waits, len(numbers())) == ([pytest.approx(seconds, abs=1.5)], 120)


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((429, {}, {"Retry-After": "1"}), "rate limit", 5),
        ((429, {}, {"Retry-After": "3600"}), "60 minutes", 1),
        ((500, b"oops", {}), "HTTP 500", 5),
        ((403, {"errors": [{"message": "Not a member"}]}, {}), "no permission.*Not a member", 1),
        ((404, {}, {}), "no such project", 1),
        ((400, {"errors": ["Bad date"]}, {}), "rejects the search.*Bad date", 1),
        ((200, b"<form><input type=password>", {}), "login page", 1),
        ((302, b"", {"Location": "/api/v2/issues?then=login"}), "login page", 5),
        ((200, b"<h1>Our company</h1>", {}), "Check the kind and the address", 1),
        ((200, {"hello": 1}, {}), "Check the kind and the address", 1),
        ((200, [], {}), "lists no issues", 1),
    ],
)
def test_a_failure_names_its_cause_and_leaves_the_old_file(reply, cause, tries):
    Path("log.json").write_text("yesterday's")
    with serving(Tracker("backlog", meddle=lambda path, _: path == "/api/v2/issues" and reply)) as tracker:
        result = fetch(tracker)
    assert (result.exit_code, Path("log.json").read_text()) == (2, "yesterday's")
    assert all(words in result.stderr for words in cause.split(".*"))
    assert sum(path == "/api/v2/issues" for path, *_ in tracker.requests) == tries


@each_kind
def test_a_wrong_token_is_named_but_not_shown(kind):
    with serving(Tracker(kind)) as tracker:
        result = fetch(tracker, SRGM_TOKEN="another-t0ken")
    assert (result.exit_code, "does not accept the token" in result.stderr) == (2, True)


def test_jira_going_on_anonymously_after_a_failed_login_is_a_failure():
    with serving(
        Tracker("jira", meddle=lambda *_: (200, [], {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}))
    ) as tracker:
        assert "does not accept the token" in fetch(tracker).stderr


def test_jira_cloud_is_also_known_by_its_removed_search():
    with serving(Tracker("jira cloud", meddle=lambda path, _: "serverInfo" in path and (403, {}, {}))) as tracker:
        assert (fetch(tracker).exit_code, len(numbers())) == (0, 120)


@pytest.mark.parametrize("kind", ["gitlab", "backlog"])
def test_a_redirect_to_another_host_is_not_followed(kind):
    with serving(Tracker(kind)) as other, serving(Tracker(kind)) as tracker:
        tracker.meddle = lambda path, _: (302, b"", {"Location": f"{other.address}{path}?apiKey={TOKEN}"})
        result = fetch(tracker)
    assert (result.exit_code, other.requests, "another host" in result.stderr) == (2, [], True)


def test_a_redirect_on_the_same_host_is_followed():
    moved = (301, b"", {"Location": "/api/v2/projects/APP"})
    with serving(Tracker("backlog", meddle=lambda path, _: path.endswith("/OLD") and moved)) as tracker:
        run("fetch", "backlog", tracker.address, "--project", "OLD", "-o", "log.json")
    assert tracker.requests[1][:2] == ("/api/v2/projects/APP", {"apiKey": TOKEN})


def test_a_next_link_to_another_host_is_asked_of_our_own():
    with serving(Tracker("github")) as other, serving(Tracker("github", link_address=other.address)) as tracker:
        fetch(tracker)
    assert (other.requests, len(numbers())) == ([], 120)


def test_a_silent_server_times_out():
    over = threading.Event()
    with serving(Tracker("backlog", meddle=lambda *_: over.wait(5) and None)) as tracker:
        result = fetch(tracker, "--timeout", "0.1")
        over.set()
    assert (result.exit_code, "does not answer in time" in result.stderr) == (2, True)


def test_a_companys_certificate_works_once_it_is_named():
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path("company.pem")
    with serving(Tracker("backlog"), tls) as tracker:
        assert "certificate" in fetch(tracker).stderr
        assert fetch(tracker, REQUESTS_CA_BUNDLE="company.pem").exit_code == 0
        assert fetch(tracker, SSL_CERT_FILE="company.pem").exit_code == 0


def test_a_proxy_is_used_unless_the_host_is_excepted():
    with serving(Tracker("redmine")) as proxy, serving(Tracker("redmine")) as tracker:
        assert (fetch(tracker, HTTP_PROXY=proxy.address).exit_code, tracker.requests) == (0, [])
        assert fetch(tracker, HTTP_PROXY=proxy.address, NO_PROXY="127.0.0.1").exit_code == 0
    assert len(tracker.requests) == len(proxy.requests)


def test_an_address_with_a_secret_or_no_scheme_is_refused_before_any_request():
    with serving(Tracker("jira")) as tracker:
        own = tracker.address
        for address in (own.replace("//", "//me:t0ken@"), f"{own}?apiKey=t0ken", own.removeprefix("http://")):
            assert run("fetch", "jira", address, "--project", "APP", "-o", "log.json").exit_code == 2
    assert tracker.requests == []


def test_githubs_api_is_found_from_the_address_that_people_know():
    assert (
        github.api_address("https://github.com")
        == github.api_address("https://api.github.com")
        == "https://api.github.com"
    )
    assert github.api_address("https://git.example.com") == "https://git.example.com/api/v3"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress():
    screen, terminal = os.openpty()
    with serving(Tracker("redmine")) as tracker:
        command = [Path(sys.executable).with_name("srgm"), "fetch", *tracker.arguments(), "-o", "log.json"]
        subprocess.run(command, stderr=terminal, check=True, capture_output=False)
    assert b"120/120" in os.read(screen, 10_000)


@pytest.mark.slow
def test_a_nightly_gate_follows_the_trackers_date_unless_one_was_typed():
    def planned(*flags):
        assert run("report", "project.json", "--newer", "log.json", *flags, "-o", "now.json").exit_code == 0
        return releases_of(restore(File("now.json", Path("now.json").read_bytes()))).own.day

    with serving(Tracker("jira")) as tracker:
        fetch(tracker)
    assert run("report", "log.json", "--release", "2.0", "--max-new", "999", "-o", "project.json").exit_code == 0
    Path("log.json").write_text(json.dumps(saved()).replace(str(PLANNED), str(PLANNED + timedelta(7))))
    assert planned() == PLANNED + timedelta(7)
    assert planned("--release-date", str(PLANNED)) == PLANNED
    gate = run("gate", "project.json", "--newer", "log.json")
    assert (gate.exit_code, "APP-116  Symptom 115  Critical" in gate.stdout) == (1, True)


def test_an_overdue_release_is_not_taken_to_have_shipped():
    with serving(Tracker("jira")) as tracker:
        fetch(tracker)
    content = json.dumps(saved()).replace(str(PLANNED), str(TODAY - timedelta(5))).encode()
    project = Project(Source((File("log.json", content),), ReadOptions(release="2.0")))
    assert (releases_of(project).shipped, releases_of(project).own.day) == (False, None)
    assert "not marked as released" in str(project.reading.notes[0])


def test_the_history_page_shows_the_trackers_dates_without_taking_them_as_typed():
    with serving(Tracker("jira")) as tracker:
        fetch(tracker)
    project = Project(Source((File("log.json", Path("log.json").read_bytes()),), ReadOptions(release="2.0")))
    page = visit("pages/history.py", project)
    page.session_state["history.tab.open"] = "dates"
    assert "The first row is this release" in shown(page.run())
    assert go(page, "app.py").date_input(key="planned").value == PLANNED
    assert project.settings.history.dates == {}


def test_the_data_page_only_shows_the_line_and_quotes_what_was_typed():
    page = visit("pages/data.py", Project())
    page.session_state["source.tab.open"] = "more"
    page.run().text_input(key="fetch.project").set_value("A; echo b").run()
    assert page.code[0].value == "srgm fetch jira https://jira.example.com --project 'A; echo b' -o log.json"


def test_the_data_page_has_a_line_for_azure_devops():
    page = visit("pages/data.py", Project())
    page.session_state["source.tab.open"] = "more"
    page.run().selectbox(key="fetch.kind").set_value("azure").run()
    assert page.code[0].value == "srgm fetch azure https://dev.azure.com/organization --project App -o log.json"
