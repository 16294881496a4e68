"""The team's own record in words: how this release compares, and where the limits come from."""

from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, percent
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.record import Record

_MUCH_LARGER = 2  # times this release's defects so far
_COUNTS = ("open_defects", "open_severe", "new_defects")


def last_releases(record: Record) -> Message:
    names = {3: msg("your last three releases"), 4: msg("your last four releases"), 5: msg("your last five releases")}
    return names[len(record.shipments)]


def counts_today(checklist: Checklist) -> dict[str, int]:
    """This release's open and open severe defects, and the median of the new ones if it shipped today."""
    situation = checklist.situation
    counts = {check.name: int(check.value) for check in checklist.checks if check.value is not None}
    counts["new_defects"] = int(situation.outcomes.new(situation.today, situation.after).quantiles(0.5))
    return counts


def comparison(checklist: Checklist) -> tuple[Message, list[Message]]:
    """A headline for a release without exit criteria, and the sentences under it."""
    assert checklist.record
    releases = last_releases(checklist.record)
    counts = counts_today(checklist)
    titles = {
        "open_severe": msg("More severe defects open than any of {releases}", releases=releases),
        "open_defects": msg("More defects open than any of {releases}", releases=releases),
        "new_defects": msg("More new defects to come than after any of {releases}", releases=releases),
    }
    worse = [name for name in titles if name in checklist.sources and counts.get(name, 0) > checklist.limits[name]]
    sentences = [_against_the_worst(checklist, name, counts[name]) for name in worse]
    new = next(check for check in checklist.checks if check.name == "new_defects")
    if not worse and not new.met and new.value is not None:
        chance = percent(1 - new.value)
        sentences.append(msg("The chance of more new defects than after any of them is {chance}.", chance=chance))
    sentences.append(msg("For a yes or a no, take “no worse than those” as your exit criteria."))
    return titles[worse[0]] if worse else msg("In line with {releases}", releases=releases), sentences


def _against_the_worst(checklist: Checklist, name: str, count: int) -> Message:
    most = checklist.limits[name]
    if name == "open_severe":
        return msg("Severe defects open: {count}, where they shipped with at most {most}.", count=count, most=most)
    if name == "open_defects":
        return msg("Defects open: {count}, where they shipped with at most {most}.", count=count, most=most)
    return msg(
        "New defects in {length} if it shipped today: about {count}, where they had at most {most}.",
        length=duration(checklist.situation.candidate.data, checklist.situation.after),
        count=count,
        most=most,
    )


def notes(checklist: Checklist) -> list[Message]:
    """What the reader should know about limits that come from earlier releases."""
    record = checklist.record
    if record is None or not record.is_enough:
        return []
    found = checklist.situation.candidate.data.total
    sources = {source.release.name: source.found for source in checklist.sources.values()}
    sentences = [
        msg(
            "{release} was a much larger release, with {count} defects by its day against {found} here so far.",
            release=name,
            count=count,
            found=found,
        )
        for name, count in sources.items()
        if count >= _MUCH_LARGER * found
    ]
    if "open_defects" not in record.worst:
        sentences.append(
            msg("The files do not say what was open when those releases shipped. Export the closing dates.")
        )
    if any(shipment.has_guesses for shipment in record.shipments):
        sentences.append(msg("A defect whose status or severity is only a guess does not raise these limits."))
    return sentences


def table(checklist: Checklist | None) -> Table | None:
    """Each comparable release on its own release day, latest first."""
    if checklist is None or checklist.record is None or not checklist.record.is_enough:
        return None
    candidate = checklist.situation.candidate
    own = counts_today(checklist)
    rows: list[tuple[object, ...]] = [(msg("This release, today"), candidate.data.total, *map(own.get, _COUNTS))]
    for shipment in reversed(checklist.record.shipments):
        rows.append((shipment.release.name, shipment.found, *map(shipment.counts.get, _COUNTS)))
    new = msg("New in {length}", length=duration(candidate.data, checklist.situation.after))
    columns = [
        Column(msg("Release")),
        Column(msg("Found"), 0),
        Column(msg("Open"), 0),
        Column(msg("Open severe"), 0),
        Column(new, 0, msg("For this release, the median of the forecast.")),
    ]
    return Table(msg("Earlier releases on their release day"), columns, rows)
