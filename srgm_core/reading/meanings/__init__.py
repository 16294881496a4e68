"""What a log's statuses, severities, types and resolutions mean, and on what ground each is taken so.

record                      `Meaning` and its `Ground`, and a column's `Interpretation` row by row
status, severity, kinds     open or closed; severe or not; defect, other work or rejected
results                     passed, failed or not run, in a table of test cases
guesses                     the guesses that could hide a defect, and the answers that settle them
words                       matching against the lists in `common_words` and `tracker_words`
"""
