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
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from srgm_app.serving.access import Key

_SECONDS_BETWEEN_COLLECTIONS = 5


def _patch(module: ModuleType, name: str, replacement: Callable[..., object]) -> None:
    """If Streamlit has renamed it, the patch would do nothing, so the server does not start."""
    if not hasattr(module, name):
        raise click.ClickException(f"This Streamlit has no {module.__name__}.{name}. Install an earlier version.")
    setattr(module, name, replacement)


def stay_offline() -> None:
    """Streamlit asks a service on the internet for this machine's address, and has no setting against it.

    It does so for its banner when it listens on every address, and on any address when a page of another origin
    connects. The machine's name serves for both.
    """
    from streamlit import net_util

    _patch(net_util, "get_external_ip", lambda: None)
    _patch(net_util, "get_internal_ip", lambda: socket.gethostname().lower())


def guard_with(key: "Key") -> None:
    """Put the guard around all that Streamlit serves, and the key into the address that it prints and opens."""
    from streamlit import config
    from streamlit.web.server import server_util
    from streamlit.web.server.starlette import starlette_server

    from srgm_app.serving.access import Guard

    make_app = vars(starlette_server)["create_starlette_app"]
    address_of = server_util.get_url

    def guarded_app(runtime: object) -> Guard:
        return Guard(make_app(runtime), key, config.get_option("server.baseUrlPath"))

    _patch(starlette_server, "create_starlette_app", guarded_app)
    _patch(server_util, "get_url", lambda host: key.added_to(address_of(host)))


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


def import_for_good() -> None:
    """Import what every page needs, and hide it from the garbage collector, which would only be slowed by it."""
    gc.disable()
    import_module("srgm_app.frame")
    gc.freeze()
    gc.enable()


def collect_garbage() -> None:
    """Free the data that visitors have replaced. Streamlit would do so after every page, and so hold up a meeting."""
    while True:
        time.sleep(_SECONDS_BETWEEN_COLLECTIONS)
        gc.collect()


def main(folder: str, opened: str, newer: str, *arguments: str) -> None:
    try:
        from streamlit.web import cli

        stay_offline()
        import_for_good()
        if opened:
            open_for_team(opened, json.loads(newer))
        if folder:
            from srgm_app.serving import visitors
            from srgm_app.serving.keeping import Folder

            visitors.SHELF = visitors.Shelf(folder=Folder(Path(folder)))
        threading.Thread(target=collect_garbage, daemon=True).start()
        cli.main.main([*arguments, "--runner.postScriptGC=false"], prog_name="streamlit", standalone_mode=False)
    except (KeyboardInterrupt, click.Abort):  # once it serves, Streamlit stops on Ctrl-C by itself
        sys.exit(130)
    except click.ClickException as error:
        error.show()
        sys.exit(2)


if __name__ == "__main__":
    main(*sys.argv[1:])
