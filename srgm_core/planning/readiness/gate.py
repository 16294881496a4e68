"""What a pipeline's gate asks beside the exit criteria, and what it finds. `Assessment.gate` puts them together."""

from dataclasses import dataclass

from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.checklist import Check
from srgm_core.planning.readiness.holds import Hold, too_many_at_todays_rate
from srgm_core.reading.meanings.guesses import Effect, Guess

AT_MOST = "at_most"
VERDICT = "ready"
"""The names of the gate's own two checks."""


@dataclass(frozen=True)
class AtMost:
    """At most `count` new defects in the next `within`, as things are planned, with at least this chance."""

    count: int
    within: float
    chance: float

    def check(self, candidate: Candidate) -> Check:
        chance = float(candidate.forecast.chance_of_at_most(self.count, candidate.data.end + self.within))
        return Check(AT_MOST, self.count, met=chance >= self.chance, value=chance)

    def conditions(self, candidate: Candidate) -> list[Guess]:
        reading = candidate.reading
        return [*reading.table_guesses, *(guess for guess in reading.guesses if guess.effect is Effect.UNCHECKED)]

    def hold(self, candidate: Candidate) -> Hold | None:
        """Only where the check itself is met."""
        until = candidate.data.end + self.within
        would_come = int(candidate.at_todays_rate.quantiles(until, 0.5))
        if would_come <= self.count or not self.check(candidate).met:
            return None
        forecast = int(candidate.forecast.quantiles(until, 0.5))
        return too_many_at_todays_rate(candidate.outcomes.field, self.within, would_come=would_come, forecast=forecast)


@dataclass(frozen=True)
class Gate:
    findings: tuple[Check | Hold, ...]
    conditions: tuple[Guess, ...]
    """The guesses about the log that alone keep it shut."""

    @property
    def passed(self) -> bool:
        return all(isinstance(finding, Check) and finding.met for finding in self.findings)
