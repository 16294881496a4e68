"""Write the sheet of test cases that goes with the simulated tracker log: `python tools/make_sample_cases.py`."""

from pathlib import Path

import numpy as np
import pandas as pd
from make_sample_log import START, WORKING_DAYS

PLANNED_DAYS, CASES_A_DAY = 80, 30


def simulate(rng: np.random.Generator) -> pd.DataFrame:
    """A team that starts slowly, and has not caught up with its plan."""
    days = np.arange(PLANNED_DAYS)
    run = pd.Series(rng.poisson(CASES_A_DAY * (1 - 0.6 * np.exp(-days / 10))), dtype="Int64")
    return pd.DataFrame(
        {"Date": np.busday_offset(START, days), "Cases planned": CASES_A_DAY, "Cases run": run[:WORKING_DAYS]},
        index=days,
    )


if __name__ == "__main__":
    target = Path(__file__).parents[1] / "srgm_core/samples/cases/simulated_cases.csv"
    simulate(np.random.default_rng(2026)).to_csv(target, index=False)
