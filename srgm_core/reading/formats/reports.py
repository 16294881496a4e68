"""What a test runner reports, whatever the format: the tests, and what did not run to its end."""

import re
from collections import Counter, namedtuple
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from srgm_core.messages import InputError, msg
from srgm_core.reading.table import Part, Table

PASSED, FAILED, SKIPPED = "Passed", "Failed", "Skipped"
COLUMNS = pd.Index(["Result", "Suite", "Class name", "Test name", "Project", "Test id", "Executed on"])
Test = namedtuple("Test", "result suite group name project key time")

_LONGEST = 500
_MOST_TESTS = 0.9  # the share of a cut-off run's tests that a later run must have, since some may have been deleted
# How another format shows itself, in XML from its root on or in JSON, and what to use in its place.
_OTHER_FORMATS = {
    r"^<(test-run|test-results|assembly|assemblies)\b": ("NUnit / xUnit", "dotnet test --logger trx"),
    r"^<testng-results\b": ("TestNG", "junitreports/TEST-*.xml"),
    r"^<TestRun>\s*<(Failed|Successful)Tests\b": ("CppUnit", "ctest --output-junit"),
    r'^<robot\b|"generator"\s*:\s*"(Robot|Rebot) ': ("Robot Framework", "robot --xunit"),
    r'"(numTotalTests|assertionResults)"\s*:': ("Jest", "jest --reporters=jest-junit"),
    r'"stats"\s*:\s*\{[^{}]{0,500}"passes"': ("Mocha", "mocha --reporter mocha-junit-reporter"),
    r'"keyword"\s*:\s*"(Feature|Scenario|Given)|"type"\s*:\s*"scenario"': ("Cucumber", "cucumber --format junit"),
    r'"runnerVersion"\s*:|"type"\s*:\s*"testStart"': ("Dart", "junitreport:tojunit"),
    r'"(historyId|befores|testStage|parentUid)"\s*:|"stage"\s*:\s*"finished"': (
        "Allure",
        "pytest --junitxml, Surefire",
    ),
}


@dataclass(frozen=True, eq=False)
class Report(Part):
    tests: list[Test] = field(default_factory=list)
    unfinished: set[str] = field(default_factory=set)
    """The suites or classes that hide an unknown number of tests. "" stands for the whole run."""
    unlisted: list[int] = field(default_factory=list)
    """How many tests each of its totals states beyond those that it lists."""
    times: list[str] = field(default_factory=list)
    namesakes: Counter[tuple[str, ...]] = field(default_factory=Counter)

    def add(self, test: Test) -> None:
        """Namesakes of one day are tests of their own, and are numbered so that a later report can match them."""
        self.namesakes[identity := (*test[1:-1], test.time[:10])] += 1
        group = test.group or test.suite
        name = test.name if test.name.startswith(group) else f"{group} {test.name}"
        self.tests.append(test._replace(name=name, key=f"{test.key} no. {self.namesakes[identity]}"))

    def lacks(self, count: int) -> None:
        """A total states this many tests more than are listed. Above 0, the run was cut off."""
        if count > 0:
            self.unfinished.add("")
            self.unlisted.append(count)

    def left_by(self, reports: list["Report"]) -> list[str]:
        """What is unfinished, and no later one of these has run. Where times cannot tell, their order does."""
        following = reports[reports.index(self) + 1 :]
        later = [one for one in reports if one._end > self._end or (one in following and not one._end < self._end)]
        return [suite for suite in sorted(self.unfinished) if not any(one._covers(self, suite) for one in later)]

    @cached_property
    def _end(self) -> pd.Timestamp:
        return pd.to_datetime(self.times, utc=True, errors="coerce", format="ISO8601").max()

    def _covers(self, earlier: "Report", suite: str) -> bool:
        """Whether it ran this suite of an earlier report, or for "" all of that report's tests."""
        ran = [test for test in self.tests if test.result != SKIPPED]
        if suite:
            return any(suite == test.suite or f"{test.group}.".startswith(f"{suite}.") for test in ran)
        if len(self.tests) < _MOST_TESTS * (len(earlier.tests) + max(earlier.unlisted, default=0)):
            return False
        wanted = {test[1:-1] for test in earlier.tests}
        return bool(ran) and (wanted <= {test[1:-1] for test in self.tests} if wanted else self.name == earlier.name)

    def table(self) -> Table:
        rows = [[cell.strip()[:_LONGEST] for cell in test] for test in self.tests]
        cells = pd.DataFrame(np.array(rows, object).reshape(-1, len(COLUMNS)), columns=COLUMNS, dtype=object)
        return Table(cells, np.arange(len(rows)) + 1, np.zeros(len(rows), bool), (replace(self, rows=len(rows)),))


def is_report(table: Table) -> bool:
    return isinstance(table.parts[0], Report)


def refuse_other_formats(name: str, start: str) -> None:
    """Read as a table, their files or steps would pass for tests."""
    for sign, (runner, how) in _OTHER_FORMATS.items():
        if re.search(sign, start):
            problem = msg("{name} is in the format of {runner}, which is not read.", name=name, runner=runner)
            raise InputError(msg("{problem} Give JUnit XML or TRX, as from: {how}", problem=problem, how=how))
