"""Score what the exit criteria rest on, on real releases: `python tools/score_decisions.py FOLDER`.

It prints the tables of docs/methods/benchmarks.md on the defects after a release and on the open defects.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import corpus
import numpy as np
from scipy import stats

import srgm_core as srgm
from srgm_core.forecasting.backtest import LEVELS, quantile_score
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.field import FixedRatio, LearntField

DAYS_BEFORE = (0, 14, 45)
DAYS_IN_FIELD = np.array([30, 180])
CHANCE_BANDS = (0, 0.2, 0.5, 0.8, 1)


def moments(releases, days_before, days_after):
    """Each release with each day on which it was two weeks old and had ten defects."""
    for release in releases:
        if release.released_at is None or release.released_at + days_after > release.end:
            continue
        for today in release.released_at - np.array(days_before):
            if today >= 14 and release.data.found_by(today) >= 10:
                yield release, int(today)


def ways_to_forecast_the_field(release, today, earlier):
    known = release.data.until(today)
    day = release.released_at
    testing = srgm.forecast(known, earlier=earlier)
    learnt = LearntField(testing, srgm.forecast(known, release_at=today, earlier=earlier))
    return testing.dispersion, {
        "A forecast made for that day": srgm.forecast(known, release_at=day, earlier=earlier).futures,
        "That for a release today, carried on (used)": learnt.after(day),
        "Continued testing alone": FixedRatio(testing, 1).after(day),
    }


def after_release(releases):
    forecasts = defaultdict(lambda: defaultdict(list))
    came = defaultdict(list)
    for release, today in moments(releases, DAYS_BEFORE, DAYS_IN_FIELD[-1]):
        if not (earlier := release.earlier(releases, today)):
            continue
        day = release.released_at
        came[day - today] += list(release.data.found_by(day + DAYS_IN_FIELD) - release.data.found_by(day))
        dispersion, ways = ways_to_forecast_the_field(release, today, earlier)
        for way, futures in ways.items():
            counts = CountDistribution.from_draws(futures.between(day, day + DAYS_IN_FIELD), dispersion)
            forecasts[way][day - today] += list(counts.quantiles(LEVELS))
    print("| Way |", *(f"{days} days before ({len(came[days])}) |" for days in DAYS_BEFORE))
    for way, made in forecasts.items():
        scores = [quantile_score(np.array(made[days]), np.array(came[days])) for days in DAYS_BEFORE]
        print(f"| {way} |", *(f"{score:.3f} |" for score in scores))


def open_on_release_day(release, today):
    """For all defects and for the severe ones: the forecast's draws, today's count, and the count on the day."""
    found, closed = release.defects["found"].to_numpy(), release.defects["closed"].to_numpy()
    severe = release.defects["severe"].to_numpy(bool)
    seen = found <= today
    known = np.where(closed <= today, closed, np.nan)
    backlog = srgm.forecast_open(
        srgm.forecast(release.data.until(today)), found[seen], known[seen], severe=severe[seen]
    )
    open_today = seen & np.isnan(known)
    open_then = (found <= release.released_at) & ~(closed <= release.released_at)
    all_draws, severe_draws = backlog.draws(release.released_at)
    return {
        "All": (all_draws, open_today.sum(), open_then.sum()),
        "Severe": (severe_draws, (open_today & severe).sum(), (open_then & severe).sum()),
    }


def open_defects(releases):
    with_closings = [one for one in releases if not one.fixed_only and one.defects["closed"].notna().any()]
    results = [open_on_release_day(release, today) for release, today in moments(with_closings, DAYS_BEFORE[1:], 0)]
    for kind in ("All", "Severe"):
        draws, today, came = map(np.array, zip(*(result[kind] for result in results), strict=True))
        quantiles = np.quantile(draws, LEVELS, axis=(1, 2), method="inverted_cdf").T
        unchanged = stats.poisson.ppf(LEVELS, today[:, None] + 0.5)
        print(
            f"\n{kind}: {len(came)} forecasts, score {quantile_score(quantiles, came):.3f} against "
            f"{quantile_score(unchanged, came):.3f} for no change; {(came > quantiles[:, -1]).mean():.1%} above and "
            f"{(came < quantiles[:, 0]).mean():.1%} below"
        )
        print_calibration(draws, today, came, kind)


def print_calibration(draws, today, came, kind):
    stated, held = [], []
    for drawn, count, outcome in zip(draws, today, came, strict=True):
        limits = {0, 1, count} if kind == "Severe" else {int(count * share) for share in (0.5, 0.75, 1, 1.25, 1.5)}
        stated += [(drawn <= limit).mean() for limit in limits]
        held += [outcome <= limit for limit in limits]
    bands = np.digitize(stated, CHANCE_BANDS[1:-1])
    for band in range(len(CHANCE_BANDS) - 1):
        rows = bands == band
        print(f"  {rows.sum()} limits: stated {np.mean(stated, where=rows):.0%}, held {np.mean(held, where=rows):.0%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    _series, real_releases = corpus.load(parser.parse_args().folder)
    after_release(real_releases)
    open_defects(real_releases)
