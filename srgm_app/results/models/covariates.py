"""Covariate models: which measures of testing explain the counts, and what a planned profile would find."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from srgm_app.charts.curves import mean_value_chart
from srgm_app.project import Project
from srgm_app.project.arguments import data_with_effort
from srgm_app.results.tables import Column, Table, few
from srgm_app.text import plain
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.fitting.covariates import LINKS, CovariateFit, fit_covariates, select_covariates
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.counts.measures import measures_in
from srgm_core.reading.result import Reading

_LISTED = 8
_PERIODS_AHEAD = 5
_CASES_RUN = msg("Cases run")


def measures(project: Project) -> pd.DataFrame:
    """The table's own measures of testing. For a log, the test cases run serve as the measure."""
    return _measures(project.reading, data_with_effort(project))


@cached
def _measures(reading: Reading, data: FaultData) -> pd.DataFrame:
    own = measures_in(reading, reading.options)
    if data is reading.data or len(own.columns):
        return own
    return pd.DataFrame({str(_CASES_RUN): data.effort})


@cached
def _fits(reading: Reading, data: FaultData, names: list[str] | None, link: str | None) -> list[CovariateFit]:
    table = _measures(reading, data)
    links = (link,) if link else LINKS
    if names is None:
        return select_covariates(reading.data, table, links)
    return sorted((fit_covariates(reading.data, table[names], each) for each in links), key=lambda fit: fit.aic)


def title(name: str) -> Message:
    """A measure keeps one name in settings and flags. The one that is ours is shown translated."""
    return _CASES_RUN if name == str(_CASES_RUN) else msg("{name}", name=name)


@dataclass(frozen=True, eq=False)
class Explained:
    """The covariate models under the project's settings. Its properties raise `InputError`."""

    project: Project

    @cached_property
    def fits(self) -> list[CovariateFit]:
        """Best first."""
        project = self.project
        table = measures(self.project)
        names = project.settings.other_models.covariates
        link = project.settings.other_models.link
        if not len(table.columns):
            raise InputError(
                msg("Covariates need a table of counts with measures of testing beside them, such as hours.")
            )
        if unknown := [name for name in names or () if name not in table.columns]:
            raise InputError(
                msg("There is no column “{name}”. Choose from {names}.", name=unknown[0], names=list(table))
            )
        return _fits(project.reading, data_with_effort(project), names, link)

    @property
    def best(self) -> CovariateFit:
        return self.fits[0]

    @property
    def profile(self) -> pd.DataFrame:
        """The measures that the user plans for the coming periods. One that is left out stays at its recent mean."""
        table = measures(self.project)
        planned = self.project.settings.other_models.profile
        recent = table.tail(max(len(table) // 3, 1)).mean()
        own = {name: planned[name] for name in self.best.names if planned.get(name)}
        length = max(map(len, own.values()), default=_PERIODS_AHEAD)
        columns = {name: own.get(name, [float(f"{recent[name]:.3g}")]) for name in self.best.names}
        padded = {name: np.pad(values, (0, length - len(values)), "edge") for name, values in columns.items()}
        return pd.DataFrame(padded, index=range(length), dtype=float)

    @property
    def ahead(self) -> Floats:
        return np.asarray(self.best.ahead(self.profile))


def chart(explained: Explained) -> go.Figure:
    """The expected running total, on through the planned periods, which are as long as the usual one."""
    data = explained.project.data
    ahead = explained.ahead
    later = data.end + np.median(np.diff(data.edges)) * np.arange(1, len(ahead) + 1)
    means = np.concatenate([[0], explained.best.expected, ahead]).cumsum()
    return mean_value_chart(data, np.append(data.edges, later), means, msg("Covariates"))


def sentences(explained: Explained) -> list[Message]:
    best = explained.best
    ahead = explained.ahead
    chosen = (
        msg("The best fit uses {names}, with the {link} link.", names=list(map(title, best.names)), link=best.link)
        if best.names
        else msg("No measure improves the fit.")
    )
    expected = msg(
        "It expects {count} defects in the {periods} planned periods.",
        count=few(float(ahead.sum())),
        periods=len(ahead),
    )
    return [chosen, remaining(best.remaining), expected]


def remaining(count: float | None) -> Message:
    return msg("It gives no total.") if count is None else msg("It leaves {count} not yet found.", count=few(count))


def ranking_table(explained: Explained) -> Table:
    columns = [Column(msg("Measures and their coefficients")), Column(msg("Link")), Column(msg("Log-likelihood"), 2)]
    columns += [Column(msg("AIC"), 1), Column(msg("Not yet found"), 1)]
    rows = [
        (
            ", ".join(f"{plain(title(name))} {value:+.3g}" for name, value in fit.coefficients.items()) or None,
            fit.link,
            fit.loglik,
            fit.aic,
            fit.remaining,
        )
        for fit in explained.fits[:_LISTED]
    ]
    return Table(msg("Covariates"), columns, rows)


def profile_table(explained: Explained) -> Table:
    profile = explained.profile
    columns = [Column(msg("Coming period"), 0), *(Column(title(name), 2) for name in profile.columns)]
    rows = [(n + 1, *profile.iloc[n].tolist(), count) for n, count in enumerate(explained.ahead.tolist())]
    return Table(msg("Planned profile"), [*columns, Column(msg("Expected defects"), 2)], rows)
