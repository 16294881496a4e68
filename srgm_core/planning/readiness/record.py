"""The team's own record: what its last releases shipped with, and the limits that "no worse than before" gives."""

from dataclasses import dataclass
from functools import cached_property

from srgm_core.caching import cached
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.criteria import MaxNew, MaxOpen, MaxOpenSevere
from srgm_core.planning.readiness.holds import Cause, Hold
from srgm_core.planning.readiness.lineage import LEAST_RELEASES, Lineage, Release
from srgm_core.planning.release.verdict import MIN_FAULTS


@dataclass(frozen=True)
class Shipment:
    """An earlier release as it stood on its own release day."""

    release: Release
    found: int
    counts: dict[str, int]
    """Its open, open severe and new defects, by the criteria's names. A count that the log cannot give is missing."""
    has_guesses: bool
    """Whether defects were left out of those counts, because only a guess makes them open or severe."""


@dataclass(frozen=True, eq=False)
class Record:
    lineage: Lineage
    after: float
    """How long after a release its new defects are counted."""

    @cached_property
    def shipments(self) -> list[Shipment]:
        """The last comparable releases, oldest first."""
        return [self._shipment(release) for release in self.lineage.comparable(self.after)]

    @property
    def is_enough(self) -> bool:
        return len(self.shipments) >= LEAST_RELEASES

    @cached_property
    def worst(self) -> dict[str, Shipment]:
        """For each criterion that the record can set, the release that sets it. Of equals, it is the latest."""
        worst = {}
        for name in (MaxOpen.name, MaxOpenSevere.name, MaxNew.name):
            known = [shipment for shipment in reversed(self.shipments) if name in shipment.counts]
            if len(known) >= LEAST_RELEASES:
                counts = [shipment.counts[name] for shipment in known]
                worst[name] = known[counts.index(max(counts))]
        return worst

    @property
    def undated(self) -> list[Release]:
        """The earlier releases that could be comparable if they had a date, oldest first."""
        lineage = self.lineage
        undated = [
            release
            for release in lineage.others
            if release.released_at is None and release.data.total >= MIN_FAULTS and release.name not in lineage.left_out
        ]
        return sorted(filter(lineage.came_before, undated), key=lambda release: release.middle_day)

    @property
    def hold(self) -> Hold | None:
        """What is missing, if there are too few comparable releases."""
        if self.is_enough:
            return None
        reason = msg(
            "Limits from earlier releases take {needed} comparable ones, and you have {count}.",
            needed=LEAST_RELEASES,
            count=len(self.shipments),
        )
        for missing in self._missing():
            reason = msg("{first} {second}", first=reason, second=missing)
        if self.undated:
            return Hold(Cause.RECORD, reason, msg("Give their release dates, or set the limits yourself."))
        remedy = msg("Choose a release in a log that has the earlier ones too, or set the limits yourself.")
        if self.lineage.earlier:
            remedy = msg("Add more earlier releases, or set the limits yourself.")
        return Hold(Cause.RECORD, reason, remedy)

    def _missing(self) -> list[Message]:
        too_small = len(set(self.lineage.earlier) - {*self.lineage.sizeable, *self.undated})
        sentences = []
        if too_small:
            sentences.append(
                msg_n(
                    "{n} had under {least} defects by its release day.",
                    "{n} had under {least} defects by their release day.",
                    too_small,
                    least=MIN_FAULTS,
                )
            )
        if too_recent := len(self.lineage.sizeable) - len(self.shipments):
            sentences.append(
                msg_n(
                    "{n} has not been observed for {length} since it shipped.",
                    "{n} have not been observed for {length} since they shipped.",
                    too_recent,
                    length=self.lineage.own.data.unit.amount(self.after),
                )
            )
        if self.undated:
            sentences.append(msg_n("{n} has no release date.", "{n} have no release date.", len(self.undated)))
        return sentences

    def _shipment(self, release: Release) -> Shipment:
        """A guess must not raise a limit, so only what is known to have been open or severe counts."""
        found = int(release.data.found_by(release.released_at or 0))
        counts = {MaxNew.name: int(release.data.found_by(self.lineage.counted_until(release, self.after))) - found}
        has_guesses = False
        for criterion in (MaxOpen, MaxOpenSevere):
            if (count := release.open_on_its_day(severe=criterion.severe, guesses=False)) is not None:
                counts[criterion.name] = count
                has_guesses |= count != release.open_on_its_day(severe=criterion.severe)
        return Shipment(release, found, counts, has_guesses)


@cached
def record_of(lineage: Lineage, after: float) -> Record:
    return Record(lineage, after)
