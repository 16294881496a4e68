"""A table with one row a defect.

reader      the steps from the table to a history
marks       what each row is taken to be; `doubts` finds the guesses in that, and `remarks` words them
missing     the open severe defects of an earlier export that this one lacks
counting, undated, cut_off, anomalies       its other rules: repeats, missing dates, missing pages, odd arithmetic
"""
