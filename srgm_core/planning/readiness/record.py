"""The team's own record: what its last releases shipped with, and the limits that "no worse than before" gives."""

from dataclasses import dataclass
from functools import cached_property
from statistics import median

from scipy import special

from srgm_core.caching import cached
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.criteria import MaxNew, MaxOpen, MaxOpenSevere
from srgm_core.planning.readiness.holds import Cause, Hold
from srgm_core.planning.readiness.lineage import LEAST_RELEASES, Lineage, Release
from srgm_core.planning.release.verdict import MIN_FAULTS

_SIGNIFICANCE = 0.05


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
    def limits(self) -> dict[str, int]:
        """The limit on each count: the worst of the last releases, but at most twice their median plus two."""
        limits = {}
        for name in (MaxOpen.name, MaxOpenSevere.name, MaxNew.name):
            counts = [shipment.counts[name] for shipment in self.shipments if name in shipment.counts]
            if len(counts) >= LEAST_RELEASES:
                limits[name] = min(max(counts), int(2 * median(counts) + 2))
        return limits

    def too_early(self) -> Hold | None:
        """A hold while the release date is still far off, since the limits describe releases on their day."""
        own = self.lineage.own
        if own.released_at is not None:
            if self.lineage.is_due_within(weeks=1):
                return None
            reason = msg("Limits from earlier releases apply from a week before the release date.")
            return Hold(Cause.RECORD, reason, msg("To ship sooner, change that date."))
        youngest = min(map(self._age_on_its_day, self.shipments))
        if tested_for(own.data) >= youngest / 2:
            return None
        reason = msg("This release has been tested for under half as long as any of the earlier ones.")
        return Hold(Cause.RECORD, reason, msg("Test on, or give its release date."))

    def _age_on_its_day(self, shipment: Shipment) -> float:
        data = shipment.release.data
        age = tested_for(data.until(shipment.release.released_at or 0))
        return age * data.unit.in_units_of(self.lineage.data.unit)

    def too_large_a_share(self, still_open: int) -> Hold | None:
        """A hold if the share of defects that are open is clearly above any earlier release's.

        Without it, a small release could meet the limit with hardly any defect fixed. The test is one-sided binomial.
        """
        known = [shipment for shipment in self.shipments if MaxOpen.name in shipment.counts]
        most = max((shipment.counts[MaxOpen.name] + 0.5) / (shipment.found + 1) for shipment in known)
        found = self.lineage.data.total
        if not still_open or special.bdtrc(min(still_open, found) - 1, found, most) >= _SIGNIFICANCE:
            return None
        reason = msg(
            "{share}% of the defects are open, and the earlier releases shipped with at most {most}%.",
            share=round(100 * still_open / found),
            most=round(100 * max(shipment.counts[MaxOpen.name] / shipment.found for shipment in known)),
        )
        return Hold(Cause.RECORD, reason, msg("Close more, or set the limit on open defects yourself."))

    @property
    def undated(self) -> list[Release]:
        """The releases before this one that could be comparable if they had a date, oldest first."""
        return [one for one in self.lineage.before if one.released_at is None and one.data.total >= MIN_FAULTS]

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
        if self.lineage.before:
            remedy = msg("Add more earlier releases, or set the limits yourself.")
        return Hold(Cause.RECORD, reason, remedy)

    def _missing(self) -> list[Message]:
        too_small = len(set(self.lineage.before) - {*self.lineage.sizeable, *self.undated})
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
                    length=self.lineage.data.unit.amount(self.after),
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
