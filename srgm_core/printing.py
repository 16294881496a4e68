"""How a result prints in a notebook: in a line or two, and never as its arrays."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

_MOST_VALUES = 6


def in_brief(result: Any) -> str:
    """A `__repr__` for a dataclass. A result inside it shows only its numbers and words."""
    return _with_fields(result, is_inside=False)


def _with_fields(result: Any, *, is_inside: bool) -> str:
    values = {field.name: getattr(result, field.name) for field in fields(result) if field.repr}
    if is_inside:
        values = {name: value for name, value in values.items() if isinstance(value, float | int | str)}
    listed = [f"{name}={_brief(value)}" for name, value in values.items()]
    return f"{type(result).__name__}({', '.join([*listed, '...'] if is_inside else listed)})"


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, Mapping):
        return f"<{len(value)} items>"
    if isinstance(value, np.ndarray | list | tuple):
        items = value.ravel() if isinstance(value, np.ndarray) else value
        return f"<{len(items)} values>" if len(items) > _MOST_VALUES else f"[{', '.join(map(_brief, items))}]"
    if is_dataclass(value) and type(value).__str__ is object.__str__:
        return _with_fields(value, is_inside=True)
    return repr(value.item() if isinstance(value, np.generic) else value)
