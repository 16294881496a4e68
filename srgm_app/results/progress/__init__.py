"""The Progress page.

case_progress   the test cases: the pace that they need, and how they stand
weeks           a row for each week
"""
