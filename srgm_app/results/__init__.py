"""Results put into sentences, figures and tables, for the pages, the report and the command line.

Each page has a folder, or a file if one is enough: `overview`, `data`, `models`, `release`, `effort`, `simulation`,
`progress`, `defects` and `history`. The pages share the rest:

assessment    the core's answer for the project
assumptions   every choice behind the figures, for the report
papers        the five papers and their equations
typed         what follows from a typed model
tables        the tables and headline figures that all results are made of
"""
