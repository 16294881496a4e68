"""From files to a history: bytes -> table -> column roles -> FaultData.

reader          `read`, from start to finish
files           tells a file's kind and picks a workbook's sheet; `formats` makes the `table`
interpreting    table to `result`, through `forms` and then `logs` or `counts`; `cells` reads dates and numbers
options         the user's choices, and the questions that ask for one; `validation` checks them
account         what became of each row
vocabulary      what the names of columns mean, from `column_names`; meanings/ does so for a log's values
fates           what became of each defect, in any release
limits          how much is accepted
sorting         tells a log from the test cases, release dates and sizes that come with it
versions, release_dates, sizes, cases/, fetched, module_table, public_holidays
                what is read beside the history
"""
