"""`--help` with its flags grouped by topic, and an example at the end."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])


def topic(title: str, *flags: Callable[[Any], Any]) -> Callable[[Function], Function]:
    """Add these flags to a command, under one heading. Those that have a heading already keep it."""

    def decorate(command: Function) -> Function:
        before = len(vars(command).get("__click_params__", ()))
        for flag in reversed(flags):
            command = flag(command)
        for parameter in vars(command)["__click_params__"][before:]:
            vars(parameter).setdefault("topic", title)
        return command

    return decorate


class TopicCommand(click.Command):
    """Its `epilog` is an example of its arguments."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        topics: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                topics.setdefault(vars(parameter).get("topic", "Output"), []).append(record)
        for title in sorted(topics, key=lambda title: title == "Output"):
            with formatter.section(title):
                formatter.write_dl(topics[title])

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Example"):
            formatter.write(f"  srgm {self.name} {self.epilog}\n")
