"""The Simulation page.

scenario      the runs, with and without a change in the team
finishing     when they finish
team_change   what the change does to the exit criteria
typed_equation   the nine cases for a typed model
"""
