"""The chosen model on the Models page, in the report and in the workbook."""

import io

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from visits import counts_project, shown, visit

import srgm_core as srgm
from srgm_app.cli import main
from srgm_app.report.page import as_html
from srgm_app.results.models.chosen import as_latex
from srgm_core.models.catalogue import MODELS

COUNTS = [4, 15, 30, 24, 17, 12, 9, 6, 2, 1]


def test_the_page_and_the_report_open_on_the_basis_and_else_on_the_best():
    project = counts_project(COUNTS)
    assert f"Best fit so far: {srgm.fit_all(project.data)[0].model.title}" in shown(visit("pages/models.py", project))
    project.settings.models.pinned = "exponential"
    app = visit("pages/models.py", project)
    assert "a (1 - e^{-b t})" in app.latex[0].value
    assert len(app.get("plotly_chart")) == 3
    report = as_html(project).decode()
    assert "H(t) = a (1 − exp(−b t))" in report
    assert f"{srgm.fit(project.data, 'exponential').total:.3f}" in report


def test_a_fixed_total_under_the_count_found_is_said():
    project = counts_project(COUNTS)
    project.settings.models.pinned, project.settings.models.fixed = "delayed_s", {"delayed_s": {"a": 100}}
    assert "fixed at 100, which is under the 120 defects already found" in shown(visit("pages/models.py", project))


def test_a_least_squares_fit_says_that_it_has_no_band():
    project = counts_project(COUNTS)
    project.settings.models.pinned = "logistic_curve"
    assert "has no confidence band" in shown(visit("pages/models.py", project))


def test_a_formula_with_definitions_is_typeset_line_by_line():
    assert as_latex(MODELS["weibull"]) == (
        r"\begin{aligned}H(t) &= a G(t) \\ G(t) &= 1 - \operatorname{exp}(-e^{z}) \\ "
        r"z &= (\operatorname{ln}(t) - \operatorname{location}) / \operatorname{scale}\end{aligned}"
    )


def test_the_workbook_has_each_measure_at_each_time_for_the_mission_given(tmp_path):
    (log := tmp_path / "log.csv").write_bytes(counts_project(COUNTS).source.files[0].content)
    flags = ["--model", "exponential", "--mission", "0.5", "-o", str(book := tmp_path / "out.xlsx")]
    assert CliRunner().invoke(main, ["report", str(log), *flags]).exit_code == 0
    sheet = pd.read_excel(io.BytesIO(book.read_bytes()), "Measures over time", engine="openpyxl")
    a, b = srgm.fit(srgm.FaultData.from_counts(COUNTS), "exponential").params.values()
    t = np.arange(1, 16)
    left = a * np.exp(-b * t)
    assert sheet["Mean value"].tolist() == pytest.approx(a - left)
    assert sheet["MTBF (weeks)"].tolist() == pytest.approx(1 / (b * left))
    assert sheet["Reliability over 0.5 weeks"].tolist() == pytest.approx(np.exp(left * np.expm1(-b / 2)))
    assert (sheet["MTBF 2.5%"] < sheet["MTBF (weeks)"]).all()
