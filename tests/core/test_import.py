import subprocess
import sys

import pytest
from histories import read_text

CHECK = """
import csv, decimal, gc, locale, logging, os, sys, threading, warnings
import numpy, pandas, pyarrow.csv, scipy.optimize, scipy.special

def state():
    return (
        csv.field_size_limit(), numpy.geterr(), numpy.get_printoptions(), numpy.random.get_state()[1].tolist(),
        list(warnings.filters), dict(os.environ), locale.setlocale(locale.LC_ALL), sys.getrecursionlimit(),
        gc.isenabled(), list(logging.root.handlers), threading.active_count(), decimal.getcontext().prec,
    )

before = state()
import srgm_core
assert state() == before
"""


@pytest.mark.slow
def test_importing_the_core_changes_nothing_global():
    assert subprocess.run([sys.executable, "-c", CHECK], capture_output=True, text=True).stderr == ""


def test_a_cell_longer_than_the_csv_modules_limit_is_read():
    assert (
        read_text("Created,Summary\n" + "".join(f'2026-03-0{day},"{"x" * 200_000}"\n' for day in (1, 2, 3))).data.total
        == 3
    )
