"""The team's own record in words: how this release compares, and where the limits come from."""

from srgm_app.results.tables import Column, Table
from srgm_app.text import duration
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.record import Record

_COUNTS = ("open_defects", "open_severe", "new_defects")


def last_releases(record: Record) -> Message:
    names = {3: msg("your last three releases"), 4: msg("your last four releases"), 5: msg("your last five releases")}
    return names[len(record.shipments)]


def counts_today(checklist: Checklist) -> dict[str, int]:
    """This release's open and open severe defects, and the median of the new ones if it shipped today."""
    counts = {check.name: int(check.value) for check in checklist.checks if check.value is not None}
    counts["new_defects"] = int(checklist.outcomes.new(checklist.today, checklist.after).quantiles(0.5))
    return counts


def comparison(checklist: Checklist) -> Message:
    """How a release without exit criteria stands against the limits that the record would give."""
    assert checklist.record
    releases = last_releases(checklist.record)
    counts = counts_today(checklist)
    worse = {
        "open_severe": msg("More severe defects are open than is usual for {releases}.", releases=releases),
        "open_defects": msg("More defects are open than is usual for {releases}.", releases=releases),
        "new_defects": msg("More new defects would come than is usual for {releases}.", releases=releases),
    }
    for name, sentence in worse.items():
        if name in checklist.from_record and counts.get(name, 0) > checklist.limits[name]:
            return sentence
    return msg("Its counts are in line with {releases}.", releases=releases)


def notes(checklist: Checklist) -> list[Message]:
    """What the reader should know about limits that come from earlier releases."""
    record = checklist.record
    if record is None or not record.is_enough:
        return []
    sentences = []
    if "open_defects" not in record.limits:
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
    candidate = checklist.candidate
    own = counts_today(checklist)
    rows: list[tuple[object, ...]] = [(msg("This release, today"), candidate.data.total, *map(own.get, _COUNTS))]
    for shipment in reversed(checklist.record.shipments):
        rows.append((shipment.release.name, shipment.found, *map(shipment.counts.get, _COUNTS)))
    new = msg("New in {length}", length=duration(candidate.data, checklist.after))
    columns = [
        Column(msg("Release")),
        Column(msg("Found"), 0),
        Column(msg("Open"), 0),
        Column(msg("Open severe"), 0),
        Column(new, 0, msg("For this release, the median of the forecast.")),
    ]
    return Table(msg("Earlier releases on their release day"), columns, rows)
