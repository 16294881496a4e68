"""Progress: are we on plan?"""

from srgm_app.frame import PROGRESS, frame
from srgm_app.views import progress

progress.show(frame(PROGRESS))
