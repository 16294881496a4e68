"""Try `srgm fetch` against a real Redmine: `python tools/try_redmine.py`, as root.

It needs Debian's redmine, redmine-sqlite and ruby-webrick, and runs Redmine on 127.0.0.1 with a scratch database of
invented issues. The fetch and Redmine's own CSV export must give the same history. A second project has what the API
gives only in part: custom fields that hold ids, saved queries, and a sub-project with a version of its own.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import pandas as pd
import requests

import srgm_core as srgm

HOME = Path("/usr/share/redmine")
SRGM = Path(sys.executable).with_name("srgm")
ISSUES = 650
DEPOT_ISSUES = 60
OPEN_SEVERE = 5  # of those. They are Resolved, which Redmine does not count as closed
FILL = f"""
Redmine::DefaultData::Loader.load("en")
Setting.rest_api_enabled, Setting.issues_export_limit, Setting.date_format = "1", "5000", "%Y-%m-%d"
Setting.notified_events = []
admin = User.current = User.where(admin: true).first
admin.update_columns(must_change_passwd: false)
admin.pref.update!(time_zone: "UTC")
severity = IssueCustomField.create!(
  name: "Severity", field_format: "list", possible_values: %w[Critical Major Minor],
  is_for_all: true, trackers: Tracker.all
)
project = Project.create!(name: "Shop", identifier: "shop", is_public: false, trackers: Tracker.all)
versions = [-90, 20].each_with_index.map do |days, n|
  project.versions.create!(name: "#{{n + 1}}.0", effective_date: Date.today + days)
end
parts = %w[Cart Search 会員].map {{ |name| project.issue_categories.create!(name: name) }}
random, statuses, trackers = Random.new(1), IssueStatus.sorted.to_a, Tracker.sorted.to_a
{ISSUES}.times do |n|
  issue = Issue.create!(
    project: project, author: admin, subject: "Symptom #{{n}}, \\"quoted\\"", category: parts.sample(random: random),
    tracker: trackers[random.rand < 0.8 ? 0 : 1], fixed_version: versions[n < 350 ? 0 : 1],
    custom_field_values: {{severity.id => severity.possible_values.sample(random: random)}}
  )
  created, status = Time.now - (200 - 195.0 * n / {ISSUES}) * 86400, statuses.sample(random: random)
  issue.update_columns(created_on: created, status_id: status.id, closed_on: status.is_closed ? created + 86400 : nil)
end

depot = Project.create!(name: "Depot", identifier: "depot", is_public: false, trackers: Tracker.all)
dock = Project.create!(name: "Dock", identifier: "dock", is_public: false, trackers: Tracker.all, parent: depot)
own = {{depot => "3.0", dock => "Dock 1"}}.to_h do |part, name|
  [part, part.versions.create!(name: name, effective_date: Date.today + 30)]
end
scope = {{projects: [depot, dock], trackers: Tracker.all}}
rank = IssueCustomField.create!(name: "重要度", field_format: "enumeration", **scope)
minor, critical = %w[Minor Critical].map {{ |name| rank.enumerations.create!(name: name) }}  # so the id 1 is mild
found_in = IssueCustomField.create!(name: "Found in", field_format: "version", **scope)
{DEPOT_ISSUES}.times do |n|
  part, hot = n.even? ? depot : dock, n < {OPEN_SEVERE}
  issue = Issue.create!(
    project: part.reload, author: admin, subject: "Symptom #{{n}}", tracker: trackers[0].reload,
    custom_field_values: {{rank.id => (hot ? critical : minor).id.to_s, found_in.id => own[part].id.to_s}}
  )
  created, status = Time.now - (70 - n) * 86400, IssueStatus.find_by!(name: hot ? "Resolved" : "Closed")
  issue.update_columns(created_on: created, status_id: status.id, closed_on: hot ? nil : created + 86400)
end
member = User.create!(login: "qa", firstname: "Q", lastname: "A", mail: "qa@example.com")
[depot, dock].each {{ |part| Member.create!(project: part, user: member, roles: [Role.find_by!(name: "Reporter")]) }}
queries = %w[o *].map do |statuses|
  filters = {{"status_id" => {{operator: statuses, values: [""]}}}}
  IssueQuery.create!(name: statuses, project: depot, user: admin, visibility: 2, filters: filters).id
