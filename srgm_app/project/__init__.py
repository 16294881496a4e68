"""What a visitor has loaded and set, and the file that keeps it.

state           `Project`: a `source` of files with its reading, and the `settings`
analysis        the costly results for that reading
lineage         this release among the others; `standing` has its open defects
terms           the settings for costs and limits as the core's arguments
typed           a model with typed parameters in place of a log; `examples` has one from each paper
project_file    saving and opening, checked by `schema`; `writing` replaces a file safely
"""

from srgm_app.project.state import Project

__all__ = ["Project"]
