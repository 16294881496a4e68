"""The reports of automated tests, JUnit XML and Visual Studio's TRX, counted as their runners counted."""

import re
from collections import Counter
from xml.etree.ElementTree import Element

from srgm_core.messages import InputError, msg
from srgm_core.reading.formats.reports import FAILED, PASSED, SKIPPED, Report, Test
from srgm_core.reading.formats.xml_records import tree_of
from srgm_core.reading.table import Table

ROOTS = ("testsuites", "testsuite", "TestRun")

_DEEPEST = 50
# What GoogleTest, CTest and TRX call a result. Any other word stays as it is.
_RESULTS = dict.fromkeys(("", "run", "completed", "passed", "PassedButRunAborted"), PASSED)
_RESULTS |= dict.fromkeys(("fail", "failed", "Error", "Timeout"), FAILED)
_RESULTS |= dict.fromkeys(("notrun", "disabled", "skipped", "suppressed", "NotExecuted", "Inconclusive"), SKIPPED)
_FAILURES = {"failure", "error", "rerunFailure", "rerunError"}
# How a runner lists a suite that did not load: as a failed case, here written as "class|name|message".
_SIGNS_OF_NO_TEST = (
    r"\|(|initializationError|classMethod)\|",  # Surefire and Gradle
    r'"before (all|each)" hook[^|]*\|',  # Mocha
    r"\[(build|setup) failed\]\||^\|TestMain\|",  # Go
    r"^Test suite failed to run\|",  # Jest
    r"^(?P<file>[^|]+\.[cm]?[jt]sx?)\|(?P=file)\|",  # Vitest names the case after its file
    r"\.[cm]?[jt]s\|test failed$",  # and so does Node
    r"\|(collection failure|internal error)$",  # pytest
    r"^unittest\.loader\._FailedTest\|",
)
_NO_TEST = re.compile("|".join(_SIGNS_OF_NO_TEST))


def read_report(name: str, text: str) -> Table:
    """Raises `InputError`."""
    root = tree_of(name, text)
    report = Report(name, 0, msg("TRX") if root.tag == "TestRun" else msg("JUnit XML"))
    if root.tag == "TestRun":
        _read_trx(report, root)
    else:
        _read_suite(report, [root])
    return report.table()


def _read_suite(report: Report, path: list[Element]) -> None:
    if len(path) > _DEEPEST:
        raise InputError(msg("{name} is nested too deeply to be a test report. Write it again.", name=report.name))
    root, suite = path[0], path[-1]
    first = len(report.tests)
    _read_cases(report, path)
    for inner in suite.findall("testsuite") + suite.findall("testsuites"):
        _read_suite(report, [*path, inner])
    listed = Counter(element.tag for element in suite.iter())
    retries = sum(count for tag, count in listed.items() if tag.startswith(("flaky", "rerun")))
    failed = sum(test.result == FAILED for test in report.tests[first:])
    failures = max(failed, listed["failure"] + listed["error"] + retries)
    hides_failures = max(_stated(suite, "failures"), _stated(suite, "errors")) > failures
    if hides_failures or any(child.tag in _FAILURES for child in suite):
        report.unfinished.add(suite.get("name", "") if suite.tag == "testsuite" else "")
    # Surefire's total counts retries, and Mocha's the skipped tests that it leaves out.
    skipped = max(listed["skipped"], *(_stated(one, "skipped", "disabled") for one in path))
    unlisted = _stated(suite, "tests") - (listed["testcase"] + retries + skipped - listed["skipped"])
    counts_parts = root.get("name") == "pytest tests" or suite.get("hostname") == "tbd"  # subtests, or Catch2's checks
    if not counts_parts:
        report.lacks(unlisted)


