"""A table to a history.

layout          the table's form (`which_form`) and its columns' `roles`, from the facts in `columns`
logs, counts, failure_times     one form each; none imports another
periods, unfilled       where in time each row of counts lies, and which rows are still to come
counting, undated, cut_off, standing    a log's rules: which rows count, missing dates, missing pages, open and severe
rows, window    what the forms share: the counted rows, and the clock
"""
