"""Effort: where do the hours go?"""

from srgm_app.frame import EFFORT, body, frame
from srgm_app.project import Project
from srgm_app.results.effort.modules import has_components
from srgm_app.views.effort import allocation, effort_clock
from srgm_app.views.widgets import section
from srgm_core.messages import msg


def content(project: Project) -> None:
    tabs = {"split": msg("Split a budget"), "clock": msg("Growth against effort")}
    only_has_effort = project.data.effort is not None and not has_components(project.reading)
    if section("effort.tab", tabs, "clock" if only_has_effort else "split") == "clock":
        effort_clock.show(project)
    else:
        allocation.show(project)


frame(EFFORT)
body(content)
