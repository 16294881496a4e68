"""What leaves the app.

contents        what the report holds, section by section, as `blocks`. `summary` is its first page
*_sections      its sections on the models, the release, the effort and the simulation
page            the report as HTML
workbook        the same as a workbook, with the `daily` figures and Excel's own charts
csv_file        one table as CSV
"""
