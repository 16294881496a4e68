"""The Simulation page.

page       the tabs, and the controls for the SDE on the data
equation   the nine cases from time 0, and the page for a typed model
"""
