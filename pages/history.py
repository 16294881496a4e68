"""History: how does this release compare?"""

from srgm_app.frame import HISTORY, body, frame
from srgm_app.views.history import page

frame(HISTORY)
body(page.show)
