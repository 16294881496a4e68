"""A "ready" holds even if every guess about the log is wrong, and a guess that cannot matter stops nothing."""

import io
from datetime import date

import numpy as np
import pandas as pd
import pytest
from histories import finished_log

import srgm_core as srgm
from srgm_core.reading.meanings.guesses import answered
from srgm_core.reading.options import ReadOptions

NO_SEVERE = srgm.ExitCriteria(max_open_severe=0)
COSTS = srgm.WarrantyCosts(per_time=900, fix_in_field=1000, warranty=90)
HIDDEN = [100, 120]


def log(columns=None, **cells):
    """Testing that has died away, with two open blockers whose `cells` are then changed."""
    rows = pd.read_csv(io.StringIO(finished_log()), dtype=str).assign(Type="Bug", Resolution="Fixed", **(columns or {}))
    rows.loc[HIDDEN, ["Priority", "Status", "Resolved", "Resolution"]] = "Blocker", "Open", "", ""
    for column, value in cells.items():
        rows.loc[HIDDEN, column] = value
    return rows.rename(columns={"Type": "Issue Type"})


def shifted_left():
    rows = log()[["Issue key", "Created", "Summary", "Status", "Priority"]]
    rows.loc[HIDDEN, ["Summary", "Status", "Priority"]] = "Open", "Blocker", ""
    return rows


def with_ids_of_closed_rows():
    rows = log()
    rows.loc[HIDDEN, "Issue key"] = ["A-240", "A-241"]
    return rows


