"""Notes and errors as a template with values, so that an application can translate them."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Message:
    """A sentence for the user. `str(message)` gives it in English.

    Values are numbers, dates, other messages, text from the user's data, or lists of these.
    With a `plural` template, the value `n` chooses between the two.
    """

    template: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    plural: str | None = None

    def __str__(self) -> str:
        template = self.plural if self.plural and self.values["n"] != 1 else self.template
        return template.format_map({name: _plain(value) for name, value in self.values.items()})

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"


def msg(template: str, /, **values: object) -> Message:
    """Build a message. The template is a literal with bare `{name}` fields, so that gettext can extract it."""
    return Message(template, values)


def msg_n(singular: str, plural: str, n: float, /, **values: object) -> Message:
    """Build a message whose wording depends on the number `n`, which is available as `{n}`."""
    return Message(singular, {"n": n, **values}, plural)


def _plain(value: object) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_plain, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value)


class InputError(ValueError):
    """Input that cannot be used. The text names the cause and the remedy, and `.message` is its translatable form.

    >>> import srgm_core as srgm
    >>> try:
    ...     srgm.FaultData.from_counts([3, 1.5])
    ... except srgm.InputError as error:
    ...     print(error)
    Count 2 is 1.5, which is not a number of defects. Give whole numbers.
    """

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message
