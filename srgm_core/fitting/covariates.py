"""Fault detection that depends on what was done in each interval, such as tests run or coverage gained.

In interval k each remaining fault is found with chance p_k, where link(p_k) = b0 + b . x_k. With the number of
faults still hidden held fixed, the likelihood is that of a binomial regression, which is concave. Every peak of
the whole likelihood is the top of one such regression, so a search along that one number covers all the peaks.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.data import FaultData, require_history
from srgm_core.fitting.covariate_search import MOST_HIDDEN, TIE, Likelihood, basis_of, shares_found
from srgm_core.fitting.links import BY_NAME, MAX_PREDICTOR
from srgm_core.messages import InputError, msg

LINKS = ("logit", "probit", "cloglog")

_EXHAUSTIVE = 5  # Up to this many columns, every subset is fitted.


@dataclass(frozen=True, eq=False, repr=False)
class CovariateFit:
    """A covariate model fitted to counts.

    Attributes:
        data: The history.
        link: The link function's name.
        names: The covariates used.
        intercept: The constant b0.
        coefficients: Each covariate's b, on its column's own scale.
        redundant: Columns that are constant or follow from earlier ones. They get 0, and AIC does not count them.
        total: The expected faults in all. None where the data set no limit; `expected` and `ahead` still hold.
        loglik: The log-likelihood.
        expected: The mean of each interval.
        log_linear: Whether the best fit is the limit in which no faults are used up, with means exp(b0 + b . x).
    """

    data: FaultData
    link: str
    names: tuple[str, ...]
    intercept: float
    coefficients: Mapping[str, float]
    redundant: tuple[str, ...]
    total: float | None
    loglik: float
    expected: Floats
    log_linear: bool
    _hidden: float

    def __post_init__(self) -> None:
        self.expected.setflags(write=False)

    @property
    def remaining(self) -> float | None:
        """The expected number of faults not yet found. None where there is no total."""
        return None if self.total is None else self._hidden

    @property
    def estimated(self) -> int:
        """How many parameters were estimated: the total, the intercept and the coefficients."""
        return 2 + len(self.names) - len(self.redundant)

    @property
    def aic(self) -> float:
        """Akaike's criterion; lower is better."""
        return 2 * self.estimated - 2 * self.loglik

    def ahead(self, profile: pd.DataFrame) -> Floats:
        """The expected faults in each planned interval. `profile` has a row for each, and the fitted columns."""
        predictor = self.intercept + _values(profile, self.names) @ np.array(list(self.coefficients.values()))
        if not self.log_linear:
            return self._hidden * shares_found(BY_NAME[self.link].terms(predictor))
        if (predictor > MAX_PREDICTOR).any():
            raise InputError(msg("The plan lies too far outside the history to give a number. Check its units."))
        means: Floats = np.exp(predictor)
        return means

    def to_frame(self) -> pd.DataFrame:
        """One row an interval: its closing time, the faults found and the faults expected."""
        return pd.DataFrame({"end": self.data.points, "faults": self.data.counts, "expected": self.expected})

    def __repr__(self) -> str:
        total = "None" if self.total is None else f"{self.total:.6g}"
        return f"CovariateFit({self.link!r}, names={self.names}, total={total}, aic={self.aic:.2f})"


def fit_covariates(data: FaultData, table: pd.DataFrame, link: str = "logit") -> CovariateFit:
    """Fit, by maximum likelihood, a model in which each interval's activity sets the chance of finding a fault.

    `data` holds counts by interval. `table` has one row an interval, in the same order, and a numeric column for
    each covariate. `link` is "logit", "probit" or "cloglog". The mean of interval k is
    a p_k (1 - p_1) ... (1 - p_k-1), with link(p_k) = b0 + b . x_k. The intervals' lengths play no part.

    Returns a `CovariateFit`, whose `total` is None where the likelihood has no peak in it below 10,000 times
    the faults found.
    Source: the multi-factor models of Okamura's pysrat. With "cloglog" it is C-SFRAT's geometric hazard.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([20, 40, 8, 16])
    >>> fit = srgm.fit_covariates(data, pd.DataFrame({"testers": [1, 3, 1, 3]}))
    >>> round(fit.total), round(fit.remaining)
    (100, 16)
    >>> fit.ahead(pd.DataFrame({"testers": [3, 3]})).round(1).tolist()
    [8.0, 4.0]
    """
    _check_links([link])
    names, values = _history(data, table)
    _check_intervals(len(values), len(names))
    return _fit(data, names, values, link)


def select_covariates(data: FaultData, table: pd.DataFrame, links: Sequence[str] = LINKS) -> list[CovariateFit]:
    """Fit subsets of the covariates, the empty one included, and rank them by AIC.

    `data` and `table` are as for `fit_covariates`, and each of `links` is tried. Up to five columns, every subset is
    fitted. Beyond that the search adds or drops one column at a time, starting from none and from all.

    Returns the fits, best first. It leaves out subsets with a redundant column or more parameters than intervals.
    The empty subset is the geometric model under every link, and appears once.
    Source: Akaike (1974), "A new look at the statistical model identification".

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> from srgm_core.fitting.covariates import select_covariates
    >>> data = srgm.FaultData.from_counts([40, 80, 16, 32, 6, 13])
    >>> table = pd.DataFrame({"testers": [1, 3, 1, 3, 1, 3], "meetings": [2, 2, 0, 1, 4, 1]})
    >>> select_covariates(data, table)[0].names
    ('testers',)
    """
    links = list(dict.fromkeys([links] if isinstance(links, str) else links))
    _check_links(links)
    names, values = _history(data, table)
    _check_intervals(len(values), 0)
    fits = []
    for link in links:
        for fit in _subsets(data, names, values, link):
            if fit.names or link == links[0]:  # the empty subset is the same model under every link
                fits.append(fit)
    return sorted(fits, key=lambda fit: fit.aic)


