"""Where a new wave of defects starts, and analysing from there."""

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.text import moment
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.waves import change_points
from srgm_core.messages import Message, msg
from srgm_core.planning.release.verdict import screen


def starts(project: Project) -> list[float]:
    return list(map(float, cached(change_points)(project.data)))


def sentences(project: Project) -> list[Message]:
    if not (times := starts(project)):
        return []
    sentence = msg(
        "A new wave of defects starts after {when}, as with a new test phase or a late feature. One curve may not fit "
        "across it.",
        when=[moment(project.data, time) for time in times],
    )
    return [sentence]


def falling_start(project: Project) -> float | None:
    """Where the latest wave starts, if that wave is converging and the whole history is not."""
    whole = screen(candidate_of(project).data)
    if whole is None or whole.state != "not_converging" or releases_of(project).shipped or not starts(project):
        return None
    start = starts(project)[-1]
    return start if screen(cached(FaultData.since)(project.data, start)) is None else None


def falling_sentences(project: Project) -> list[Message]:
    if (start := falling_start(project)) is None:
        return []
    falling = msg(
        "The whole history shows no slowdown, but the latest wave of defects does. It starts after {when}.",
        when=moment(project.data, start),
    )
    return [falling]


def starting_after(project: Project, time: float) -> dict[str, object]:
    """The reading options that leave out everything up to this time."""
    if calendar := project.data.calendar:
        return {"start": calendar.date_at(time + 1)}
    return {"start_time": (project.source.options.start_time or 0) + time}


def left_out_note(project: Project, time: float) -> Message:
    """What `starting_after` would take out of the counts."""
    before = int(project.data.found_by(time))
    defects = project.reading.defects
    if defects is None or "open" not in defects:
        return msg("That leaves out the defects found before it, {count} in all.", count=before)
    still_open = defects[defects["open"] & (defects["time"] <= time)]
    return msg(
        "That leaves out the defects found before it, {count} in all. "
        "Still open among them: {open}, and severe too: {severe}.",
        count=before,
        open=len(still_open),
        severe=int(still_open["severe"].sum()) if "severe" in defects else msg("not known"),
    )
