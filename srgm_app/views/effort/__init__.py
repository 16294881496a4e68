"""The Effort page.

allocation        the budget and its split
module_controls   the table of modules
effort_clock      growth against effort
"""