end
puts
print({{admin: admin.api_key, member: member.api_key, open_query: queries[0], whole_query: queries[1]}}.to_json)
"""


def started(environment, port):
    find = 'print Gem::Specification.find_by_name("webrick").lib_dirs_glob'  # Redmine's Gemfile names no server
    environment = environment | {"RUBYLIB": subprocess.check_output(["ruby", "-e", find], text=True)}
    server = subprocess.Popen(
        ["bin/rails", "server", "-u", "webrick", "-b", "127.0.0.1", "-p", str(port), "--pid", environment["PID"]],
        cwd=HOME,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while server.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return server
        time.sleep(0.5)
    sys.exit("Redmine did not start.")


def fetch_into(folder, address, project, token, *flags):
    command = [SRGM, "fetch", "redmine", address, "--project", project, "-o", folder / "log.json", *flags]
    done = subprocess.run(command, env=os.environ | {"SRGM_TOKEN": token}, capture_output=True, text=True)
    print(f"Exit {done.returncode}:", (done.stdout + done.stderr).strip())
    return done.returncode


def check_fields(folder, address, made):
    fetch = partial(fetch_into, folder, address, "depot")
    log = folder / "log.json"
    for who, severities in {"admin": {"Minor", "Critical"}, "member": {"id 1", "id 2"}}.items():
        assert fetch(made[who]) == 0
        issues = json.loads(log.read_text("utf-8"))["issues"]
        assert {issue["重要度"] for issue in issues} == severities
        assert {issue["Found in"] for issue in issues} == {"3.0", "Dock 1"}
        reading = srgm.read(log)
        assert reading.data.total == DEPOT_ISSUES
        assert reading.defects["open"].sum() == OPEN_SEVERE
        assert reading.defects["severe"].sum() == (OPEN_SEVERE if who == "admin" else 0)
        assert set(reading.table.fetched.release_dates) == {"3.0", "Dock 1"}
        assert subprocess.run([SRGM, "gate", log, "--max-open-severe", "0"], capture_output=True).returncode == 1
        print(f"As {who}: the severities {sorted(severities)}, both projects' versions, and the gate stays shut")
    assert fetch(made["member"], "--query", f"query_id={made['open_query']}") == 2
    assert fetch(made["member"], "--query", f"query_id={made['whole_query']}") == 0
    assert srgm.read(log).data.total == DEPOT_ISSUES


def compare(folder, address, key):
    fetch = partial(fetch_into, folder, address)
    assert [fetch("shop", "wrong"), fetch("shop", ""), fetch("nowhere", key), fetch("shop", key)] == [2, 2, 2, 0]
    with requests.Session() as browser:  # the CSV export takes a login, and no key
        form = browser.get(f"{address}/login").text
        token = form.partition('name="authenticity_token" value="')[2].partition('"')[0]
        browser.post(f"{address}/login", {"username": "admin", "password": "admin", "authenticity_token": token})
        query = {"set_filter": 1, "status_id": "*", "sort": "id", "c[]": "all_inline", "encoding": "UTF-8"}
        (folder / "log.csv").write_bytes(browser.get(f"{address}/projects/shop/issues.csv", params=query).content)
    for release in (None, "1.0", "2.0"):
        fetched = srgm.read(folder / "log.json", release=release)
        today = fetched.data.calendar.date_at(fetched.data.end)
        # The CSV does not say that this Redmine counts Resolved as open.
        exported = srgm.read(folder / "log.csv", release=release, end=today, meanings={"open": ["Resolved"]})
        assert fetched.account.rows_read == exported.account.rows_read == ISSUES
        assert fetched.data.cumulative.tolist() == exported.data.cumulative.tolist()
        pd.testing.assert_frame_equal(fetched.defects, exported.defects.drop(columns="effort", errors="ignore"))
        print(f"Release {release}: the same {fetched.data.total} defects, {fetched.defects['open'].sum()} of them open")
    assert list(fetched.table.fetched.release_dates) == ["1.0", "2.0"]


if __name__ == "__main__":
    os.environ["NO_PROXY"] = "127.0.0.1"
    with tempfile.TemporaryDirectory() as name, socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
        free.close()
        own = {"RAILS_ENV": "production", "DATABASE_URL": f"sqlite3:{name}/db", "SCHEMA": f"{name}/schema.rb"}
        environment = os.environ | own | {"PID": f"{name}/pid", "LANG": "C.UTF-8"}
        subprocess.run(["bin/rake", "db:migrate"], cwd=HOME, env=environment, check=True, stdout=subprocess.DEVNULL)
        printed = subprocess.check_output(["bin/rails", "runner", FILL], cwd=HOME, env=environment, text=True)
        made = json.loads(printed.splitlines()[-1])
        server = started(environment, port)
        try:
            compare(Path(name), f"http://127.0.0.1:{port}", made["admin"])
            check_fields(Path(name), f"http://127.0.0.1:{port}", made)
        finally:
            server.terminate()
            server.wait()
