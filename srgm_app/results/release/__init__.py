"""The Release page.

prices            the cheapest date, and what each date costs
cost_verdict      whether more testing still pays
release_figures   the figures and tables of that verdict
model_free        the model-free estimate
"""
