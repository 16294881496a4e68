"""Trackers on 127.0.0.1 that answer as their documentation says. The pages are named in srgm_app/trackers."""

import json
import re
import threading
from base64 import b64encode
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

TOKEN = "s3cret/t0ken+x"
TODAY = date.today()
OPEN_QUERY = "7"  # a query saved in Redmine with the status filter that a new one has
PROJECTS = {"github": "shop/app", "gitlab": "shop/app"}
SHIPPED, PLANNED = TODAY - timedelta(100), TODAY + timedelta(20)
AZURE_STATES = {
    "Bug": {"Active": "InProgress", "Resolved": "Resolved", "Closed": "Completed", "Parked": "Completed"},
    "Task": {"Active": "InProgress", "Closed": "Completed", "Parked": "Proposed", "Removed": "Removed"},
}
AZURE_FIELDS = {
    "System.Title": "Title",
    "System.Description": "Description",
    "System.WorkItemType": "Work Item Type",
    "System.State": "State",
    "System.Reason": "Reason",
    "System.AreaPath": "Area Path",
    "System.IterationPath": "Iteration Path",
    "System.CreatedDate": "Created Date",
    "Microsoft.VSTS.Common.ClosedDate": "Closed Date",
    "Microsoft.VSTS.Common.ResolvedReason": "Resolved Reason",
    "Microsoft.VSTS.Common.Severity": "Severity",
    "Microsoft.VSTS.Build.FoundIn": "Found In",
    "Custom.DateFound": "Date found",
}


