"""The line that fetches a log. The dashboard has no login, so it never fetches for its visitors."""

import shlex

import streamlit as st

from srgm_app.text import _
from srgm_app.trackers import KINDS

_EXAMPLES = {
    "jira": ("https://jira.example.com", "APP"),
    "github": ("https://github.com", "owner/repository"),
    "gitlab": ("https://gitlab.example.com", "group/project"),
    "redmine": ("https://redmine.example.com", "app"),
    "backlog": ("https://example.backlog.com", "APP"),
    "azure": ("https://dev.azure.com/organization", "App"),
}


def show() -> None:
    left, middle, right = st.columns([1, 2, 1])
    kind = left.selectbox(_("Tracker"), list(KINDS), format_func=KINDS.__getitem__, key="fetch.kind")
    address, project = _EXAMPLES[kind]
    address = middle.text_input(_("Address"), placeholder=address, key="fetch.address").strip() or address
    project = right.text_input(_("Project"), placeholder=project, key="fetch.project").strip() or project
    st.code(shlex.join(["srgm", "fetch", kind, address, "--project", project, "-o", "log.json"]), None, wrap_lines=True)
    how = [
        _(
            "Put your API token in the variable SRGM_TOKEN, run this line in a terminal, and upload log.json. "
            "It brings the release dates too."
        )
    ]
    if kind == "jira":
        how.append(_("Jira Cloud also needs your e-mail address in SRGM_USER."))
    st.caption(" ".join(how))
