"""A table to a history.

layout          the table's form (`which_form`) and its columns' `roles` and `log_roles`, from the facts in `columns`
logs, counts, failure_times     one form each; none imports another
not_defects     tables of test cases and of holidays, which are refused
periods, unfilled, sums     where in time each row of counts lies, which are still to come, and which are totals
marks           what each row of a log is taken to be; `doubts` finds the guesses in that, and `remarks` words them
counting, undated, cut_off, anomalies       a log's other rules: repeats, missing dates, missing pages, odd arithmetic
rows, window    what the forms share: the counted rows, and the clock
"""