def invented(number, count):
    """One of `count` reports over 200 days that end ten days ago. A tenth are tasks, and a tenth duplicates."""
    day = TODAY - timedelta(210 - min(200 * number // count, 200))
    return {
        "id": number + 1,
        "title": f"Symptom {number}",
        "type": "Task" if number % 10 == 3 else "Bug",
        "duplicate": number % 10 == 7,
        "created": f"{day}T12:00:00Z",
        "closed": None if number % 10 == 5 else f"{day + timedelta(2)}T12:00:00Z",
        "version": "1.0" if day < SHIPPED else "2.0",
    }


def named(name):
    return name and {"id": 1, "name": name}


@dataclass
class Tracker:
    kind: str
    count: int = 120
    most: int = 50
    """In one page, whatever is asked."""
    address: str = ""
    link_address: str = ""
    prefix: str = ""
    """The path under which it answers, as at Atlassian's gateway or in an organisation of Azure DevOps."""
    public: bool = False
    requests: list = field(default_factory=list)
    meddle: object = None
    """Called with each request's path and query. It may change the issues, or return a reply of its own."""
    more: object = lambda one: {}
    """Called with each invented issue. It gives the fields that a team's own setup adds or replaces."""

    def __post_init__(self):
        self.issues = [invented(number, self.count) for number in range(self.count)]

    def arguments(self):
        return [self.kind.split()[0], self.address + self.prefix, "--project", PROJECTS.get(self.kind, "APP")]

    def answer(self, path, query, headers):
        self.requests.append((path, query, headers))
        if self.meddle and (reply := self.meddle(path, query)):
            return reply
        if not path.startswith(self.prefix):
            return 404, {"message": "Not Found"}, {}
        path = path.removeprefix(self.prefix)
        given = {
            "jira cloud": headers.get("Authorization") == "Basic bWVAZXhhbXBsZS5jb206czNjcmV0L3Qwa2VuK3g=",
            "azure": headers.get("Authorization") == f"Basic {b64encode(f':{TOKEN}'.encode()).decode()}",
            "gitlab": headers.get("PRIVATE-TOKEN") == TOKEN,
            "redmine": headers.get("X-Redmine-API-Key") == TOKEN,
            "backlog": query.get("apiKey") == TOKEN,
        }
        if not self.public and not given.get(self.kind, headers.get("Authorization") == f"Bearer {TOKEN}"):
            return 401, {"message": f"Bad credentials: {query.get('apiKey', '')}"}, {}
        reply = getattr(self, self.kind.split()[0])(path, query)
        return (
            (404, {"message": "Not Found"}, {})
            if reply is None
            else reply
            if isinstance(reply, tuple)
            else (200, reply, {})
        )

    def page(self, start, size, *, ascending, everything=True):
        """By default, trackers give the newest first, and some only the open ones."""
        issues = self.issues if everything else [one for one in self.issues if not one["closed"]]
        return (issues if ascending else issues[::-1])[int(start) : int(start) + min(int(size), self.most)], len(issues)

    def jira(self, path, query):
        cloud = self.kind == "jira cloud"
        name = path.removeprefix("/rest/api/2").removeprefix("/rest/api/3" if cloud else "")
        if name in ("/search", "/search/jql"):
            if cloud != (name == "/search/jql"):
                return 410 if cloud else 404, {"errorMessages": ["The requested API has been removed."]}, {}
            start = int(query.get("nextPageToken", "t0")[1:] if cloud else query.get("startAt", 0))
            page, total = self.page(start, query["maxResults"], ascending="ORDER BY created ASC" in query["jql"])
            issues = [
                {
                    "id": str(10000 + one["id"]),
                    "key": f"APP-{one['id']}",
                    "fields": {
                        "summary": one["title"],
                        "issuetype": named(one["type"]),
                        "status": named("Done" if one["closed"] else "To Do")
                        | {"statusCategory": {"key": "done" if one["closed"] else "new"}},
                        "resolution": named(one["closed"] and ("Duplicate" if one["duplicate"] else "Done")),
                        "versions": [named(one["version"])],
                        "created": one["created"].replace("Z", ".000+0000"),
                        "resolutiondate": one["closed"],
                    }
                    | ({"customfield_7": {"value": "Critical"}} if "customfield_7" in query["fields"] else {})
                    | self.more(one),
                }
                for one in page
            ]
            if not cloud:
                return {"startAt": start, "maxResults": self.most, "total": total, "issues": issues}
            last = start + len(page) >= total
            return {"issues": issues, "isLast": last} | ({} if last else {"nextPageToken": f"t{start + len(page)}"})
        return {
            "/serverInfo": {"deploymentType": "Cloud" if cloud else "Server"},
            "/myself": {"displayName": "QA"},
            "/search/approximate-count": {"count": len(self.issues)},
            "/field": [
                {"id": f"customfield_{n}", "name": name, "custom": True}
                for n, name in enumerate(["Severity", "Team"], 7)
            ],
            "/project/APP/versions": [
                {"name": "1.0", "released": True, "releaseDate": str(SHIPPED)},
                {"name": "2.0", "released": False, "releaseDate": str(PLANNED)},
                {"name": "Later", "released": False},
            ],
        }.get(name)

    def linked(self, path, query, shown, **how):
        number = int(query.get("page", 1))
        page, total = self.page((number - 1) * self.most, query.get("per_page", 30), **how)
        link = f"<{self.link_address or self.address}{path}?{urlencode(query | {'page': number + 1})}>"
        headers = {"Link": f'{link}; rel="next"'} if number * self.most < total else {}
        stated = {"X-Total": str(total)} if self.kind == "gitlab" and total <= 10_000 else {}
        return 200, [record for one in page for record in shown(one)], headers | stated

    def github(self, path, query):
        def shown(one):
            issue = {
                "id": 7000 + one["id"],
                "number": one["id"],
                "title": one["title"],
                "body": "Steps to reproduce",
                "type": named(one["type"]),
                "state": "closed" if one["closed"] else "open",
                "state_reason": one["closed"] and ("duplicate" if one["duplicate"] else "completed"),
                "milestone": {"title": one["version"]},
                "labels": [named("area: cart, checkout")],
                "created_at": one["created"],
                "closed_at": one["closed"],
            } | self.more(one)
            return [issue, issue | {"id": -one["id"], "number": 10**6 + one["id"], "pull_request": {}}][
                : 1 + (one["id"] % 9 == 0)
            ]

        if path == "/api/v3/repos/shop/app/issues":
            how = {"ascending": query.get("direction") == "asc", "everything": query.get("state") == "all"}
            return self.linked(path, query, shown, **how)
        milestones = [
            {"title": "2.0", "state": "open", "due_on": f"{PLANNED}T07:00:00Z", "closed_at": None},
            {"title": "1.0", "state": "closed", "due_on": None, "closed_at": f"{SHIPPED}T12:00:00Z"},
        ]
        return milestones[: 1 + (query.get("state") == "all")] if path == "/api/v3/repos/shop/app/milestones" else None

    def gitlab(self, path, query):
        def shown(one):
            issue = {
                "id": 7000 + one["id"],
                "iid": one["id"],
                "title": one["title"],
                "issue_type": "issue",
                "severity": "UNKNOWN",
                "state": "closed" if one["closed"] else "opened",
                "milestone": {"title": one["version"]},
                "labels": [one["type"].lower()],
                "created_at": one["created"],
                "closed_at": one["closed"],
                "_links": {"closed_as_duplicate_of": f"{self.address}/issues/1" if one["duplicate"] else None},
            }
            return [issue]

        if path == "/api/v4/projects/shop%2Fapp/issues":
            return self.linked(path, query, shown, ascending=query.get("sort") == "asc")
        milestones = [
            {"title": "1.0", "state": "closed", "due_date": str(SHIPPED)},
            {"title": "2.0", "state": "active", "due_date": str(PLANNED)},
        ]
        return milestones if path == "/api/v4/projects/shop%2Fapp/milestones" else None

    def redmine(self, path, query):
        if path == "/issues.json":
            only_open = "status_id" not in query or query.get("query_id") == OPEN_QUERY
            how = {"ascending": query.get("sort") == "id", "everything": not only_open}
            page, total = self.page(query.get("offset", 0), query.get("limit", 25), **how)
            issues = [
                {
                    "id": one["id"],
                    "subject": one["title"],
                    "tracker": named(one["type"]),
                    "status": named("Rejected" if one["duplicate"] else "Closed" if one["closed"] else "New")
                    | {"is_closed": bool(one["closed"])},
                    "fixed_version": named(one["version"]),
                    "custom_fields": [{"id": 1, "name": "Customer", "value": "A private name"}],
                    "created_on": one["created"],
                    "closed_on": one["closed"],
                }
                | self.more(one)
                for one in page
            ]
            return {"issues": issues, "total_count": total, "offset": int(query.get("offset", 0)), "limit": self.most}
        versions = [
            {"id": 11, "name": "1.0", "status": "closed", "due_date": str(SHIPPED)},
            {"id": 12, "name": "2.0", "status": "open", "due_date": str(PLANNED)},
        ]
        return {"/projects/APP/versions.json": {"versions": versions}, "/users/current.json": {"user": {}}}.get(path)

    def backlog(self, path, query):
        if path == "/api/v2/issues" and query.get("projectId[]") == "42":
            page, _ = self.page(query.get("offset", 0), query.get("count", 20), ascending=query.get("order") == "asc")
            return [
                {
                    "id": 7000 + one["id"],
                    "issueKey": f"APP-{one['id']}",
                    "summary": one["title"],
                    "issueType": named({"Bug": "バグ", "Task": "タスク"}[one["type"]]),
                    "status": {"id": 4, "name": "完了"} if one["closed"] else {"id": 1, "name": "未対応"},
                    "resolution": named("重複" if one["duplicate"] else None),
                    "versions": [named(one["version"])],
                    "milestone": [],
                    "created": one["created"],
                }
                | self.more(one)
                for one in page
            ]
        return {
            "/api/v2/projects/APP": {"id": 42, "projectKey": "APP"},
            "/api/v2/issues/count": {"count": len(self.issues)},
            "/api/v2/projects/APP/versions": [
                {"name": "1.0", "archived": True, "releaseDueDate": f"{SHIPPED}T00:00:00Z"},
                {"name": "2.0", "archived": False, "releaseDueDate": f"{PLANNED}T00:00:00Z"},
            ],
        }.get(path)

    def azure(self, path, query):
        if "api-version" not in query:
            return 400, {"message": "No api-version was supplied."}, {}
        name = path.removeprefix("/APP/_apis/wit")
        if name == "/wiql":
            above = re.search(r"\[System.Id\] > (\d+)", query["query"])
            ids = [one["id"] for one in self.issues if one["id"] > int(above[1] if above else 0)]
            ids = sorted(ids, reverse="ORDER BY [System.Id] ASC" not in query["query"])[: int(query.get("$top", 10**9))]
            if len(ids) > 20_000:
                return 400, {"message": "VS402337: The number of work items returned exceeds the size limit"}, {}
            return {"queryType": "flat", "workItems": [{"id": number} for number in ids]}
        if name == "/workitemsbatch":
            if len(query["ids"]) > 200:
                return 400, {"message": "VS403474: You requested work items which exceeds the limit of 200"}, {}
            if not set(query["fields"]) <= set(AZURE_FIELDS):
                return 400, {"message": "Cannot find field."}, {}
            by_id = {one["id"]: one for one in self.issues}
            if query.get("errorPolicy") != "Omit" and not set(query["ids"]) <= set(by_id):
                return None
            items = [self.work_item(by_id[n], query["fields"]) if n in by_id else None for n in query["ids"]]
            return {"count": len(items), "value": items}
        sprint = {"name": "Sprint 1", "attributes": {"finishDate": f"{TODAY}T00:00:00Z"}}
        iterations = [
            {"name": "1.0", "attributes": {"finishDate": f"{SHIPPED}T00:00:00Z"}},
            {"name": "2.0", "attributes": {"finishDate": f"{PLANNED}T00:00:00Z"}, "children": [sprint]},
            {"name": "Later"},
        ]
        types = [
            {"name": kind, "states": [{"name": state, "category": category} for state, category in states.items()]}
            for kind, states in AZURE_STATES.items()
        ]
        return {
            "/workitemtypes": {"value": types},
            "/fields": {"value": [{"referenceName": field, "name": name} for field, name in AZURE_FIELDS.items()]},
            "/classificationnodes/iterations": {"name": "APP"}
            | ({"children": iterations} if "$depth" in query else {}),
        }.get(name)

    def work_item(self, one, wanted):
        """An empty field is left out."""
        in_sprint = one["version"] == "2.0" and one["id"] % 2 == 0
        fields = {
            "System.Title": one["title"],
            "System.Description": "Steps to reproduce",
            "System.WorkItemType": one["type"],
            "System.State": "Closed" if one["closed"] else "Active",
            "System.Reason": "Verified" if one["closed"] else "Approved",
            "System.AreaPath": "APP",
            "System.IterationPath": f"APP\\{one['version']}" + ("\\Sprint 1" if in_sprint else ""),
            "System.CreatedDate": one["created"],
            "Microsoft.VSTS.Common.ClosedDate": one["closed"],
            "Microsoft.VSTS.Common.ResolvedReason": one["closed"] and ("Duplicate" if one["duplicate"] else "Fixed"),
            "Microsoft.VSTS.Common.Severity": "3 - Medium" if one["closed"] else "1 - Critical",
            "Microsoft.VSTS.Build.FoundIn": f"20240101.{one['id']}",
        } | self.more(one)
        return {"id": one["id"], "rev": 1, "fields": {name: fields[name] for name in wanted if fields.get(name)}}


@contextmanager
def serving(tracker, tls=None):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            posted = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
            parts = urlsplit(self.path)
            status, body, headers = tracker.answer(parts.path, dict(parse_qsl(parts.query)) | posted, self.headers)
            content = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for name, value in ({"Content-Length": len(content)} | headers).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        def do_POST(self):
            self.do_GET()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None  # a client that has given up
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        tracker.address = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield tracker
        finally:
            server.shutdown()
