"""Simulated cases for what a corpus of real histories has too few of.

Real histories all wind down in the end, and most are small. These teach the prior that a level or rising rate may go
on, that a large history that keeps to a curve can be trusted, however it scatters from day to day, and that a product
may be used far less or more than it was tested.
"""

import numpy as np
from corpus import Case, days_ahead

import srgm_core as srgm

FAMILY = "simulated"


def between(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def rate_of(kind, t, rng):
    """At times t in lengths of the history."""
    if kind == "level":
        return np.ones(len(t))
    if kind == "rising":
        return (t + rng.choice([0.01, 0.3, 1])) ** rng.uniform(0.1, 1.2)
    if rng.random() < 1 / 3:  # a long tail
        return (t + between(rng, 0.02, 1)) ** -rng.uniform(0.6, 2)
    rise = rng.choice([0, 0, 1, 2])
    return t**rise * np.exp(-(between(rng, 0.5, 7) + 1.5 * rise) * t)


def clumped_counts(rates, variance, rng):
    return rng.poisson(rates * rng.gamma(1 / variance, variance, len(rates)))


def history(kind, rng):
    unit = rng.choice(["interval", "interval", "day", "day", "week"])
    length = int(between(rng, 20, 300) if unit == "day" else between(rng, 6, 50))
    steps = np.arange(4 * length)
    rates = rate_of(kind, (steps + 0.5) / length, rng)
    if unit == "day" and rng.random() < 0.5:
        rates = rates * ((steps + rng.integers(7)) % 7 < 5)
    least = max(20, length / 2)  # thinner histories are what the corpus is full of
    rates *= between(rng, least, rng.choice([200, 2000, 1e5], p=[0.35, 0.5, 0.15])) / rates[:length].sum()
    data = srgm.FaultData.from_counts(clumped_counts(rates, rng.choice([1e-6, 1e-6, 1e-6, 0.05, 0.2]), rng), unit=unit)
    return Case(kind, FAMILY, data, length, lengths_ahead(length, rng))


def textbook_rate(t, rng):
    """An exponential, delayed S, logistic or Gompertz curve, from past its peak to where it has died away."""
    family = rng.choice(["exponential", "delayed S", "logistic", "Gompertz"], p=[0.2, 0.4, 0.2, 0.2])
    if family in ("exponential", "delayed S"):
        rise = 0 if family == "exponential" else rng.choice([1, 1, 2])
        return t**rise * np.exp(-(between(rng, 1, 7) + 1.3 * rise) * t)
    peak = rng.uniform(0.2, 0.6)
    z = (t - peak) / (peak * rng.uniform(0.2, 0.5))
    return np.exp(-z - np.exp(-z)) if family == "Gompertz" else np.cosh(z / 2) ** -2.0


def scattered(rng):
    """A test phase that keeps to a textbook curve, with ordinary scatter from day to day."""
    length = int(between(rng, 25, 150))
    steps = np.arange(4 * length)
    rates = textbook_rate((steps + 0.5) / length, rng)
    if rng.random() < 0.6:
        rates = rates * ((steps + rng.integers(7)) % 7 < 5)
    rates *= between(rng, 80, 1500) / rates[:length].sum()
    counts = clumped_counts(rates, between(rng, 0.02, 0.4), rng)
    data = srgm.FaultData.from_counts(counts, unit=rng.choice(["day", "interval"], p=[0.8, 0.2]))
    return Case("scattered", FAMILY, data, length, lengths_ahead(length, rng))


def lengths_ahead(length, rng):
    return np.ceil(length * np.sort(rng.uniform([0.03, 0.2, 0.5], [0.3, 1, 3])))


def product(rng):
    """Releases that resemble each other, with a ratio of field to test of their own."""
    length, total, rise = between(rng, 30, 200), between(rng, 40, 1500), rng.choice([0, 1, 2])
    fall, slowing, ratio = rng.uniform(0, 2.5) + 1.3 * rise, rng.uniform(1, 2), rng.lognormal(-0.7, 1)
    unlike, clumps, cycle = rng.uniform(0.05, 0.4), rng.choice([0.02, 0.3]), length * rng.uniform(1, 2)

    def release():
        released_at = int(length * rng.lognormal(0, unlike / 2))
        t = (np.arange(2000) + 0.5) / released_at
        t = np.where(t < 1, t, 1 + np.log1p(np.abs(t - 1) * slowing) / slowing)
        rates = t**rise * np.exp(-fall * rng.lognormal(0, unlike / 2) * t)
        rates *= total * rng.lognormal(0, unlike) / rates[:released_at].sum()
        rates[released_at:] *= ratio * rng.lognormal(0, unlike)
        return srgm.FaultData.from_counts(clumped_counts(rates, clumps, rng), unit="day"), released_at

    data, release_at = release()
    today, earlier = int(release_at * rng.uniform(0.4, 1.3)), []
    for back in range(rng.choice([1, 2, 3, 4, 6, 10]), 0, -1):
        past, released_at = release()
        earlier.append(
            srgm.PastRelease(past.until(released_at + max(today - release_at + back * cycle, 1)), released_at)
        )
    return Case("product", FAMILY, data, today, days_ahead(rng), release_at, tuple(earlier))


def lessons(rng, each):
    for _ in range(each):
        cases = [*(history(kind, rng) for kind in ("level", "rising", "falling")), scattered(rng), product(rng)]
        yield from (case for case in cases if case.whole.found_by(case.today) >= 3)
