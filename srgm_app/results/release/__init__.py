"""The Release page.

prices            the cheapest date, and what each date costs
release_figures   the warranty cases, and the figures that a typed model shares
model_free        the model-free estimate
"""
