"""Histories to try the tool on, each with its credit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from importlib import resources

from srgm_core.messages import Message, msg
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sizes import Sizes, read_sizes


@dataclass(frozen=True)
class Sample:
    name: str
    title: Message
    credit: Message
    options: ReadOptions = field(default_factory=ReadOptions)
    release_dates: Mapping[str, date] = field(default_factory=dict)
    cases: str | None = None
    """The name of a sheet of test cases beside the log."""

    @cached_property
    def file(self) -> File:
        return File(f"{self.name}.csv", resources.files(__name__).joinpath(f"{self.name}.csv").read_bytes())

    @cached_property
    def cases_file(self) -> File | None:
        if not self.cases:
            return None
        return File(self.cases, (resources.files(__name__) / "cases" / self.cases).read_bytes())

    @cached_property
    def sizes(self) -> Sizes:
        """The sizes of its components. Only the first sample has them."""
        return read_sizes(File("sizes.csv", (resources.files(__name__) / "sizes" / f"{self.name}.csv").read_bytes()))


_SAMPLES = (
    Sample(
        "simulated_releases",
        msg("Web shop, five releases (simulated)"),
        msg("Simulated, not a real project: a Jira-style export with four releases shipped and a fifth in testing."),
        ReadOptions(release="2.4"),
        {
            "2.0": date(2025, 9, 5),
            "2.1": date(2025, 12, 19),
            "2.2": date(2026, 4, 24),
            "2.3": date(2026, 9, 4),
            "2.4": date(2026, 12, 18),
        },
    ),
    Sample(
        "simulated_tracker",
        msg("Web shop tracker log (simulated)"),
        msg(
            "Simulated, not a real project: a Jira-style export from the middle of a system test, with its test cases."
        ),
        cases="simulated_cases.csv",
    ),
    Sample(
        "ntds",
        msg("NTDS failure times"),
        msg("Naval Tactical Data System, in days. From Goel and Okumoto (1979), as tabled by Honda et al."),
        ReadOptions(unit="day"),
    ),
    Sample(
        "musa_system1",
        msg("Musa System 1 failure times"),
        msg("John Musa's System 1, in seconds of execution. From the pysrat package (MIT, Hiroyuki Okamura)."),
        ReadOptions(unit="second"),
    ),
    Sample(
        "tomcat5",
        msg("Apache Tomcat 5 by module"),
        msg("Monthly defects in six modules of Apache Tomcat 5. From the pysrat package (MIT, Hiroyuki Okamura)."),
        ReadOptions(cumulative=False),
    ),
    Sample(
        "test_cases",
        msg("Daily defects and test cases run"),
        msg("The series dmetrics3, with test cases as effort. From the pysrat package (MIT, Hiroyuki Okamura)."),
    ),
    Sample(
        "slowing_tests",
        msg("Test cases that slow down"),
        msg("The series dmetrics1, with test cases as effort. From the pysrat package (MIT, Hiroyuki Okamura)."),
    ),
)
SAMPLES = {sample.name: sample for sample in _SAMPLES}
DEFAULT_SAMPLE = _SAMPLES[0]
