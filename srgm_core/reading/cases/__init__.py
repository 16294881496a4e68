"""Test cases and their results, on the clock of a defect log.

sources     picks the sheets of the files, and the way to read each
timing      puts a sheet's dates on the log's clock
tallies     a sheet with a row for each day: cases planned, run, left, passed and failed
executions  a sheet with a row for each case or execution, whose columns `layout` finds
sameness    which of those rows are of one case, and where that is a guess
results     all such sheets together: the cases run, passed and failed
"""
