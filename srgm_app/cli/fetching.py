"""`srgm fetch`."""

import ipaddress
import sys
from contextlib import closing
from datetime import datetime
from importlib import import_module
from pathlib import Path
from urllib.parse import urlsplit

import click

from srgm_app.cli.output import emit, legible, printable, say, write
from srgm_app.trackers.causes import unexpected
from srgm_app.trackers.connection import Connection, Credentials, checked_address
from srgm_app.trackers.log import Listing, Log, gather
from srgm_core.messages import InputError, Message, msg, msg_n

_ISSUES_PER_REDRAW = 20  # of the progress bar


def fetch(
    kind: str, address: str, project: str, query: str, output: str, titles: bool, timeout: float, as_json: bool
) -> None:
    address = checked_address(legible(address))
    project = legible(project)
    query = legible(query)
    if not Path(output).parent.is_dir():
        raise InputError(msg("The folder of {name} does not exist. Check the path.", name=output))
    login = Credentials.from_environment()
    began = datetime.now().astimezone()
    if login.token and _in_the_clear(address):
        _tell(msg("The address has no https, so the token crosses the network unencrypted."))
    with closing(Connection(address, login, timeout, _tell)) as tracker:
        try:
            listing = import_module(f"srgm_app.trackers.{kind}").listing(tracker, project, query)
            log = _gathered(tracker, listing, titles)
            about = {"tracker": kind, "address": address, "project": project, "query": query}
            content = log.content({name: login.safe_to_save(text) for name, text in about.items()}, began)
        except InputError:
            raise
        except (KeyError, TypeError, AttributeError, ValueError):  # JSON of another shape
            raise InputError(unexpected(tracker.host)) from None
    if not log.issues:
        raise InputError(
            msg("The tracker lists no issues, so nothing is written. Check --project, --query and the token.")
        )
    write(output, content.encode(errors="replace"))
    notes = list(log.notes)
    if log.stated not in (None, len(log.issues)):
        notes.append(
            msg(
                "The tracker states {stated} issues, but {received} came. If they were not changing just now, some are "
                "missing.",
                stated=log.stated,
                received=len(log.issues),
            )
        )
    if as_json:
        emit({"issues": len(log.issues), "stated": log.stated, "releases": len(log.releases), "notes": notes})
    else:
        say(msg_n("{n} issue is written to {name}.", "{n} issues are written to {name}.", len(log.issues), name=output))
    for note in notes:
        _tell(note)


def _gathered(tracker: Connection, listing: Listing, titles: bool) -> Log:
    log = Log(listing.releases, {})
    steps = gather(tracker, listing, log, titles=titles)
    first = next(steps)  # which tells the total
    each = (None for step in ([first], steps) for count in step for _ in range(count))
    with click.progressbar(
        each,
        log.stated or None,
        show_pos=True,
        file=sys.stderr,
        hidden=not sys.stderr.isatty(),
        update_min_steps=_ISSUES_PER_REDRAW,
    ) as bar:
        for _ in bar:
            pass
    return log


def _in_the_clear(address: str) -> bool:
    parts = urlsplit(address)
    try:
        local = parts.hostname == "localhost" or ipaddress.ip_address(parts.hostname or "").is_loopback
    except ValueError:
        local = False
    return parts.scheme == "http" and not local


def _tell(message: Message) -> None:
    click.echo(printable(message), err=True)
