"""Defects: where are they, and why?"""

from srgm_app.frame import DEFECTS, frame
from srgm_app.views import defects

defects.show(frame(DEFECTS))
