"""Release: when, and at what cost?"""

from srgm_app.frame import RELEASE, frame, keep_work
from srgm_app.project.typed import typed_model_of
from srgm_app.views.release import page, typed

project = frame(RELEASE)
if model := typed_model_of(project):
    typed.show(model)
else:
    page.show(project)
keep_work()
