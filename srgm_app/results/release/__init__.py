"""The Release page.

prices       the cheapest date, and what each date costs
warranty     the three warranty cases
model_free   the model-free estimate
"""
