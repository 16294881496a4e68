"""History: how does this release compare?"""

from srgm_app.frame import HISTORY, frame, keep_work
from srgm_app.views.history import page

page.show(frame(HISTORY))
keep_work()
