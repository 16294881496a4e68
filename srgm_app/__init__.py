"""The dashboard and the command line over `srgm_core`. docs/architecture.md has the layers.

project/    what a visitor has loaded and set, and its file
results/    the core's answers as sentences and tables; `text` translates them
updating    a newer export in place of the log, with the old answer kept for comparison
charts/     the same as Plotly figures, which `notebook` offers to scripts
views/      the pages' sections, inside the `frame`
serving/    the server, its visitors, and what it keeps for them
report/     the HTML report, the workbook and CSV
cli/        the `srgm` command; trackers/ is `srgm fetch`
"""