def _read_cases(report: Report, path: list[Element]) -> None:
    root, suite = path[0], path[-1]
    title = suite.get("name", "")
    # Playwright names a suite after its file, and gives the project where others give the machine.
    is_playwright = re.search(r"\.[cm]?[jt]sx?$", title) and ("id" in root.attrib or not root.get("name"))
    project = suite.get("hostname", "") if is_playwright else ""
    time = next((time for one in reversed(path) if (time := one.get("timestamp", "")) > "1971"), "")
    report.times.append(time)
    lists_attempts = 0 < _stated(suite, "tests") < len(suite.findall("testcase"))
    may_retry = _repeats_only_failures(suite)
    latest: dict[tuple[str, str], Test] = {}
    for case in suite.iterfind("testcase"):
        group, name = case.get("classname", ""), case.get("name", "")
        result, message = _outcome(case)
        if not (name or group) or (result == FAILED and _NO_TEST.search(f"{group}|{name[:200]}|{message}")):
            # pytest names the module, and Surefire and Gradle the class. Otherwise the whole run is to be repeated.
            report.unfinished.add(name if message == "collection failure" else group if group == title else "")
            continue
        if message == "Unable to find executable":  # CTest calls this skipped
            report.unfinished.add(group)
        test = Test(result, title, group, name, project, "", case.get("timestamp") or time)
        before = latest.get((group, name))
        is_attempt = (lists_attempts and group != name) or message.startswith("failed on teardown")
        if before and (is_attempt or (may_retry and before.result == FAILED and group == title)):
            if before.result == PASSED and before is report.tests[-1]:  # pytest lists a failed attempt as if it passed
                report.tests.pop()
            report.tests.append(before._replace(result=result, time=test.time))
        else:
            report.add(test)
        latest[group, name] = report.tests[-1]


def _repeats_only_failures(suite: Element) -> bool:
    """Gradle lists a retry as another case. Where a name comes again after a pass, the cases only share their names."""
    passed = set()
    for case in suite.iterfind("testcase"):
        if case.get("name") in passed:
            return False
        if not any(child.tag in _FAILURES for child in case):
            passed.add(case.get("name"))
    return True


def _outcome(case: Element) -> tuple[str, str]:
    """Its result, and the message that comes with that."""
    if failures := [child for child in case if child.tag in _FAILURES]:
        return FAILED, failures[0].get("message", "")[:200]
    if (skip := case.find("skipped")) is not None:
        return "Not applicable" if skip.get("type") == "pytest.xfail" else SKIPPED, skip.get("message", "")
    words = (_RESULTS.get(word, word) for word in (case.get("status", ""), case.get("result", "")))
    return next((word for word in words if word != PASSED), PASSED), ""


def _read_trx(report: Report, root: Element) -> None:
    """A data-driven test lists its rows' results inside its own, and then those count."""
    classes = {
        test.get("id"): one.get("className", "") for test in root.iter("UnitTest") for one in test.iter("TestMethod")
    }
    results = [one for one in root.iterfind("Results//*") if one.tag.endswith(("TestResult", "TestResultAggregation"))]
    for one in results:
        outcomes = [row.get("outcome", "Error") for row in (one, *one.iterfind("InnerResults/*"))]
        result, *inner = (_RESULTS.get(word, word) for word in outcomes)
        if not inner or (result == FAILED and FAILED not in inner):
            group = classes.get(key := one.get("testId", ""), "").partition(",")[0]
            report.add(Test(result, "", group, one.get("testName", ""), "", key, one.get("endTime", "")))
    report.times.extend(one.get("finish") or one.get("endTime", "") for one in (*results, *root.iter("Times")))
    ending = {one.get("outcome") for one in root.iterfind("ResultSummary")}
    errors = [text.text or "" for text in root.iterfind(".//RunInfo[@outcome='Error']/Text")]
    failed = sum(_RESULTS.get(one.get("outcome", "Error")) == FAILED for one in results)
    for counters in root.iter("Counters"):
        report.lacks(max(_stated(counters, "total") - len(results), _stated(counters, "failed") - failed))
    if (
        {*ending, *(one.get("outcome") for one in results)} & {"Aborted", "PassedButRunAborted", "Disconnected"}
        or ending & {"Timeout", "InProgress"}
        or (ending & {"Failed", "Error"} and all(test.result != FAILED for test in report.tests))
        or any("[FAIL]" not in error for error in errors)  # xUnit also lists each failed test as an error of the run
    ):
        report.unfinished.add("")


def _stated(element: Element, *names: str) -> int:
    return sum(int(value) for name in names if re.fullmatch("[0-9]{1,9}", value := element.get(name, "")))
