"""The costs that the Effort page starts from: those given on the Release page, or else examples."""

from dataclasses import dataclass

from srgm_app.project.settings import EffortSettings, ReleaseSettings
from srgm_app.project.terms import given
from srgm_core.messages import Message, msg
from srgm_core.planning.defaults import FIX_IN_FIELD, FIX_IN_TEST


@dataclass(frozen=True)
class Price:
    """A cost that the setting `name` of the Effort page may replace."""

    settings: EffortSettings
    name: str
    label: Message
    on_release: float | None
    example: float

    @property
    def start(self) -> float:
        return given(self.on_release, self.example)

    @property
    def value(self) -> float:
        return float(given(getattr(self.settings, self.name), self.start))


def fix_prices(settings: EffortSettings, release: ReleaseSettings) -> tuple[Price, Price]:
    """A fix in testing, and a fix after release."""
    later = Price(settings, "fix_later", msg("Cost of a fix after release"), release.fix_in_field, FIX_IN_FIELD)
    example = later.start * FIX_IN_TEST / FIX_IN_FIELD
    return Price(settings, "fix_in_test", msg("Cost of a fix in testing"), release.fix_in_test, example), later


def per_effort(release: ReleaseSettings, pace: float | None) -> float | None:
    """The Release page's cost of a unit of time, shared among the `pace` units of effort that are spent in it."""
    return float(f"{release.per_time / pace:.3g}") if release.per_time is not None and pace else None


def example_note(prices: tuple[Price, ...]) -> list[Message]:
    """Says which costs are only examples."""
    examples = [one.label for one in prices if one.on_release is None and getattr(one.settings, one.name) is None]
    note = msg("These are only examples until you set them: {costs}.", costs=examples)
    return [note] if examples else []
