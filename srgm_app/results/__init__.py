"""Results put into sentences, figures and tables, for the pages, the report and the command line.

Overview    assessment (the core's answer), overview (its headline), criteria, record, shortfall, levers, outlook and
            outlook_chart, open_defects, silence, case_progress, newer_export
Data        account, meanings, waves
Defects     defects, densities, defect_charts
History     history
Models      fits, models, backtest, covariates, other_models
Release     release (the verdict on costs), prices, release_figures, second_opinion
Effort      modules, allocation, effort_clock
Simulation  scenario (the runs), team_change (the planned date), simulation (the finishing date)
The rest    typed (all pages for a typed model), assumptions (for the report), tables (what all are made of)
"""
