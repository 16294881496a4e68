"""Build typed settings from plain values, such as those in JSON."""

from typing import Any, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError

from srgm_core.messages import InputError, msg

T = TypeVar("T")


def checked(kind: type[T], values: object) -> T:
    """An instance of the dataclass `kind`, or an `InputError` that names the first wrong value."""
    try:
        built: T = _adapter(kind).validate_python([values])[0]
    except ValidationError as error:
        first = error.errors()[0]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise cause from None
        name = ".".join(map(str, first["loc"][1:]))
        bounds = first.get("ctx", {})
        if "ge" in bounds:
            problem = msg("it must be at least {limit}", limit=_bound(bounds["ge"]))
        elif "le" in bounds:
            problem = msg("it must be at most {limit}", limit=_bound(bounds["le"]))
        elif first["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
            problem = msg("there is no such setting")
        else:
            problem = msg("it is missing, or not of the kind expected ({detail})", detail=first["msg"])
        raise InputError(msg("The value of “{name}” cannot be used: {problem}.", name=name, problem=problem)) from None
    return built


def as_plain(instance: object) -> Any:
    """The reverse of `checked`: values that JSON can hold."""
    return _adapter(type(instance)).dump_python([instance], mode="json")[0]


def _bound(limit: object) -> str:
    return f"{limit:g}" if isinstance(limit, int | float) else str(limit)


def _adapter(kind: Any) -> TypeAdapter[Any]:
    # A configuration can be given only for a container, from which the dataclasses inside inherit it.
    return TypeAdapter(list[kind], config=ConfigDict(extra="forbid", allow_inf_nan=False))
