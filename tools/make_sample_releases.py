"""Write the simulated log of several releases that the dashboard opens with: `python tools/make_sample_releases.py`."""

from pathlib import Path

import numpy as np
import pandas as pd

from srgm_core.samples import DEFAULT_SAMPLE

TODAY = np.datetime64("2026-11-27")
# The first day of testing, and the defects that endless testing would find.
RELEASES = {
    "2.0": ("2025-05-12", 330),
    "2.1": ("2025-09-16", 245),
    "2.2": ("2026-01-13", 290),
    "2.3": ("2026-05-11", 265),
    "2.4": ("2026-09-14", 320),
}
FIELD_RATIO = 0.6
COMPONENTS = {"checkout": 0.32, "search": 0.2, "accounts": 0.17, "mobile": 0.2, "reports": 0.11}
PLACES = {
    "checkout": ["Coupon", "Card payment", "Order total"],
    "search": ["Price filter", "Result list", "Suggestion"],
    "accounts": ["Sign-in", "Address book", "Password reset"],
    "mobile": ["Cart badge", "Product page", "Push notice"],
    "reports": ["Sales export", "Stock report", "Tax summary"],
}
SYMPTOMS = ["times out under load", "is wrong after a refund", "fails for guests", "is lost on reload", "shows twice"]
PHASES = ["Requirements", "Design", "Coding"]
# Each cause's share of the defects, and how those divide among the phases.
CAUSES = {
    "Logic error": (0.34, [0.02, 0.23, 0.75]),
    "Missed case": (0.26, [0.25, 0.6, 0.15]),
    "Interface": (0.18, [0.1, 0.65, 0.25]),
    "Unclear specification": (0.13, [0.8, 0.2, 0]),
    "Configuration": (0.09, [0, 0.2, 0.8]),
}


def defects_of(version: str, rng: np.random.Generator) -> pd.DataFrame:
    start, total = RELEASES[version]
    component, hard = rng.choice(list(COMPONENTS), total, p=list(COMPONENTS.values())), rng.random(total) < 0.7
    mean = np.where(np.isin(component, ["checkout", "mobile"]), 40, 28) * rng.lognormal(0, 0.08)
    day = np.where(hard, rng.gamma(2, mean / 1.9), rng.exponential(mean))
    day = np.where(rng.random(total) < 0.1, rng.exponential(170, total), day)  # a few hide for very long
    in_test = day < np.busday_count(start, DEFAULT_SAMPLE.release_dates[version])
    found = pd.DataFrame(
        {
            "Summary": [f"{rng.choice(PLACES[name])} {rng.choice(SYMPTOMS)}" for name in component],
            "Issue Type": "Bug",
            "Resolution": "Fixed",
            "Priority": rng.choice(["Blocker", "Critical", "Major", "Minor"], total, p=[0.03, 0.09, 0.5, 0.38]),
            "Affects Version/s": version,
            "Component/s": component,
            "Difficulty": np.where(hard, "Hard", "Easy"),
            "Created": stamp(np.datetime64(start), day),
        }
    )
    return found[in_test | (rng.random(total) < FIELD_RATIO)]


def stamp(start: np.ndarray, working_days: np.ndarray) -> pd.DatetimeIndex:
    days = pd.DatetimeIndex(np.busday_offset(start, working_days.astype(int)))
    return days + pd.to_timedelta(9 + 9 * (working_days % 1), "h")


def simulate(rng: np.random.Generator) -> pd.DataFrame:
    bugs = pd.concat([defects_of(version, rng) for version in RELEASES])
    rejected = bugs.sample(70, random_state=rng).assign(Resolution=rng.choice(["Duplicate", "Invalid"], 70))
    tasks = bugs.sample(60, random_state=rng).assign(Summary="Update the test data", Resolution="Done", Difficulty="")
    unassigned = bugs.sample(9, random_state=rng).assign(**{"Affects Version/s": ""})
    log = pd.concat([bugs, rejected, tasks.assign(**{"Issue Type": "Task"}), unassigned], ignore_index=True)
    log = log[log["Created"] < TODAY + 1].sort_values("Created", kind="stable")
    default_wait = log["Priority"].map({"Blocker": 4, "Critical": 5, "Major": 5, "Minor": 8}).to_numpy()
    wait = 1 + default_wait * rng.lognormal(0, 0.8, len(log))
    resolved = stamp(log["Created"].to_numpy("datetime64[D]"), wait)
    closed = (resolved < TODAY + 1) & ((log["Priority"] != "Minor") | (rng.random(len(log)) > 0.05))
    log.insert(0, "Issue key", [f"SHOP-{number}" for number in range(1, len(log) + 1)])
    log.insert(3, "Status", np.where(closed, "Closed", "Open"))
    return log.assign(
        Resolution=np.where(closed, log["Resolution"], ""),
        Created=log["Created"].dt.strftime("%Y-%m-%d %H:%M"),
        Resolved=np.where(closed, resolved.strftime("%Y-%m-%d %H:%M"), ""),
    )


def with_causes(log: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    causes = rng.choice(list(CAUSES), len(log), p=[share for share, _ in CAUSES.values()])
    phases = [rng.choice(PHASES, p=CAUSES[cause][1]) for cause in causes]
    is_bug = log["Issue Type"] == "Bug"
    return log.assign(**{"Cause": np.where(is_bug, causes, ""), "Introduced in": np.where(is_bug, phases, "")})


if __name__ == "__main__":
    target = Path(__file__).parents[1] / f"srgm_core/samples/{DEFAULT_SAMPLE.name}.csv"
    with_causes(simulate(np.random.default_rng(24)), np.random.default_rng(25)).to_csv(target, index=False)
