"""The Simulation page.

scenario      the runs from today, with and without a change in the team
finishing     when they finish
from_start    the fitted or the typed SDE from time 0, and its nine cases
team_change   what the change does to the exit criteria
"""
