"""The dashboard's process, which `srgm` starts: `python -m srgm_app.serving.server FOLDER STREAMLIT_ARGUMENTS...`

FOLDER is where visitors' work is kept, or "" for nowhere.
"""

import socket
import sys
from pathlib import Path

import click


def stay_offline() -> None:
    """Streamlit asks a service on the internet for this machine's address, and has no setting against it.

    It does so for its banner when it listens on every address, and on any address when a page of another origin
    connects. The machine's name serves for both.
    """
    from streamlit import net_util

    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: socket.gethostname().lower())


def main(folder: str, *arguments: str) -> None:
    try:
        from streamlit.web import cli

        stay_offline()
        if folder:
            from srgm_app.serving import visitors
            from srgm_app.serving.keeping import Folder

            visitors.SHELF = visitors.Shelf(folder=Folder(Path(folder)))
        cli.main.main(arguments, prog_name="streamlit", standalone_mode=False)
    except (KeyboardInterrupt, click.Abort):  # once it serves, Streamlit stops on Ctrl-C by itself
        sys.exit(130)
    except click.ClickException as error:
        error.show()
        sys.exit(2)


if __name__ == "__main__":
    main(*sys.argv[1:])
