"""When to release.

optimum          `plan_release`: the time of least cost, under warranty or over a life cycle
risk             how uncertain that plan is
model_free       the release time without a model, by `smoothing`
against_effort   the release time when faults follow effort
verdict          `decide`: does more testing still pay?
"""

from srgm_core.planning.release.optimum import ConflictError, ReleasePlan, plan_release

__all__ = ["ConflictError", "ReleasePlan", "plan_release"]
