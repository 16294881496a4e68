"""Fit the forecast's prior to a corpus of real histories: `python tools/fit_prior.py FOLDER [--validate]`.

It writes srgm_core/forecasting/prior.json. With --validate it writes nothing, and prints how priors that were fitted
without a family of projects do on that family.
"""

import argparse
import json
from collections import Counter
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import autograd.numpy as xp
import corpus
import numpy as np
import simulated
from autograd import grad
from autograd.tracer import getval
from scipy import special

from srgm_core.forecasting import prior
from srgm_core.forecasting.backtest import LEVELS, quantile_score
from srgm_core.forecasting.closing import LifeTable, Lives
from srgm_core.forecasting.ensemble import build
from srgm_core.forecasting.features import active_history, evidence
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.forecasting.tally import Tally

CREDIT = "Fitted by tools/fit_prior.py to public fault histories, which docs/methods/forecasts.md credits."
SHARES = {  # of each batch
    "test phase": 0.35,
    "other series": 0.03,
    "release": 0.28,
    "release, no unit": 0.02,
    "informed": 0.5,
    "level": 0.04,
    "rising": 0.06,
    "falling": 0.1,
    "scattered": 0.07,
    "product": 0.04,
}
HIDDEN, BATCH, FUTURES, STEPS, STEP_SIZE = 24, 128, 32, 2000, 0.01
NETWORKS = 4  # one alone depends too much on where its fitting started
PENALTIES = {"into_hidden": 6e-4, "from_hidden": 6e-4, "direct": 1.2e-3}
CAUTION = 0.05  # moves both ends of the intervals up a little, since a wrong "ready" costs more than a wrong "wait"
# A level or rising rate must be within the futures' reach, and need not be their middle.
UPPER_TAIL, TAIL_WEIGHT, BODY_WEIGHT = 0.84, 3, 0.3
WINDOW_WEIGHTS = np.array([1, 1, 1, 0.4])[:, None]  # up to each of a case's three times, and between the last two
AHEAD = np.append(0, np.geomspace(0.015, prior.LEARNT_SPANS, 21))
FOLDS = 5


@dataclass(frozen=True)
class Lessons:
    """Cases as arrays, with a row each."""

    names: list
    kind: np.ndarray
    family: np.ndarray
    weight: np.ndarray
    features: np.ndarray
    dispersion: np.ndarray
    windows: np.ndarray
    """What to multiply the rates at `AHEAD`, over today's, by to get each window's count."""
    came: np.ndarray
    closing_rates: np.ndarray


def prepared(cases, closing):
    rows, told = [], []
    for case in cases:
        known = case.known
        own = Tally.of(active_history(known))
        told.append(evidence(known, own, AHEAD, case.release_at, case.earlier))
        windows = np.array([trapezoid_weights(length / own.span) for length in case.ahead]) * np.exp(told[-1].log_rate)
        windows, came = (np.append(each, [each[2] - each[1]], axis=0) for each in (windows, case.came))
        rows.append((case.kind, case.family, case.weight, told[-1].dispersion, windows, came))
    names = sorted({name for one in told for name in one.features})
    kind, family, weight, dispersion, windows, came = map(np.array, zip(*rows, strict=True))
    features = np.array([one.table(names).astype(np.float32) for one in told])
    return Lessons(names, kind, family, weight, features, dispersion, windows, came, closing)


def closing_rates(releases):
    """From the releases whose logs have closing dates, and keep the defects that were never fixed."""
    counts = []
    for release in releases:
        found, closed = release.defects["found"].to_numpy(), release.defects["closed"].to_numpy()
        if not (release.fixed_only or np.isnan(closed).all()):
            table = LifeTable.of(Lives.of(found, closed, release.defects["severe"].to_numpy(bool), release.end))
            counts.append([table.closings.sum(axis=0), table.exposure.sum(axis=0)])
    closings, exposure = np.sum(counts, axis=0)
    return ((closings + 0.5) / (exposure + 1)).round(5)


def trapezoid_weights(until):
    into = np.clip(until - AHEAD[:-1], 0, np.diff(AHEAD))
    to_right = into**2 / np.diff(AHEAD) / 2
    return np.append(into - to_right, 0) + np.append(0, to_right)


def loss(weights, lessons, batch, rng):
    """The continuous ranked probability score of ln(1 + count), estimated from a few futures, plus the penalties."""
    log_rates = prior.log_rates(weights, lessons.features[batch], prior.gaussian_process(AHEAD, FUTURES, rng), xp)
    means = xp.matmul(lessons.windows[batch], xp.swapaxes(xp.exp(log_rates), 1, 2)) + 1e-3
    # Wilson and Hilferty's cube stands in for the count's own noise, because it has a derivative.
    noise = lessons.dispersion[batch, None, None] / means / 9
    counts = means * xp.maximum(1 - noise + special.ndtri(latin_hypercube(FUTURES, rng)) * xp.sqrt(noise), 0) ** 3
    miss = np.log1p(lessons.came[batch])[..., None] - xp.log1p(counts)
    level = (getval(counts).argsort().argsort() + 0.5) / FUTURES
    goes_on = np.isin(lessons.kind[batch], ["level", "rising"])[:, None, None]
    weight = WINDOW_WEIGHTS * np.where(goes_on, np.where(level > UPPER_TAIL, TAIL_WEIGHT, BODY_WEIGHT), 1)
    score = 2 * xp.mean(miss * (weight * (level - (getval(miss) < 0))))
    return score + sum(penalty * xp.sum(weights[name] ** 2) for name, penalty in PENALTIES.items())


