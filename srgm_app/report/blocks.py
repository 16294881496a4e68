"""The kinds of thing that a report is made of."""

from dataclasses import dataclass
from typing import TypeAlias

import plotly.graph_objects as go

from srgm_app.results.tables import Figure, Table
from srgm_core.messages import Message


@dataclass(frozen=True)
class Answer:
    title: Message
    sentences: list[Message]
    look: str = "plain"


@dataclass(frozen=True)
class Paragraph:
    sentences: list[Message]
    caution: bool = False


@dataclass(frozen=True)
class Headline:
    figures: list[Figure]


@dataclass(frozen=True)
class Points:
    """A list under a heading."""

    title: Message
    items: list[Message]


@dataclass(frozen=True)
class Opinion:
    """The user's own words, with their line breaks. Without any, it is room to write by hand."""

    title: Message
    text: str


@dataclass(frozen=True)
class Approval:
    """Blank lines to sign on."""

    roles: list[Message]
    fields: list[Message]


Block: TypeAlias = Answer | Paragraph | Headline | Points | Opinion | Approval | Table | go.Figure
