"""The reports of automated tests, JUnit XML and Visual Studio's TRX, as a table with a row for each test.

They go through the same XML parser as the trackers' files, so that entities are refused here too.
"""

from dataclasses import dataclass, field

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.formats.grid import from_records
from srgm_core.reading.formats.xml_records import parse
from srgm_core.reading.table import Part, Table

ROOTS = ("testsuites", "testsuite", "TestRun")

_DEEPEST = 50
_LONGEST = 500
_PASSED = "Passed"
_FAILED = "Failed"
_SKIPPED = "Skipped"
# What the `status` of a JUnit test case says, as GoogleTest and CTest write it. Any other word stays as it is.
_STATUSES = {"": _PASSED, "run": _PASSED, "notrun": _SKIPPED, "disabled": _SKIPPED, "fail": _FAILED}
_OUTCOMES = {"failure": _FAILED, "error": _FAILED, "rerunFailure": _FAILED, "rerunError": _FAILED, "skipped": _SKIPPED}
_BAD_OUTCOMES = ("Failed", "Error", "Timeout", "Aborted")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    rows_before: int
    outcomes: set[str] = field(default_factory=set)
    """What its child elements say of it."""


def read_report(name: str, text: str, root: str) -> Table:
    """Raises `InputError`."""
    report = _Report(name)
    parse(name, text, report.start, report.end)
    if not report.rows:
        raise InputError(msg("{name} lists no test. Check that the tests ran.", name=name))
    return from_records(report.rows, Part(name, 0, msg("TRX") if root == "TestRun" else msg("JUnit XML")))


class _Report:
    def __init__(self, name: str) -> None:
        self.rows: list[dict[str, str]] = []
        self._name = name
        self._open: list[_Element] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= _DEEPEST:
            raise InputError(msg("{name} is nested too deeply to be a test report. Write it again.", name=self._name))
        if tag in _OUTCOMES and self._open:
            self._open[-1].outcomes.add(_OUTCOMES[tag])
        self._open.append(_Element(tag, attributes, len(self.rows)))

    def end(self, _tag: str) -> None:
        element = self._open[-1]
        if element.tag == "testcase":
            self._end_case(element)
        elif element.tag in ("testsuite", "testsuites"):
            self._end_suite(element)
        elif element.tag.endswith(("UnitTestResult", "TestResultAggregation", "WebTestResult", "GenericTestResult")):
            self._end_result(element)
        elif element.tag == "ResultSummary" and element.attributes.get("outcome") in _BAD_OUTCOMES:
            self._fail_unless_listed(0)
        self._open.pop()

    def _end_case(self, case: _Element) -> None:
        status = case.attributes.get("status", "")
        result = next((one for one in (_FAILED, _SKIPPED) if one in case.outcomes), _STATUSES.get(status, status))
        self._add(result, case.attributes.get("classname", ""), case.attributes.get("name", ""))

    def _end_suite(self, suite: _Element) -> None:
        states_failures = any(suite.attributes.get(name, "").strip("0") for name in ("failures", "errors"))
        if states_failures or _FAILED in suite.outcomes:
            self._fail_unless_listed(suite.rows_before)

    def _end_result(self, result: _Element) -> None:
        """A data-driven test lists its rows' results inside its own, and then those count."""
        outcome = result.attributes.get("outcome", "Error")  # the format's default
        if len(self.rows) == result.rows_before:
            self._add(outcome, "", result.attributes.get("testName", ""))
        elif outcome in _BAD_OUTCOMES:
            self._fail_unless_listed(result.rows_before)

    def _fail_unless_listed(self, first_row: int) -> None:
        """A suite can fail outside its tests, as when it crashes while it is set up. That is a failure too."""
        if not any(row["Result"] in _BAD_OUTCOMES for row in self.rows[first_row:]):
            self._add(_FAILED, "", self._nearest("name", "testName") or self._name)

    def _add(self, result: str, class_name: str, name: str) -> None:
        suites = [element.attributes.get("name", "") for element in self._open if element.tag == "testsuite"]
        row = {
            "Result": result,
            "Suite": suites[-1] if suites else "",
            "Class name": class_name,
            "Test name": name,
            "Executed on": self._nearest("timestamp", "endTime"),
        }
        self.rows.append({column: cell.strip()[:_LONGEST] for column, cell in row.items()})
        limits.check_shape(len(self.rows), len(row))

    def _nearest(self, *names: str) -> str:
        """The first of these attributes on the open element, or else on those around it."""
        values = (element.attributes.get(name) for element in reversed(self._open) for name in names)
        return next(filter(None, values), "")
