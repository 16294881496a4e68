"""Widgets that each show one reading option. A change reads the file again."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from srgm_app.project import Project
from srgm_app.text import plain
from srgm_core.messages import msg

_MAX_VALUES = 1000


class OptionForm:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.options = project.editing.options
        self.reading = project.reading

    def edit(self, key: str, shown: object, changes: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """Keyword arguments for a widget that shows `shown`, and whose new value `changes` turns into options."""
        key = f"read.{key}"
        st.session_state[key] = shown

        def take() -> None:
            if st.session_state.get(key, shown) != shown:  # Streamlit also calls this for a widget that is gone
                self.project.change(**changes(st.session_state[key]))

        return {"key": key, "on_change": take}

    def option(self, name: str, default: object = None) -> dict[str, Any]:
        value = getattr(self.options, name)
        return self.edit(name, default if value is None else value, lambda new: {name: new})

    def select(self, label: str, name: str, choices: dict[Any, object], help: str | None = None) -> None:
        """A select box whose first entry leaves the option to be worked out."""
        values = [None, *choices]
        titles = [msg("Automatic"), *choices.values()]
        current = getattr(self.options, name)

        def changes(index: int | str) -> dict[str, Any]:
            """When another file brings other choices, Streamlit hands back the old title in place of an index."""
            return {name: values[index]} if isinstance(index, int) else {}

        binding = self.edit(name, values.index(current) if current in values else 0, changes)
        st.selectbox(label, range(len(values)), format_func=lambda index: plain(titles[index]), help=help, **binding)

    def values(self, label: str, counts: dict[str, int], binding: dict[str, Any], help: str | None = None) -> None:
        """A choice among a column's values, each with its number of rows."""
        chosen = st.session_state[binding["key"]]
        st.multiselect(
            label,
            list(dict.fromkeys([*list(counts)[:_MAX_VALUES], *chosen])),
            format_func=lambda value: f"{value[:60] or plain(msg('(empty)'))} ({plain(counts.get(value, 0))})",
            placeholder=plain(msg("Choose values")),
            help=help,
            **binding,
        )
