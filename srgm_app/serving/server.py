"""The dashboard's process: `python -m srgm_app.serving.server KEEP_IN OPEN NEWER STREAMLIT...`

The first two are paths, or "" where that flag is not given, and NEWER is a JSON list. The rest goes to Streamlit.
"""

import gc
import json
import os
import socket
import sys
import threading
import time
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srgm_app.serving.garbage import collect_in_background

if TYPE_CHECKING:
    from srgm_app.serving.access import Key


_SECONDS_TO_START = 5
_UNGUARDED = "This version of Streamlit cannot be guarded with a key. Install an earlier one."


def stay_offline() -> None:
    """Streamlit asks a service on the internet for this machine's address, and has no setting against it.

    It does so for its banner when it listens on every address, and on any address when a page of another origin
    connects. The machine's name serves for both.
    """
    net_util = sys.modules.get("streamlit.net_util")
    if not (hasattr(net_util, "get_external_ip") and hasattr(net_util, "get_internal_ip")):
        click.echo("This version of Streamlit may look up the machine's public address on the internet.", err=True)
        return
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: socket.gethostname().lower())


def guard_with(key: "Key") -> None:
    """Put the guard around all that Streamlit serves, and the key into the address that it prints and opens."""
    from streamlit import config

    from srgm_app.serving.access import IN_FORCE, Guard

    try:
        server_util = import_module("streamlit.web.server.server_util")
        starlette_server = import_module("streamlit.web.server.starlette.starlette_server")
        make_app = starlette_server.create_starlette_app
        address_of = server_util.get_url
    except (ImportError, AttributeError):
        raise click.ClickException(_UNGUARDED) from None

    def guarded_app(runtime: object) -> Guard:
        return Guard(make_app(runtime), key, config.get_option("server.baseUrlPath"))

    vars(starlette_server)["create_starlette_app"] = guarded_app
    vars(server_util)["get_url"] = lambda host: key.added_to(address_of(host))
    threading.Thread(target=_stop_unless_set, args=(IN_FORCE,), daemon=True).start()


def _stop_unless_set(in_force: threading.Event) -> None:
    """A Streamlit that builds its app in another way would pass the guard by. The guard itself tells that it runs."""
    from streamlit import runtime

    while not runtime.exists():
        time.sleep(0.05)
    if not in_force.wait(_SECONDS_TO_START):
        click.echo(_UNGUARDED, err=True)
        os._exit(2)


def open_for_team(opened: str, newer: list[str]) -> None:
    """Ends the process with 2 if the file cannot be read."""
    from srgm_app.serving import team
    from srgm_app.serving.access import LEAST_SAFE_LENGTH, Key
    from srgm_app.text import plain
    from srgm_core.messages import InputError, msg
    from srgm_core.reading.options import AmbiguityError

    chosen = os.environ.get("SRGM_KEY", "").strip()
    if 0 < len(chosen) < LEAST_SAFE_LENGTH:
        click.echo(
            plain(
                msg("SRGM_KEY is short enough to be guessed. Use {count} characters or more.", count=LEAST_SAFE_LENGTH)
            ),
            err=True,
        )
    key = Key(chosen)
    try:
        team.FILES = team.TeamFiles(Path(opened), [Path(path) for path in newer], key)
    except InputError as error:
        problem = error.message
        if isinstance(error, AmbiguityError):
            remedy = msg("Answer that on the Data page, save the project, and open that file instead.")
            problem = msg("{first} {second}", first=problem, second=remedy)
        raise click.ClickException(plain(problem)) from None
    guard_with(key)


def main(folder: str, opened: str, newer: str, *arguments: str) -> None:
    try:
        gc.disable()  # it would only slow the imports
        from streamlit.web import cli

        import_module("srgm_app.frame")
        collect_in_background()
        gc.enable()
        stay_offline()
        if opened:
            open_for_team(opened, json.loads(newer))
        if folder:
            from srgm_app.serving import visitors
            from srgm_app.serving.keeping import Folder

            visitors.SHELF = visitors.Shelf(folder=Folder(Path(folder)))
        cli.main.main(list(arguments), prog_name="streamlit", standalone_mode=False)
    except (KeyboardInterrupt, click.Abort):  # once it serves, Streamlit stops on Ctrl-C by itself
        sys.exit(130)
    except click.ClickException as error:
        error.show()
        sys.exit(2)


if __name__ == "__main__":
    main(*sys.argv[1:])
