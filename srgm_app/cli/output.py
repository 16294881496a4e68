"""Print results for a person or for a program."""

import json
import math
import os
import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from pathlib import Path

import click
import numpy as np

from srgm_app.project.writing import write_whole
from srgm_app.results.tables import Figure, Table
from srgm_app.text import render
from srgm_core.messages import InputError, Message, msg

Block = Message | Table | Iterable[Message | Figure]

_UNDECODED = re.compile("[\ud800-\udfff]")


def say(*blocks: Block) -> None:
    """Print each block, with an empty line between them. A caution that is also among the notes is printed once."""
    texts = []
    printed = list[Message]()
    for block in blocks:
        if isinstance(block, Message | Table):
            texts.append(_block(block))
        else:
            lines = [line for line in block if line not in printed]
            printed += [line for line in lines if isinstance(line, Message)]
            texts.append(_block(lines))
    click.echo("\n\n".join(filter(None, texts)))


def emit(result: dict[str, object]) -> None:
    """Strict JSON: a number that is not finite becomes null."""
    click.echo(json.dumps(_jsonable(result), indent=2, allow_nan=False))


def write(name: str, content: bytes) -> None:
    """Write an output file. Raises `InputError`, and then an old file of that name is as it was."""
    try:
        write_whole(Path(name), content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            msg("{name} cannot be written: {cause}. Check the path.", name=name, cause=error.strerror)
        ) from None


def legible(text: str) -> str:
    """An argument in another encoding than the system's, such as a name out of a Japanese zip file, as valid text."""
    if not _UNDECODED.search(text):
        return text
    try:
        return os.fsencode(text).decode("cp932")
    except UnicodeError:
        return _UNDECODED.sub("\ufffd", text)


def printable(value: object) -> str:
    """One line of text, without the control characters that a file could steer a terminal with."""
    text = render(value, legible).replace("–", "-")
    return "".join(" " if unicodedata.category(sign) == "Cc" else sign for sign in text)


def _block(block: Block | Figure) -> str:
    if isinstance(block, Message):
        return printable(block)
    if isinstance(block, Figure):
        detail = f" ({'; '.join(map(printable, block.lines))})" if block.lines else ""
        return f"{printable(block.label)}: {printable(block.value)}{detail}"
    if not isinstance(block, Table):
        return "\n".join(_block(line) for line in block)
    rows = [[printable(column.title) for column in block.columns]]
    rows += [
        [printable(column.text(cell)) for column, cell in zip(block.columns, row, strict=True)] for row in block.rows
    ]
    widths = [max(map(_width, cells)) for cells in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])

    def padded(index: int, cell: str) -> str:
        space = " " * (widths[index] - _width(cell))
        return cell + space if block.columns[index].decimals is None else space + cell

    return "\n".join("  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in text)


def _jsonable(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return _jsonable(value.tolist())
    if isinstance(value, dict):
        return {str(key): _jsonable(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(part) for part in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Message | str):
        return render(value, legible)
    return str(value) if isinstance(value, date) else value
