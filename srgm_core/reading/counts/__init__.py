"""A table with one row a period, or one row a failure time.

by_period, failure_times    one form each
periods, unfilled, sums     where in time each row lies, which are still to come, and which are totals
closings, measures          the columns beside the counts: defects closed or open, and measures of testing
case_columns, running       the columns that count test cases, and whether a column holds running totals
"""
