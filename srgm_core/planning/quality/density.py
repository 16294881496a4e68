"""Defects and test cases per unit of size, against the user's target ranges: the zone analysis (ゾーン分析)."""

from dataclasses import dataclass
from typing import Literal

from scipy import special

Level = Literal["low", "within", "high"]
_TAIL = 0.05  # on each side of a density's interval


@dataclass(frozen=True)
class Target:
    low: float
    high: float

    def level_of(self, density: float) -> Level:
        if density < self.low:
            return "low"
        return "high" if density > self.high else "within"


@dataclass(frozen=True)
class Density:
    """One component's defects and test cases per unit of size."""

    name: str
    size: float
    defects: int
    cases: float | None
    defect_target: Target | None
    test_target: Target | None

    @property
    def of_defects(self) -> float:
        return self.defects / self.size

    @property
    def of_tests(self) -> float | None:
        return None if self.cases is None else self.cases / self.size

    @property
    def interval(self) -> tuple[float, float]:
        """The exact 90% interval of the defect density, if the count is Poisson (Garwood, 1936)."""
        low = special.gammaincinv(self.defects, _TAIL) if self.defects else 0
        high = special.gammaincinv(self.defects + 1, 1 - _TAIL)
        return float(low / self.size), float(high / self.size)

    @property
    def defect_level(self) -> Level | None:
        return self.defect_target.level_of(self.of_defects) if self.defect_target else None

    @property
    def test_level(self) -> Level | None:
        return self.test_target.level_of(self.of_tests) if self.test_target and self.of_tests is not None else None

    @property
    def is_uncertain(self) -> bool:
        """Whether chance alone could have put the defect density on the other side of a target's edge."""
        return self.defect_target is not None and len(set(map(self.defect_target.level_of, self.interval))) > 1
