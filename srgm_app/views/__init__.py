"""Sections of the pages, drawn with Streamlit. A file mostly shows its namesake in `results`.

Overview    overview, verdict, criteria, first_criteria, case_progress, quiet
Data        source, fetch_line, typed_source, account, meanings, release_choice, reading_controls, period_controls,
            option_form
History     history, history_controls
Models      models, measures, questions, backtest, other_models, fit_controls
Release     release, release_controls, second_opinion
Effort      allocation, module_controls, effort_clock
Simulation  simulation
The rest    typed (three pages for a typed model), saving and team (around every page), widgets (what all are made of)
"""
