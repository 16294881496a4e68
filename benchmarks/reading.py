"""Reading a large Jira export, against pandas told its format; and many small test reports, against one."""

import resource
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import seconds

import srgm_core as srgm
from srgm_core.reading.options import File

FORMAT = "%d/%b/%y %I:%M %p"


def write_log(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    created = pd.Timestamp("2021-01-04") + pd.to_timedelta(rng.gamma(2, 200, rows) % 1800, "D")
    ids = pd.Series(np.arange(rows)).astype(str)
    columns = {
        "Summary": "The page fails, sometimes, in case " + ids,
        "Issue key": "APP-" + ids,
        "Issue id": ids,
        "Issue Type": rng.choice(["Bug", "Task", "Story"], rows, p=[0.7, 0.2, 0.1]),
        "Status": rng.choice(["Done", "Open"], rows),
        "Priority": rng.choice(["High", "Medium", "Low"], rows),
        "Resolution": rng.choice(["Fixed", "Duplicate", "Won't Fix"], rows, p=[0.85, 0.1, 0.05]),
        "Created": created.strftime(FORMAT),
        "Resolved": (created + pd.to_timedelta(rng.exponential(9, rows), "D")).strftime(FORMAT),
        "Component/s": rng.choice(["api", "db", "ui"], rows),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def with_pandas(path: Path) -> None:
    """The least that a script could do: it parses one of the two date columns, and drops no rows."""
    pd.to_datetime(pd.read_csv(path)["Created"], format=FORMAT).dt.floor("D").value_counts()


def many_reports_against_one(log: Path, reports: int = 300, tests: int = 10) -> float:
    """The ratio of the times to read the same tests in many files or in one."""
    suites = [
        f'<testsuite name="Class{k}" timestamp="2025-11-20T10:{k // 60:02}:{k % 60:02}">'
        + "".join(f'<testcase classname="Class{k}" name="test{n}"/>' for n in range(tests))
        + "</testsuite>"
        for k in range(reports)
    ]
    many = [File(f"TEST-Class{k}.xml", suite.encode()) for k, suite in enumerate(suites)]
    one = [File("all.xml", f"<testsuites>{''.join(suites)}</testsuites>".encode())]
    reading = srgm.read(log)
    slow, quick = (seconds(partial(srgm.assess, reading, cases=files), 7) for files in (many, one))
    return slow / quick


def peak_megabytes(path: Path) -> float:
    """Of a whole process. On Linux a child starts with its parent's peak, so a small go-between starts it."""
    return float(subprocess.check_output([sys.executable, __file__, str(path)]))


if __name__ == "__main__" and sys.argv[1:]:
    subprocess.run(
        [sys.executable, "-c", "import sys, srgm_core; srgm_core.read(sys.argv[1])", sys.argv[1]], check=True
    )
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
elif __name__ == "__main__":
    print("| Rows | File, MB | Ours, s | pandas, s | Ratio | Peak, MB |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10_000, 100_000, 1_000_000):
            write_log(log := Path(folder) / "jira.csv", rows)
            repeats = 15 if rows == 10_000 else 3  # a short run is mostly noise
            ours, theirs = (seconds(partial(read, log), repeats) for read in (srgm.read, with_pandas))
            size = log.stat().st_size / 2**20
            peak = peak_megabytes(log)
            print(f"| {rows:,} | {size:.0f} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} | {peak:,.0f} |")
        write_log(log, 1000)
        print(f"\n300 small test reports take {many_reports_against_one(log):.1f} times as long as one large one.")
