"""Release: when, and at what cost?"""

from srgm_app.frame import RELEASE, body, frame
from srgm_app.project import Project
from srgm_app.project.typed import typed_model_of
from srgm_app.views.release import page, typed


def content(project: Project) -> None:
    if model := typed_model_of(project):
        typed.show(model)
    else:
        page.show(project)


frame(RELEASE)
body(content)
