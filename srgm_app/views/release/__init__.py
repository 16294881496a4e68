"""The Release page.

page               the answer and its details
release_controls   the costs and limits
model_free         the model-free estimate
typed              the page for a typed model
"""
