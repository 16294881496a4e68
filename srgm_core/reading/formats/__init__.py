"""Bytes to a table.

encoding        bytes to text
delimited, json_records, xml_records, markup, workbooks     one kind of file each
junit, reports  the reports of automated tests: JUnit XML and TRX, and what they have in common
frames          a DataFrame, under the same rules as a file
archives, workbook_process      what keeps a workbook from stalling or ending this process
grid            cells to a table, with `header` for its names, `across` to turn it and `casre` for that tool's files
"""
