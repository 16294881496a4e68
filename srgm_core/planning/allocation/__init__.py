"""Where the test effort goes.

split       `allocate`: the best split of a budget among the modules
modules     the table of those modules
estimates   each module's remaining faults and detection rate, from a log
risk        how sure the split is
"""

from srgm_core.planning.allocation.split import Allocation, InfeasibleError, allocate, least_budget

__all__ = ["Allocation", "InfeasibleError", "allocate", "least_budget"]
