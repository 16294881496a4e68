"""The Models page.

fits           the models fitted under the project's settings
chosen         the model that the page opens on, with its formula and its bands
ranking        those fits in words and tables
backtest       how well each has predicted
covariates     models that use measures of testing
other_models   the phase-type model, and the models of gaps
"""
