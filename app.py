"""Overview: can we ship? This is also Streamlit's entry point."""

from srgm_app.frame import OVERVIEW, frame
from srgm_app.views.overview import page

page.show(frame(OVERVIEW))
