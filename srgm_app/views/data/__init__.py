"""The Data page.

source             a file, a sample or a typed table
fetch_line         the command that fetches a log
typed_source       a typed model
account            what was read
meanings           how each value was taken
release_choice     one release of several
reading_controls   what is read, and what counts
period_controls    when testing began, and which days count
case_controls      the files of test cases
option_form        the widgets that those two are made of
"""
