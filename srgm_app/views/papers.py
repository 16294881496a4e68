"""The row above the four pages on growth models: their basis, and the papers' method and examples."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.project.examples import EXAMPLES, OURS, example_project
from srgm_app.project.settings import ExampleName
from srgm_app.results.papers import PAPERS
from srgm_app.serving import session
from srgm_app.text import _, markdown, plain
from srgm_app.views.widgets import bind, cautions
from srgm_core.forecasting.clocks import slowdown
from srgm_core.messages import msg
from srgm_core.models.catalogue import MODELS

_WITHOUT_PUBLISHED_FIGURES = ("warranty", "model_free", "allocation")


def toolbar(project: Project, script: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{_('Basis')}**", width="content")
        _basis_control(project)
        st.space("stretch")
        method = st.popover(_("Method"), icon=":material/function:", key="method", on_change="rerun")
    if method.open:
        with method, st.container(width=680):
            for name, example in EXAMPLES.items():
                if example.page == script:
                    _method(name)
    if not project.settings.typed.active and (stall := slowdown(candidate_of(project).data)):
        cautions([msg("{stall} A single model takes that for convergence. The forecast does not.", stall=stall)])


def _basis_control(project: Project) -> None:
    def title(name: str) -> str:
        if project.settings.typed.active:
            return plain(msg("Typed model"))
        return plain(MODELS[name].title if name else msg("The forecast"))

    st.selectbox(
        _("Basis"),
        ["", *MODELS],
        format_func=title,
        label_visibility="collapsed",
        disabled=project.settings.typed.active,
        width=290,
        **bind(project.settings.models, "pinned"),
    )


def _method(name: ExampleName) -> None:
    paper = PAPERS[name]
    st.markdown(f"**{markdown(paper.subject)}**")
    with st.container(gap="xxsmall"):
        for sentence, equation in paper.steps:
            st.markdown(markdown(sentence))
            st.latex(equation)
    st.caption(markdown(paper.citation))
    label = _("Open the example: {subject}", subject=paper.subject)
    help = _("Your own work is put aside, and one click brings it back.")
    st.button(label, key=f"example.{name}", help=help, on_click=_open_example, args=(name,))


def _open_example(name: ExampleName) -> None:
    session.visit_example(example_project(name))
    st.session_state["method"] = False
    for page in ("models", "release", "effort", "simulation"):
        st.session_state.pop(f"{page}.tab.open", None)


def example_notice(visitor: session.Visitor, project: Project) -> None:
    """Says that a paper's example is open, and offers the way back."""
    name = project.settings.example
    if name is None:
        return
    sentences = [_("This is the example for “{subject}”.", subject=PAPERS[name].subject)]
    if name in _WITHOUT_PUBLISHED_FIGURES:
        sentences.append(markdown(OURS))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(" ".join(sentences), width="stretch")
        if own := visitor.put_aside:
            st.button(_("Back to {name}", name=own.source.title), icon=":material/undo:", on_click=session.go_back)