DISGUISES = {
    "an unknown status with a closing date": (log(Status="Zorp", Resolved="2026-03-01"), {}),
    "a status with a word for closed in it": (log(Status="Analysis Done").drop(columns="Resolved"), {}),
    "an empty status with a closing date": (log(Status="", Resolved="2026-03-01"), {}),
    "a status that sounds like a rejection": (log(Status="Possible duplicate"), {}),
    "a second status": (log({"Retest state": "Closed"}, Status="Fixed", **{"Retest state": "Reopened"}), {}),
    "an unknown severity": (log(Priority="Zorp"), {}),
    "no severity yet": (log(Priority=""), {}),
    "a bare digit": (log(Priority="5"), {}),
    "a label that says more than the priority": (
        log({"Labels": ""}, Priority="Minor", Labels="ui, release-blocker"),
        {},
    ),
    "a scale that is not read": (log({"Zorp": "ka"}, Zorp="lo").drop(columns="Priority"), {}),
    "an unknown type": (log(Type="Crash"), {}),
    "a type with a word for a task in it": (log(Type="Hotfix task"), {}),
    "no type": (log(Type=""), {}),
    "a stale resolution": (log(Status="Reopened", Resolution="Invalid"), {}),
    "no date": (log(Created=""), {}),
    "an unreadable date": (log(Created="last week"), {}),
    "a date before the start": (log(Created="2026-01-05"), {"start": date(2026, 2, 2)}),
    "no release": (log({"Fix Version": "1.0"}, **{"Fix Version": ""}), {"release": "1.0"}),
    "a build of the release": (log({"Version": "1.0"}, Version="1.0-rc1"), {"release": "1.0"}),
    "a placeholder for the release": (log({"Version": "1.0"}, Version="TBD"), {"release": "1.0"}),
    "an older release, to be fixed in this one": (
        log({"Affects Version": "1.0", "Fix Version": "1.0"}, **{"Affects Version": "0.9"}),
        {"release": "1.0"},
    ),
    "a failed retest": (log({"Retest": "Pass"}, Status="Fixed", Retest="Fail"), {}),
    "a rank beside the priority": (log({"Zorp": "B"}, Priority="Minor", Zorp="A"), {}),
    "a mark as a blocker": (log({"Release Blocker": ""}, Priority="Minor", **{"Release Blocker": "Yes"}), {}),
    "a scale that ends at Major": (log({"Priority": ["Moderate", "Minor"] * 125}, Priority="Major"), {}),
    "ids that are used again": (with_ids_of_closed_rows(), {}),
    "a guessed closing date": (
        log(Resolved="2026-03-01").drop(columns="Status").rename(columns={"Resolved": "Analysis completion date"}),
        {},
    ),
    "two at once": (log(Type="Crash", Priority="Zorp", Created=""), {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", DISGUISES)
def test_a_guess_that_could_hide_a_blocker_withholds_ready_until_it_is_confirmed(name):
    rows, options = DISGUISES[name]
    answer = srgm.assess(srgm.read(rows, **options), costs=COSTS)
    assert not answer.ready
    assert answer.verdict.state == "keep_testing"
    (guess,) = answer.conditions
    assert set(HIDDEN) <= set(guess.rows)
    assert srgm.assess(srgm.read(rows, **options, **guess.options), costs=COSTS).ready


@pytest.mark.parametrize("name", ["an unknown severity", "an unknown type", "a stale resolution", "no release"])
def test_correcting_the_guess_shows_the_blockers(name):
    rows, options = DISGUISES[name]
    (guess,) = srgm.assess(srgm.read(rows, **options), NO_SEVERE).conditions
    corrected = srgm.read(rows, **options, **answered(ReadOptions(), guess.correction))
    assert srgm.assess(corrected, NO_SEVERE).checks[0].value == 2


def test_shifted_cells_are_named_and_withhold_ready():
    reading = srgm.read(shifted_left())
    assert "2 rows seem to have shifted" in str(reading.cautions[0])
    assert not srgm.assess(reading, NO_SEVERE).ready


HARMLESS = {
    "an unknown status on minor defects": (log(Priority="Minor", Status="Zorp", Resolved="2026-03-01"), {}),
    "an unknown severity on closed defects": (log(Priority="Zorp", Status="Done"), {}),
    "a known task": (log(Type="Task"), {}),
    "a known duplicate": (log(Status="Closed", Resolution="Duplicate"), {}),
    "another release's row": (log({"Version": "1.0"}, Version="1.0.1"), {"release": "1.0"}),
    "a row after today": (log(Created="2026-09-01"), {"end": date(2026, 5, 24)}),
    "a row outside the filter": (log({"Module": "a"}, Module="b"), {"filters": {"Module": "a"}}),
    "a page that came twice": (pd.concat([log(Priority="Minor")] * 2, ignore_index=True), {}),
    "the tracker says that it is done": (log({"Status Category": "Done"}, Status="Zorp"), {}),
    "a high priority on a mild defect": (log({"Severity": ["Minor", "Major"] * 125}), {}),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_what_is_no_guess_or_cannot_matter_stops_nothing(name):
    rows, options = HARMLESS[name]
    assert srgm.assess(srgm.read(rows, **options), NO_SEVERE).ready


def test_a_guess_matters_only_once_it_could_break_a_limit():
    reading = srgm.read(log(Type="Crash", Priority="Minor"))
    assert srgm.assess(reading, srgm.ExitCriteria(max_open=2)).ready
    assert srgm.assess(reading, srgm.ExitCriteria(max_open=1)).conditions


def test_a_hidden_defect_may_be_accepted_as_a_known_issue():
    assert srgm.assess(srgm.read(log(Type="Crash")), NO_SEVERE, known_issues=["A-100", "A-120"]).ready


def test_closed_rows_of_an_unknown_type_can_undo_a_fall():
    late = pd.DataFrame({"Created": pd.date_range("2026-04-15", "2026-05-20").repeat(6).astype(str)})
    rows = pd.concat(
        [log(Status="Done"), late.assign(Status="Done", Priority="Minor", **{"Issue Type": "Crash"})], ignore_index=True
    )
    reading = srgm.read(rows)
    assert srgm.assess(reading, NO_SEVERE).ready
    (guess,) = srgm.assess(reading, srgm.ExitCriteria(falling=True)).conditions
    assert "Crash" in str(guess.statement)


def test_a_migration_day_is_no_evidence_of_a_fall():
    rows = log(Status="Done")
    rows.loc[:150, "Created"] = "2026-02-20"
    reading = srgm.read(rows)
    assert "migration" in str(reading.cautions[0])
    assert srgm.assess(reading, NO_SEVERE).ready
    assert not srgm.assess(reading, srgm.ExitCriteria(max_new=50, after=7)).ready
    assert not srgm.read(rows, confirmed="one_day").cautions


def test_one_answer_settles_the_old_rows_and_a_later_one_asks_again():
    rows, options = DISGUISES["no release"]
    (guess,) = srgm.assess(srgm.read(rows, **options), NO_SEVERE).conditions
    later = pd.concat(
        [rows, rows.loc[[100]].assign(**{"Issue key": "A-999", "Created": "2026-05-20"})], ignore_index=True
    )
    (again,) = srgm.assess(srgm.read(later, **options, **guess.options), NO_SEVERE).conditions
    assert again.rows.tolist() == [250]
    assert srgm.assess(srgm.read(later, **options, confirmed="no_release"), NO_SEVERE).ready


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_ready_means_that_no_way_of_answering_the_guesses_shows_a_blocker(seed):
    """Against brute force: read the log again with every guessed value given its worst meaning."""
    rng = np.random.default_rng(seed)
    rows = log(Status="Done")
    choices = {"Status": ["Open", "Zorp"], "Priority": ["Blocker", "Ka", "Minor"], "Issue Type": ["Bug", "Task", "Lo"]}
    for row in rng.choice(250, 2):
        for column, values in choices.items():
            rows.loc[row, column] = rng.choice(values)
    worst = srgm.read(rows, meanings={"open": "Zorp", "severe": "Ka", "defect": "Lo"})
    hides_none = not (worst.defects["open"] & worst.defects["severe"]).any()
    assert srgm.assess(srgm.read(rows), NO_SEVERE).ready == hides_none
