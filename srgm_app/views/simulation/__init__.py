"""The Simulation page.

page    the SDE on the data
typed   the SDE for a typed model
"""
