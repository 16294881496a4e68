"""What to do about it.

readiness         `assess`: can we ship? It judges a `candidate` on its `checklist` of `criteria`, or on costs
summary           how its answer prints
record            the limits that the team's earlier releases give
holds             what withholds "ready" although that basis is met
gate              what a pipeline asks beside the criteria
given, ranges     the check of its arguments
conditions        the guesses about the log that a "ready" depends on
outcomes          what a release on any day would leave, open and new
candidate         a release with its forecasts, from its `lineage`, its `open_defects` and its test `progress`
breakdown         where the defects are, and in `density` how dense
cost_decision     whether more testing pays for a candidate
prices            what a release costs on each date, with or without a verdict
levers            the least change that would make the planned date
verdict           `decide`: does more testing still pay?
costs, defaults   what a release at a given time costs, and starting values for that
release           `plan_release`: the time of least cost, within limits
risk              how uncertain that plan is
model_free        the release time without a model, by `smoothing`
effort_release    the same when faults follow effort
allocation        `allocate`: the split of a budget among the `modules`
module_estimates  those modules from a log, and in `module_risk` how sure the split is
"""
