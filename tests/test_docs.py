"""The docs' examples run, and their links lead somewhere."""

import calendar
import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import srgm_core
from srgm_app.cli import main
from srgm_app.project import Project
from srgm_app.results.assessment import assessment_of
from srgm_core.models.catalogue import MODELS
from srgm_core.samples import DEFAULT_SAMPLE

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    shutil.copy(ROOT / "srgm_core/samples/simulated_tracker.csv", tmp_path / "log.csv")
    shutil.copy(ROOT / "srgm_core/samples/ntds.csv", tmp_path)
    (tmp_path / "releases.csv").write_bytes(DEFAULT_SAMPLE.file.content)
    (tmp_path / "dates.csv").write_text("".join(f"{n},{day}\n" for n, day in DEFAULT_SAMPLE.release_dates.items()))
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", sorted(set(main.commands) - {"fetch"}))
def test_the_example_in_each_commands_help_runs(command, example_files):
    example = CliRunner().invoke(main, [command, "--help"]).stdout.partition("Example:")[2]
    assert shlex.split(example)[:2] == ["srgm", command]
    assert CliRunner().invoke(main, shlex.split(example)[1:], catch_exceptions=False).exit_code == 0


@pytest.mark.slow
@each_page
def test_the_examples_run(page, example_files):
    text = page.read_text("utf-8")
    for block in re.findall(r"(?s)```python\n(.*?)```", text):
        exec(block, {})
    for line in re.findall(r"(?m)^srgm (?!fetch)(\w.*)", text):  # a fetch would leave this machine
        result = CliRunner().invoke(main, shlex.split(line, comments=True), catch_exceptions=False)
        assert result.exit_code == 0, line
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed


@each_page
def test_the_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / name
        assert target.exists(), name
        assert not anchor or re.search(
            rf"(?im)^#+ {anchor.replace('-', '.')}$", target.read_text("utf-8").replace("'", "")
        ), anchor


def test_every_public_name_is_documented():
    text = (ROOT / "docs/reference/api.md").read_text("utf-8")
    assert [name for name in srgm_core.__all__ if f"`{name}" not in text] == []


def figures_and_commands(text):
    """What must be the same in both languages. Dates count by their numbers, and links not at all."""
    blocks = re.findall(r"(?s)```\w*\n(.*?)```", text)
    text = re.sub(r"(?s)```.*?```|\]\([^)]*\)", "", text)
    code = set(re.findall(r"`([^`]+)`", text))
    text = re.sub(r"`[^`]+`", "", text)
    for number, month in enumerate(calendar.month_abbr[1:], 1):
        text = re.sub(rf"(?<=\d) {month}[a-z]*\b", f" {number} ", text)
    return blocks, code, set(re.findall(r"[0-9]+(?:[.,][0-9]+)*", text))


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/ja/*/*.md")), ids=lambda page: page.name)
def test_the_japanese_page_has_the_english_ones_figures_and_commands(page):
    blocks, code, figures = figures_and_commands(page.read_text("utf-8"))
    english_blocks, english_code, english_figures = figures_and_commands(
        (ROOT / "docs" / page.parent.name / page.name).read_text("utf-8")
    )
    assert blocks == english_blocks
    assert code == english_code
    # Japanese writes in digits the small numbers that English spells out.
    spelled_out = {str(number) for number in range(13)}
    assert english_figures <= figures <= english_figures | spelled_out


def test_the_guides_figures_are_those_of_the_sample():
    guide = " ".join((ROOT / "docs/guide/deciding.md").read_text("utf-8").split())
    project = Project()
    answer = assessment_of(project)
    day = answer.likely_date
    assert f"is {answer.chance:.0%}, and it reaches 80% on {day.day} {day:%b %Y}" in guide
    assert f"close {answer.levers.fixes_per_week:.1f} defects a week" in guide
    critical = [defect.key for defect in answer.candidate.open_defects.severe if defect.severity == "Critical"]
    project.settings.criteria.accepted = critical
    assert f"rises to {assessment_of(project).chance:.0%}" in guide


def test_the_guide_is_short_and_has_each_page_in_japanese():
    guide = sorted(ROOT.glob("docs/guide/*.md"))
    assert sum(len(page.read_text("utf-8").split()) for page in [ROOT / "README.md", *guide]) < 5000
    assert [page.name for page in guide] == sorted(page.name for page in ROOT.glob("docs/ja/guide/*.md"))


def test_the_manual_gives_each_models_own_formula():
    text = (ROOT / "docs/methods/models.md").read_text("utf-8")
    assert [part for model in MODELS.values() for part in model.formula.split("; ") if part not in text] == []


def test_the_pictures_are_those_that_the_manual_shows_and_the_tool_takes():
    shown = set()
    for page in PAGES:
        shown |= {(page.parent / name).resolve() for name in re.findall(r"\(([\w./]+\.png)\)", page.read_text("utf-8"))}
    tool = runpy.run_path(str(ROOT / "tools/screenshots.py"))
    taken = {folder / f"{name}.png" for folder in tool["FOLDERS"].values() for name in tool["HEIGHTS"]}
    assert shown == taken == set(ROOT.glob("docs/images/**/*.png"))
