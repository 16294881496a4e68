"""The `srgm` command. Each subcommand imports its work only when it runs, so that `--help` is instant.

options, inputs     the flags, and the project that they make; `help` groups the flags
reading_flags, setting_flags, flag_values   what each kind of flag does to that project
analyses            inspect, fit (with `other_models`), forecast, release, history and report
checking, allocating, curves, fetching      gate; allocate; curve and simulate; fetch
output, json_parts  what is printed; `stopping` ends quietly on a closed pipe
"""

import gc
import io
import json
import os
import subprocess
import sys
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import click

from srgm_app.cli import options, stopping
from srgm_app.cli.help import TopicCommand


class _Group(click.Group):
    command_class = TopicCommand

    # Click catches a closed pipe and Ctrl-C inside `main`, and prints usage errors there too: hence all three.
    def main(self, *args: Any, **kwargs: Any) -> Any:
        with stopping.quietly():
            return super().main(*args, **kwargs)

    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        with stopping.quietly():
            return super().make_context(*args, **kwargs)

    @stopping.quietly()
    def invoke(self, ctx: click.Context) -> Any:
        """Bad input exits with 2 and its reason, and a bug with 3, so that 1 always means a gate that failed."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot hold every character
                stream.reconfigure(errors="replace")
        try:
            with stopping.quietly():
                return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except Exception as error:
            from srgm_app.cli.output import printable
            from srgm_app.cli.reading_flags import answers
            from srgm_core.messages import InputError

            if not isinstance(error, InputError):
                traceback.print_exc()
                ctx.exit(3)
            click.echo(f"Error: {printable(error.message)}", err=True)
            for choice, flags in answers(error):
                click.echo(f"  {printable(choice.label)}: {printable(flags)}", err=True)
            ctx.exit(2)


@click.group(cls=_Group, invoke_without_command=True)
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), help="Port to listen on.  [default: 8501, or the next free]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--keep-in", metavar="FOLDER", help="Keep visitors' work in this folder, through a restart.")
@click.option("--open", "opened", metavar="FILE", help="Start on this log or project, behind a key (SRGM_KEY).")
@click.option(
    "--newer", multiple=True, metavar="FILE", help="With --open: a file that a nightly job replaces. Repeatable."
)
@click.version_option(package_name="srgm-planner")
@click.pass_context
def main(
    context: click.Context,
    host: str,
    port: int | None,
    no_browser: bool,
    keep_in: str | None,
    opened: str | None,
    newer: tuple[str, ...],
) -> None:
    """Plan a release from a defect log. Without a command, start the dashboard.

    The commands take a log, the pages of one export, or a saved project.
    """
    if context.invoked_subcommand is not None:
        if opened is not None or newer:
            raise click.UsageError(
                "--open and --newer before a command are for the dashboard. Give the files after it."
            )
        gc.disable()  # until `_work` has imported the rest
        context.call_on_close(gc.enable)
        return
    if newer and opened is None:
        raise click.UsageError("--newer has no effect without --open. Add that, or leave it out.")
    for flag, path in [("--open", opened), *(("--newer", path) for path in newer)]:
        if path == "":  # such as a shell variable that is not set
            raise click.BadParameter("Give a file.", param_hint=flag)
    folder = ""
    if keep_in is not None:
        if not keep_in:  # such as a shell variable that is not set
            raise click.BadParameter("Give a folder.", param_hint="--keep-in")
        from srgm_app.serving.keeping import prepare

        prepare(Path(keep_in))
        folder = str(Path(keep_in).resolve())
    command = [sys.executable, "-P", "-m", "srgm_app.serving.server", folder]
    command.append(str(Path(opened).absolute()) if opened else "")
    command.append(json.dumps([str(Path(path).absolute()) for path in newer]))
    command += ["run", str(_entry_script()), f"--server.address={host}"]
    if port is not None:
        command.append(f"--server.port={port}")
    if no_browser:
        command.append("--server.headless=true")
    if os.name == "nt":  # Windows cannot replace a process
        context.exit(subprocess.call(command))
    os.execv(sys.executable, command)


@main.command(epilog="jira https://jira.example.com --project APP -o log.json")
@options.fetching
def fetch(**arguments: Any) -> None:
    """Fetch a project's issues and release dates from the tracker at ADDRESS.

    The token comes from SRGM_TOKEN. Jira Cloud also needs your e-mail address in SRGM_USER.
    """
    _work("fetching").fetch(**arguments)


@main.command(epilog="log.csv")
@options.reading
def inspect(**arguments: Any) -> None:
    """Show how FILES are read, and what becomes of every row."""
    _work("analyses").inspect(**arguments)


@main.command(epilog="log.csv --model exponential --model weibull")
@options.fitting
@options.reading
def fit(**arguments: Any) -> None:
    """Fit the growth models, and rank them."""
    _work("analyses").fit(**arguments)


@main.command(epilog="log.csv --within 30")
@options.forecasting
@options.cases
@options.releases
@options.reading
def forecast(**arguments: Any) -> None:
    """Forecast new defects, with intervals."""
    _work("analyses").forecast(**arguments)


@main.command(epilog="log.csv --testing-cost 800 --field-fix-cost 1000 --warranty 180")
@options.criteria
@options.what_if
@options.costs
@options.model_free
@options.releases
@options.reading
def release(**arguments: Any) -> None:
    """Say whether to ship, and what each date costs."""
    _work("analyses").plan(**arguments)


@main.command(epilog="releases.csv --release 2.4 --release-dates dates.csv")
@options.releases
@options.reading
def history(**arguments: Any) -> None:
    """Compare a release with the earlier ones."""
    _work("analyses").compare(**arguments)


@main.command(epilog="log.csv --budget 200")
@options.allocating
@options.releases
@options.reading
def allocate(**arguments: Any) -> None:
    """Split test effort among modules. FILES may also be a table with the columns name, a and r."""
    _work("allocating").allocate(**arguments)


@main.command(epilog="log.csv --factor 2 --fix-factor 1.5 --wait 7")
@options.team
@options.criteria
@options.releases
@options.reading
def simulate(**arguments: Any) -> None:
    """Simulate what a larger or faster team would change."""
    _work("curves").simulate(**arguments)


@main.command(epilog="exponential a=1000 b=0.05")
@options.typed
def curve(**arguments: Any) -> None:
    """Work from a MODEL with known PARAMS, and no data."""
    _work("curves").curve(**arguments)


@main.command(epilog="log.csv --max-open 20 --falling -o report.html")
@options.criteria
@options.what_if
@options.costs
@options.releases
@options.reading
@options.output
@options.full
def report(**arguments: Any) -> None:
    """Write the report, the workbook or a project file."""
    _work("analyses").report(**arguments)


@main.command(epilog="log.csv --max-open 60 --max-open-severe 10")
@options.criteria
@options.gate
@options.costs
@options.releases
@options.reading
def gate(**arguments: Any) -> None:
    """Exit with 0 if the criteria hold, 1 if not, and 2 on bad input."""
    sys.exit(0 if _work("checking").gate(**arguments) else 1)


def _work(name: str) -> ModuleType:
    """What is imported stays to the end, so collecting garbage in it only slows the start and the exit."""
    fresh = f"{__name__}.{name}" not in sys.modules
    module = import_module(f"{__name__}.{name}")
    if fresh:
        gc.freeze()
    gc.enable()
    return module


def _entry_script() -> Path:
    """`app.py`: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    packaged = package / "dashboard" / "app.py"
    return packaged if packaged.exists() else package.parent / "app.py"
