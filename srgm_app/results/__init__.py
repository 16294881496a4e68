"""Results put into sentences, figures and tables, for the pages, the report and the command line.

Overview    lead (the answer), criteria, outlook and outlook_chart, open_defects, cases, progress (a newer export)
Data        account, waves
History     history
Models      models, backtest, covariates, other_models
Release     release (the decision), release_figures, second_opinion
Effort      modules, allocation, effort_clock
Simulation  simulation
The rest    typed (all pages for a typed model), assumptions (for the report), tables (what all are made of)
"""
