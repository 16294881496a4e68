"""How each value of the log was taken, with the controls that confirm or change that."""

from collections.abc import Iterable, Sequence

import streamlit as st

from srgm_app.project import Project
from srgm_app.results.data import meanings
from srgm_app.text import _, _n, markdown, plain
from srgm_app.views.widgets import page_start
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess, answered
from srgm_core.reading.meanings.record import Ground, Meaning
from srgm_core.reading.options import SENSES, Role


def _give(project: Project, answers: Iterable[Answer]) -> None:
    project.change(**answered(project.source.options, answers))


def _count_of_guesses(project: Project) -> int:
    return len(meanings.guessed(project)) + len(meanings.other_guesses(project))


def show(project: Project) -> None:
    """The Data page's tab."""
    if project.draft:
        st.markdown(_("First answer the question about the last file, or discard that file."))
        return
    if not meanings.meanings_of(project) and not meanings.guesses_of(project):
        st.markdown(_("These data have no statuses, severities or types."))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if count := _count_of_guesses(project):
            notice = _n(
                "{n} meaning is a guess. Change it if it is wrong.",
                "{n} meanings are guesses. Change any that is wrong.",
                count,
            )
            st.markdown(f":orange[:material/help:] {notice}", width="stretch")
            answers = meanings.all_confirmations(project)
            st.button(_("Confirm the guesses"), type="primary", on_click=_give, args=(project, answers))
        else:
            st.markdown(":green[:material/check_circle:] " + _("Nothing here is a guess."), width="stretch")
    for index, guess in enumerate(meanings.other_guesses(project)):
        _other_guess(project, guess, index)
    for role in SENSES:
        if listed := meanings.of_role(project, role):
            _values(project, role, listed)
    options = project.source.options
    if options.meanings or options.confirmed or options.also_count:
        cleared: dict[str, object] = {"meanings": {}, "confirmed": (), "also_count": ()}
        st.button(_("Forget my answers"), type="tertiary", on_click=project.change, kwargs=cleared)


def _other_guess(project: Project, guess: Guess, index: int) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(_("It is assumed that {guess}.", guess=meanings.with_rows(project.reading, guess)), width="stretch")
        st.button(_("Confirm"), f"guess.confirm.{index}", on_click=_give, args=(project, guess.confirmation))
        if guess.correction:
            label = _("Count them apart") if guess.effect is Effect.SAME_CASE else _("Count them")
            st.button(label, f"guess.correct.{index}", on_click=_give, args=(project, guess.correction))


def _values(project: Project, role: Role, listed: Sequence[Meaning]) -> None:
    with st.container(border=True, gap="xxsmall"):
        columns = list(dict.fromkeys(meaning.column for meaning in listed))
        heading = f"**{markdown(role.meaning)}**"
        st.markdown(heading if columns == [plain(role.meaning)] else f"{heading} · {markdown(columns)}")
        first = page_start(len(listed), meanings.MOST_LISTED, f"meanings.{role}.page")
        for index, meaning in enumerate(listed[first : first + meanings.MOST_LISTED], first):
            _value(project, meaning, f"meaning.{role}.{project.serial}.{index}")


def _value(project: Project, meaning: Meaning, key: str) -> None:
    def take() -> None:
        if (sense := st.session_state.get(key)) not in (None, meaning.sense):
            _give(project, [Answer("meanings", meaning.value, sense)])

    value = markdown(meanings.shown_value(meaning))
    ground = markdown(meaning.ground.phrase)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{value} ({plain(meaning.rows)})", width="stretch")
        st.markdown(
            f":orange-badge[{ground}]" if meaning.ground is Ground.GUESS else f":small[{ground}]", width="content"
        )
        senses = SENSES[meaning.role]
        st.selectbox(
            value,
            senses,
            senses.index(meaning.sense),
            format_func=lambda sense: plain(sense.phrase),
            label_visibility="collapsed",
            width=150,
            key=key,
            on_change=take,
        )


def guesses_notice(project: Project) -> None:
    """A button that leads to the Meanings tab, unless that is open."""
    count = _count_of_guesses(project)
    if count and not project.draft and st.session_state.get("data.tab.open") != "meanings":
        label = _n("Check {n} guess about the files", "Check {n} guesses about the files", count)
        st.button(label, icon=":material/help:", on_click=_open_tab)


def _open_tab() -> None:
    st.session_state["data.tab.open"] = "meanings"


def confirm_offer(project: Project, conditions: Sequence[Guess]) -> None:
    """The guesses that alone withhold "ready". The button confirms those that stand beside it, and no others."""
    if not conditions or project.draft:
        return
    named = conditions[: meanings.CONDITIONS_NAMED]
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        checks = [_("Check that {guess}.", guess=meanings.with_rows(project.reading, guess)) for guess in named]
        st.markdown("  \n".join(checks), width="stretch")
        st.button(
            _("Yes, that is right"), type="primary", on_click=_give, args=(project, meanings.confirmations(named))
        )
        if st.button(_("No, change it on the Data page"), on_click=_open_tab):
            st.switch_page("pages/data.py")


def label_offer(project: Project) -> None:
    """Offer to count only the labelled issues, where labels mark the bugs, as on GitHub."""
    reading = project.reading
    if project.draft or not (notes := meanings.bug_label_note(reading)):
        return
    filters = {**reading.options.filters, reading.layout.columns[Role.LABELS]: tuple(meanings.bug_labels(reading))}
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/warning:] {markdown(notes[0])}", width="stretch")
        st.button(_("Count only those"), on_click=project.change, kwargs={"filters": filters})
