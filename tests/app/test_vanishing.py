"""A severe defect leaves the count only by being fixed, rejected or accepted."""

import io
import shlex
from datetime import date

import pandas as pd
import pytest
from click.testing import CliRunner
from histories import finished_log

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.project.criteria import set_criterion
from srgm_app.project.project_file import restore, save
from srgm_app.project.source import Source
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import waves
from srgm_app.results.data.meanings import condition_sentences
from srgm_app.results.overview.answer import headline
from srgm_app.updating import load_newer
from srgm_core.reading.options import File, ReadOptions

NO_SEVERE = srgm.ExitCriteria(max_open_severe=0)


def rows(blockers=2):
    return pd.read_csv(io.StringIO(finished_log(blockers)), dtype=str).fillna("")


def export(frame):
    return (File("log.csv", frame.to_csv(index=False).encode()),)


def gated(frame, **options):
    project = Project(Source(export(frame), ReadOptions(**options)))
    project.settings.criteria.ticked = []
    set_criterion(project, "open_severe", 0)
    return project


def test_a_missing_defect_stays_a_guess_through_exports_and_saving_until_it_is_answered():
    project = gated(rows())
    load_newer(project, export(rows()[2:]))
    project = restore(File("p.json", save(project)))
    load_newer(project, export(rows()[2:-1]))
    (guess,) = assessment_of(project).conditions
    assert "A-0, A-1" in " ".join(map(str, condition_sentences(project.reading, assessment_of(project).conditions)))
    project.change(**guess.options)
    assert assessment_of(project).ready


def test_a_missing_defect_that_returns_fixed_needs_no_answer():
    project = gated(rows())
    load_newer(project, export(rows()[2:]))
    assert not assessment_of(project).ready
    load_newer(project, export(rows().assign(Status="Done")))
    assert assessment_of(project).ready


@pytest.mark.parametrize(
    ("resolution", "ready"),
    [("Deferred", False), ("Later", False), ("Copied to Backlog", False), ("Won't Fix", True), ("Fixed", True)],
)
def test_a_defect_that_was_put_off_is_not_fixed(resolution, ready):
    frame = rows().assign(Status="Closed", Resolution="Fixed")
    frame.loc[:1, "Resolution"] = resolution
    assert srgm.assess(srgm.read(frame), NO_SEVERE).ready == ready


@pytest.mark.parametrize(("names", "ready"), [(("Shop\\Sprint 1", "Shop\\Sprint 2"), False), (("1.0", "2.0"), True)])
def test_an_earlier_sprint_holds_the_gate_and_an_earlier_release_is_told_of(names, ready):
    frame = rows().assign(Version=[names[0]] * 60 + [names[1]] * 190)
    answer = assessment_of(project := gated(frame, release=names[1]))
    assert answer.ready == ready
    if ready:
        assert "2 severe defects of earlier releases are still open" in str(headline(project, answer)[1][-1])


def test_one_priority_on_every_defect_says_nothing_of_the_open_ones():
    frame = rows().assign(Priority="Medium")
    (guess,) = srgm.assess(srgm.read(frame), NO_SEVERE).conditions
    assert list(guess.rows) == [0, 1]
    assert srgm.assess(srgm.read(frame, **guess.options), NO_SEVERE).ready
    assert srgm.assess(srgm.read(frame.assign(Status="Done")), NO_SEVERE).ready


def test_analysing_what_came_after_says_what_it_leaves_out():
    project = gated(rows())
    assert "Still open among them: 2, and severe too: 2" in str(waves.left_out_note(project, 5))
    project.change(**waves.starting_after(project, 5))
    assert project.source.options.start == date(2026, 2, 7)
    assert list(assessment_of(project).conditions[0].rows[:2]) == [0, 1]


def test_a_limit_on_todays_counts_needs_ten_defects_but_no_trend():
    one_day = rows(0).assign(Created="2026-02-02", Resolved="2026-02-02")
    assert srgm.assess(srgm.read(one_day[:10]), NO_SEVERE).ready
    assert not srgm.assess(srgm.read(one_day[:9]), NO_SEVERE).ready


def test_a_ledger_without_dates_is_told_its_counts():
    with pytest.raises(srgm.InputError, match=r"Defects: 250, of which open: 2\. Open and severe: 2\. Add a column"):
        srgm.read(rows().drop(columns=["Created", "Resolved"]))


def test_a_whole_scale_is_one_question_and_the_printed_flags_answer_it(tmp_path):
    frame = rows(36)
    frame.loc[:35, "Priority"] = [f"Zorp\n{'abcdef'[place // 6]}{'uvwxyz'[place % 6]}" for place in range(36)]
    assert len(srgm.assess(srgm.read(frame), NO_SEVERE).conditions) == 1
    frame.to_csv(tmp_path / "log.csv", index=False)
    gate = ["gate", str(tmp_path / "log.csv"), "--max-open-severe", "0"]
    flags = next(line for line in CliRunner().invoke(main, gate).output.splitlines() if "--means" in line)
    assert CliRunner().invoke(main, [*gate, *shlex.split(flags[flags.index("--means") :])]).exit_code == 0


def test_reports_that_may_be_no_defects_do_not_count_in_silence():
    frame = rows(0).assign(原因区分=["仕様通り"] * 5 + ["実装誤り"] * 245)
    frame.loc[10:12, "Status"] = "Cancelled"
    cautions = " ".join(map(str, srgm.read(frame).cautions))
    assert "3 reports with “Cancelled”" in cautions
    assert "5 reports count as defects, although “原因区分” says 仕様通り" in cautions
