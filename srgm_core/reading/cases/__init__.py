"""Test cases and their results, on the clock of a defect log.

timing      puts a sheet's dates on the log's clock
tallies     a sheet with a row for each day: cases planned, run, left, passed and failed
executions  a sheet with a row for each case or execution, whose columns `layout` finds
sources     picks the sheet of a file, and the way to read it
"""
