"""Histories and reference calculations that several tests share."""

import io
from datetime import date, timedelta

import numpy as np
import pandas as pd
from scipy import special

import srgm_core as srgm
from srgm_core.reading.options import File
from srgm_core.samples import SAMPLES

TODAY = date(2026, 11, 27)


def sample(name):
    return srgm.read(SAMPLES[name].file, unit=SAMPLES[name].options.unit).data


def read_text(text, encoding="utf-8", **options):
    return srgm.read(File("log.csv", text.encode(encoding)), **options)


def simulate_counts(curve, end, intervals, seed):
    ends = np.linspace(0, end, intervals + 1)
    return srgm.FaultData.from_counts(np.random.default_rng(seed).poisson(np.diff(curve.mean(ends))), ends[1:])


def simulate_times(curve, end, seed):
    rng, grid = np.random.default_rng(seed), end * np.linspace(0, 1, 20_001) ** 2
    mean = curve.mean(grid)
    return srgm.FaultData.from_times(np.interp(rng.uniform(0, mean[-1], rng.poisson(mean[-1])), mean, grid), end)


def log_likelihood(data, curve):
    """The textbook formula, from the curve's mean and intensity alone."""
    if not data.grouped:
        return data.counts @ np.log(curve.intensity(data.points)) - curve.mean(data.end)
    expected = np.diff(curve.mean(data.edges))
    return (special.xlogy(data.counts, expected) - expected - special.gammaln(data.counts + 1)).sum()


def tracker_export(seed=1, components=("core", "api", "ui")):
    """A Jira-style log of two versions and three components. Version 2.1 has 150 defects, and is converging."""
    rng, lines = np.random.default_rng(seed), ["Issue key,Issue Type,Resolution,Created,Affects Version/s,Component/s"]
    days = {"2.0": rng.uniform(0, 60, 40), "2.1": -45 * np.log(1 - np.linspace(0, 0.83, 150))}
    for version, found in days.items():
        for day in found:
            created = (np.datetime64("2025-03-03") + int(day)).item()
            component = rng.choice(components, p=[0.5, 0.3, 0.2])
            lines.append(f"APP-{len(lines)},Bug,Fixed,{created:%d/%b/%y} 10:15,{version},{component}")
    return "\n".join(
        [*lines, "APP-900,Task,Done,05/Mar/25 09:00,2.1,ui", "APP-901,Bug,Duplicate,06/Mar/25 09:00,2.1,ui"]
    )


def finished_log(blockers=0):
    """Defects that have died away. All are closed on the next day, but for some blockers."""
    days = np.datetime64("2026-02-02") + (-20 * np.log(np.linspace(1, 0.004, 250))).astype(int)
    rows = [
        f"A-{key},Loses order {key},Blocker,Open,{day},"
        if key < blockers
        else f"A-{key},Typo,{'Minor' if key % 5 else 'Trivial'},Done,{day},{day + 1}"
        for key, day in enumerate(days)
    ]
    return "\n".join(["Issue key,Summary,Priority,Status,Created,Resolved", *rows])


def release_rows(name, shipped, still_open, severe, new, found=40):
    """A release that ships with so many open defects, so many of them severe, and has so many new ones in 30 days."""
    before = [shipped - timedelta(int(60 * (1 - (k / found) ** 2))) for k in range(found)]
    after = [shipped + timedelta(30 - k % 30) for k in range(new)] + [shipped + timedelta(31)] * bool(new)
    days = before + after
    return pd.DataFrame(
        {
            "Issue key": [f"{name}-{k}" for k in range(len(days))],
            "Affects Version/s": name,
            "Priority": ["Critical" if k < severe else ("Major", "Minor")[k % 2] for k in range(len(days))],
            "Status": "Closed",
            "Created": days,
            "Resolved": [shipped + timedelta(1) if k < still_open else day for k, day in enumerate(days)],
        }
    )


def product_log(left, own=(4, 2)):
    """Releases that each left what `release_rows` takes, and then 9.0 as of `TODAY`. Also the earlier ones' dates."""
    dates = {f"{k}.0": TODAY - timedelta(100 * (len(left) + 1 - k)) for k in range(1, len(left) + 1)}
    parts = [release_rows(name, day, *counts) for (name, day), counts in zip(dates.items(), left, strict=True)]
    current = release_rows("9.0", TODAY, *own, new=0)
    current.loc[current["Resolved"] > TODAY, ["Status", "Resolved"]] = "Open", None
    return pd.concat([*parts, current], ignore_index=True), dates


def junit_report(suite, **cases):
    """Each case is given as what stands inside its element: nothing for a pass."""
    elements = [f'<testcase classname="{suite}" name="{name}">{inside}</testcase>' for name, inside in cases.items()]
    return f'<testsuite name="{suite}" timestamp="2026-05-20T10:00:00">{"".join(elements)}</testsuite>'


def japanese_workbook(days=45):
    """A 障害管理表, a テスト消化 sheet and the sizes, as they stand after so many days. All of it is invented."""
    rng = np.random.default_rng(3)
    first = date(2026, 9, 1)
    day = np.sort(rng.gamma(2, 11, 170).astype(int))
    closed = day + rng.integers(1, 12, len(day))
    log = pd.DataFrame(
        {
            "No": np.arange(1, len(day) + 1),
            "発見日": [first + timedelta(int(n)) for n in day],
            "機能": rng.choice(["受注", "在庫", "請求", "帳票"], len(day), p=[0.45, 0.25, 0.22, 0.08]),
            "件名": rng.choice(["合計金額が合わない", "画面が固まる", "検索結果が重複する"], len(day)),
            "重要度": rng.choice(["高", "中", "低"], len(day), p=[0.15, 0.5, 0.35]),
            "原因区分": rng.choice(["実装誤り", "設計漏れ", "考慮不足"], len(day)),
            "混入工程": rng.choice(["基本設計", "詳細設計", "製造"], len(day)),
            "状態": np.where(closed < days, "完了", "対応中"),
            "完了日": [first + timedelta(int(n)) if n < days else None for n in closed],
        }
    )[day < days]
    tally = {
        "日付": [first + timedelta(n) for n in range(60)],
        "予定消化数": 20,
        "実績消化数": [15 + n % 8 if n < days else None for n in range(60)],
    }
    sizes = {"機能": ["受注", "在庫", "請求", "帳票"], "規模(KLOC)": [4, 5, 3, 4], "ケース数": [300, 150, 280, 100]}
    book = io.BytesIO()
    with pd.ExcelWriter(book, engine="xlsxwriter") as writer:
        for name, sheet in {"障害管理表": log, "テスト消化": tally, "規模": sizes}.items():
            pd.DataFrame(sheet).to_excel(writer, sheet_name=name, index=False)
    return book.getvalue()
