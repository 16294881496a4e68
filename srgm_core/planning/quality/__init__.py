"""Where the defects are.

breakdown   their counts by the values of a log's columns
density     defects and test cases per unit of size
"""
