"""A copy of a visitor's work at one moment, and the bounds on how much of it the server keeps."""

import copy
from dataclasses import dataclass
from typing import Self

from srgm_app.project import Project
from srgm_app.project.settings import Settings
from srgm_app.project.source import Source
from srgm_core.samples import DEFAULT_SAMPLE, SAMPLES

MAX_AGE = 24 * 3600
MAX_BYTES = 500 * 2**20
OVERHEAD = 2**20  # for the settings, and so that the number of visitors is bounded too


@dataclass(frozen=True)
class Work:
    """It shares the files' bytes with the project, so making and comparing one costs the same for any size of log."""

    source: Source
    settings: Settings
    language: str | None = None
    unsaved: bool = False

    @classmethod
    def of(cls, project: Project, language: str | None = None, unsaved: bool = False) -> Self:
        return cls(project.source, copy.deepcopy(project.settings), language, unsaved)

    @classmethod
    def nothing(cls, language: str | None) -> Self:
        """The work of a visitor who has only chosen a language: the untouched first sample."""
        source = Source.of(DEFAULT_SAMPLE)
        return cls(source, source.starting_settings(), language)

    @property
    def size(self) -> int:
        return OVERHEAD + sum(len(file.content) for file in self.source.every_file)

    @property
    def worth(self) -> int:
        """How much would be lost with it: 2 for the visitor's own files, 1 for a changed sample, and otherwise 0."""
        sample = self.source.sample
        if not sample or self.source.added or self.source.cases not in ((), Source.of(SAMPLES[sample]).cases):
            return 2
        return 0 if is_untouched_sample(self.source, self.settings) else 1

    def matches(self, project: Project) -> bool:
        return self.source == project.source and self.settings.as_chosen() == project.settings.as_chosen()

    def reopened(self) -> Project:
        return Project(self.source, copy.deepcopy(self.settings))


def is_untouched_sample(source: Source, settings: Settings) -> bool:
    if not source.sample or source != Source.of(SAMPLES[source.sample]):
        return False
    return settings.as_chosen() == source.starting_settings().as_chosen()
