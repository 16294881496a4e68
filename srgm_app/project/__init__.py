"""What a visitor has loaded and set, and the file that keeps it.

state           `Project`: a `source` of files with its reading, and the `settings`
loading         sorting out files that come together; `readings` shares a reading among projects
releases        choosing a release, and adding the others' files and dates
criteria        setting the exit criteria, and adding test cases
arguments       all of that as the core's arguments; `terms` does so for the costs
typed           a model with typed parameters in place of a log; `examples` has one from each paper
project_file    saving and opening, checked by `schema`; `writing` replaces a file safely
"""

from srgm_app.project.state import Project

__all__ = ["Project"]
