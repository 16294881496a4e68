"""Can we ship?

assessing       `assess`, which checks its arguments and builds the candidate
assessment      the answer for a candidate, on its exit criteria or on costs
status          on track, at risk or off track
summary         how its answer prints
candidate       a release with its forecasts, from its `lineage`, its `open_defects` and its test `progress`
track_record    what the last releases left, as a second source for the forecasts
outcomes        the open and new defects that a release on any day would leave
criteria        the exit criteria, and in `checklist` how the candidate stands against them
searching       the first day on which a chance reaches a level
record          the limits that the team's earlier releases give
holds           what withholds "ready" although the criteria are met
conditions      the guesses about the log that a "ready" depends on
levers          the least change that would make the planned date
cost_decision   whether more testing pays for a candidate
prices          what a release costs on each date
gate            what a pipeline asks beside the criteria
"""

from srgm_core.planning.readiness.assessing import assess
from srgm_core.planning.readiness.assessment import Assessment, WhatIf

__all__ = ["Assessment", "WhatIf", "assess"]
