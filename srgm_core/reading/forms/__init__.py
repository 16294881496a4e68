"""What kind of table this is, and what all kinds share. `logs`, `counts` and `cases` each read one kind.

layout          the table's form (`which_form`) and its columns' `roles` and `log_roles`, from the facts in `columns`
not_defects     tables of test cases and of holidays, which are refused as a log
rows, window    the counted rows, and the clock
"""
