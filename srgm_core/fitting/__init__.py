"""Fitting models to a history, and judging the fits.

engine      `fit` and `fit_all`, over `criteria` (what is maximised) and `newton` (the optimiser)
result      what a fit gives back, with the confidence `bands` of its curve
diagnostics how well it fits, with `intervals` for its parameters
covariates, phase_type, gaps    the models outside the catalogue, one family each
links, covariate_search         what the covariate models are fitted with
"""