def _subsets(data: FaultData, names: tuple[str, ...], values: Floats, link: str) -> list[CovariateFit]:
    fits = []

    @cache
    def aic(subset: frozenset[int]) -> float:
        columns = sorted(subset)
        if len(columns) + 2 > len(values) or len(basis_of(values[:, columns]).kept) < len(columns):
            return np.inf
        fits.append(_fit(data, tuple(names[column] for column in columns), values[:, columns], link))
        return fits[-1].aic

    every = range(len(names))
    if len(names) <= _EXHAUSTIVE:
        for size in range(len(names) + 1):
            for subset in combinations(every, size):
                aic(frozenset(subset))
        return fits
    for current in (frozenset[int](), frozenset(basis_of(values).kept)):
        while True:
            neighbours = [current ^ {column} for column in every]  # each adds or drops one column
            best = min(neighbours, key=aic)
            if not aic(best) < aic(current):
                break
            current = best
    return fits


def _check_links(links: Sequence[str]) -> None:
    if not links:
        raise InputError(msg("No link was given. Choose from {links}.", links=LINKS))
    for link in links:
        if link not in LINKS:
            raise InputError(msg("There is no link called {link}. Choose from {links}.", link=str(link), links=LINKS))


def _check_intervals(intervals: int, columns: int) -> None:
    if intervals < columns + 2:
        raise InputError(
            msg(
                "This model needs at least {needed} intervals, and the history has {intervals}. "
                "Use shorter intervals or fewer covariates.",
                needed=columns + 2,
                intervals=intervals,
            )
        )


def _history(data: FaultData, table: pd.DataFrame) -> tuple[tuple[str, ...], Floats]:
    require_history(data)
    if not data.grouped:
        raise InputError(msg("Covariates need counts by interval. Build the history with FaultData.from_counts."))
    if not data.total:
        raise InputError(msg("No faults have been found, so there is nothing to fit. Add intervals with faults."))
    names = _names(table)
    if len(table) != len(data.counts):
        raise InputError(
            msg(
                "The covariates' rows ({rows}) do not match the intervals ({intervals}). Give one row an interval.",
                rows=len(table),
                intervals=len(data.counts),
            )
        )
    return names, _values(table, names)


def _names(table: pd.DataFrame) -> tuple[str, ...]:
    if not isinstance(table, pd.DataFrame):
        raise InputError(msg("The covariates are not a table. Give a DataFrame with one row an interval."))
    return tuple(map(str, table.columns.tolist()))


def _values(table: pd.DataFrame, names: tuple[str, ...]) -> Floats:
    present = _names(table)
    cells = table.to_numpy()
    values = np.empty((len(table), len(names)))
    for place, name in enumerate(names):
        if name not in present:
            raise InputError(msg("The plan has no column {name}. Add it, with a value for each interval.", name=name))
        if present.count(name) > 1:
            raise InputError(msg("More than one covariate is called {name}. Give each its own name.", name=name))
        column = cells[:, present.index(name)]
        if column.dtype.kind not in "biuf":
            column = np.array([_number(cell) for cell in pd.Series(column)])
        values[:, place] = column
        usable = np.isfinite(values[:, place])
        if not usable.all():
            raise InputError(
                msg(
                    "Row {row} of the covariate {name} is not a finite number. Correct it, or leave the column out.",
                    row=int(usable.argmin()) + 1,
                    name=name,
                )
            )
    return values


def _number(cell: str | float) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return np.nan


def _fit(data: FaultData, names: tuple[str, ...], values: Floats, link: str) -> CovariateFit:
    counts = data.counts.astype(float)
    basis = basis_of(values)
    likelihood = Likelihood(counts, basis.design)
    point, value, bounded = likelihood.peak(BY_NAME[link])
    limit, limit_value = likelihood.limit()
    log_linear = value <= limit_value + TIE
    if log_linear:
        point = limit
        hidden = np.inf
        expected = np.exp(basis.design @ point)
    else:
        terms = BY_NAME[link].terms(basis.design @ point)
        shares = shares_found(terms)
        total = likelihood.found / shares.sum()
        expected = total * shares
        hidden = float(total * np.exp(-terms.hazard[0].sum()))
    intercept, *coefficients = (basis.to_own_scale @ point).tolist()
    return CovariateFit(
        data=data,
        link=link,
        names=names,
        intercept=intercept,
        coefficients=dict(zip(names, coefficients, strict=True)),
        redundant=tuple(name for column, name in enumerate(names) if column not in basis.kept),
        total=likelihood.found + hidden if bounded and hidden < MOST_HIDDEN * likelihood.found else None,
        loglik=float((special.xlogy(counts, expected) - expected - special.gammaln(counts + 1)).sum()),
        expected=expected,
        log_linear=log_linear,
        _hidden=hidden,
    )