def fitted(lessons, left_out=(), steps=STEPS):
    """The mean of several networks, which is one network with all their hidden units."""
    networks = [one_network(lessons, left_out, steps, seed) for seed in range(NETWORKS)]
    each = {name: [network[name] for network in networks] for name in networks[0]}
    weights = {
        "into_hidden": np.hstack(each["into_hidden"]),
        "hidden_bias": np.hstack(each["hidden_bias"]),
        "from_hidden": np.vstack(each["from_hidden"]) / NETWORKS,
        "direct": np.mean(each["direct"], axis=0),
        "bias": np.mean(each["bias"], axis=0) + np.array([0, CAUTION, -CAUTION * 3]),
    }
    rounded = {name: values.round(3) + 0.0 for name, values in weights.items()}
    return prior.Prior(lessons.names, rounded, lessons.closing_rates)


def one_network(lessons, left_out, steps, seed):
    """By Adam, with a step size that falls to 0."""
    rng, size = np.random.default_rng(seed), len(lessons.names)
    chances = lessons.weight * ~np.isin(lessons.family, left_out)
    for kind in set(lessons.kind):
        chances[lessons.kind == kind] *= SHARES[kind] / max(chances[lessons.kind == kind].sum(), 1e-9)
    weights = {
        "into_hidden": rng.normal(0, 0.2, (size, HIDDEN)),
        "hidden_bias": rng.normal(0, 0.3, HIDDEN),
        "from_hidden": rng.normal(0, 0.05, (HIDDEN, 3)),
        "direct": np.zeros((size, 3)),
        "bias": np.zeros(3),
    }
    # A release without a date may only shift the centre. Free to narrow the spread, it did so on too little evidence.
    dated = np.array([[not name.startswith("undated")] for name in lessons.names])
    free = {"into_hidden": dated, "direct": dated | [True, False, False]}
    weights["into_hidden"] *= dated
    mean, square = dict.fromkeys(weights, 0), dict.fromkeys(weights, 0)
    for step, batch in enumerate(rng.choice(len(chances), (steps, BATCH), p=chances / chances.sum()), 1):
        for name, slope in grad(loss)(weights, lessons, batch, rng).items():
            mean[name], square[name] = 0.9 * mean[name] + 0.1 * slope, 0.99 * square[name] + 0.01 * slope**2
            move = mean[name] / (1 - 0.9**step) / (np.sqrt(square[name] / (1 - 0.99**step)) + 1e-8)
            weights[name] = weights[name] - STEP_SIZE * min(1, 2 * (1 - step / steps)) * move * free.get(name, 1)
    return weights


def as_json(learnt):
    def rows(values):
        return json.dumps(values.tolist(), separators=(",", ":")).replace("],[", "],\n   [")

    weights = ",\n".join(f'  "{name}":\n  {rows(values)}' for name, values in learnt.weights.items())
    plain = {"credit": CREDIT, "closing_rates": learnt.closing_rates.tolist(), "features": learnt.features}
    head = "".join(f' "{name}": {json.dumps(value)},\n' for name, value in plain.items())
    return f'{{\n{head} "weights": {{\n{weights}\n }}\n}}\n'


def folds(cases):
    """Families dealt out in order of size, so that no two of the largest are left out together."""
    families = [family for family, _ in Counter(case.family for case in cases).most_common()]
    return [families[first::FOLDS] for first in range(FOLDS)]


def validate(lessons, cases):
    results = {case.kind: [] for case in cases}
    for left_out in folds(cases):
        learnt = fitted(lessons, left_out)
        for case in (case for case in cases if case.family in left_out):
            made = build(case.known, case.release_at, case.earlier, 0, learnt)
            results[case.kind] += zip(made.quantiles(case.today + case.ahead, LEVELS), case.came, strict=True)
    print("| Cases | Forecasts | Score | Above the 90% interval | Below it |\n|---|---|---|---|---|")
    for kind, pairs in results.items():
        quantiles, came = map(np.array, zip(*pairs, strict=True))
        above, below = (came > quantiles[:, -1]).mean(), (came < quantiles[:, 0]).mean()
        print(f"| {kind} | {len(came):,} | {quantile_score(quantiles, came):.3f} | {above:.1%} | {below:.1%} |")


def lessons_from(series, releases, each=50):
    """With `each` moments of every real history."""
    rng = np.random.default_rng(0)
    real = chain(corpus.series_lessons(series, rng, each), corpus.release_lessons(releases, rng, each))
    return prepared(chain(real, simulated.lessons(rng, 40 * each)), closing_rates(releases))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--validate", action="store_true")
    arguments = parser.parse_args()
    histories = corpus.load(arguments.folder)
    if arguments.validate:
        validate(lessons_from(*histories), list(corpus.trials(*histories)))
    else:
        Path(prior.__file__).with_name(prior.FILE).write_text(as_json(fitted(lessons_from(*histories))))
