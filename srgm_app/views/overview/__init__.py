"""The Overview.

page             the answer, and the way forward
criteria         the exit criteria and their controls
first_criteria   what is suggested while none are set
"""
