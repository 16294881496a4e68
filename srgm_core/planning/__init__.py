"""What to do about it.

release      the release time of least cost, and whether more testing still pays
allocation   the split of a budget of test effort among modules
readiness    `assess`: can we ship?
quality      where the defects are, and how dense
costs        what a release at a given time costs, and `CostTerms`: those costs with the limits on the date
defaults     starting values for costs and lengths of time
ranges       the range of each input
"""
