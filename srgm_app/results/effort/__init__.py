"""The Effort page.

modules        the modules that the budget is split among
allocation     the split
effort_clock   growth against test effort
prices         the costs that both start from
settings_used  the settings behind both
"""
