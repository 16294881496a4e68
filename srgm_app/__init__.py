"""The dashboard and the command line over `srgm_core`. docs/architecture.md has the layers.

project     one visitor's work: a `source` of files, read into an `analysis`, under `settings`
lineage     this release among the others; `standing` has its open defects, and `terms` its costs and limits
typed       a model with typed parameters in place of a log; `examples` has one from each paper
results/    the answers, as `text` and `tables`; charts/ draws them, and `notebook` offers those to scripts
views/      the pages' sections, made of `widgets`, inside the `frame`
session     the visitor behind a page run, whose `work` stays in memory (`visitors`) or in a folder (`keeping`)
project_file    saving and opening, checked by `schema`
report/     the HTML report, the workbook and CSV
cli/        the `srgm` command, which starts the `server` and saves by `writing`; trackers/ is `srgm fetch`
"""
