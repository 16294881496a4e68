"""The Models page.

fitted         the ranking and the curves
questions      what people ask of one curve
backtest       how well each model has predicted
other_models   the models that are fitted on request
fit_controls   how the models are fitted
typed          the page for a typed model
"""
