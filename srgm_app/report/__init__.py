"""What leaves the app.

contents        what the report holds, section by section, as `blocks`. `summary` is its first page
model_sections, release_sections, effort_sections, simulation_sections      its sections on those pages
page            the report as HTML
workbook        the same as a workbook, with the `daily` figures and Excel's own charts
csv_file        one table as CSV
"""
