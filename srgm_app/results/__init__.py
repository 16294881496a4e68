"""Results put into sentences, figures and tables, for the pages, the report and the command line.

Overview    assessment (the core's answer), lead (its headline), criteria, outlook and outlook_chart, open_defects,
            cases, progress (a newer export)
Data        account, meanings, waves
History     history
Models      fits, models, backtest, covariates, other_models
Release     release (the verdict on costs), release_figures, second_opinion
Effort      modules, allocation, effort_clock
Simulation  simulation
The rest    typed (all pages for a typed model), assumptions (for the report), tables (what all are made of)
"""
