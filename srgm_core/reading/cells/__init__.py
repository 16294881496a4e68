"""A column's text to values.

numbers     with decimal commas and thousands separators, and inside labels such as "Week 3"
dates       a whole column: the order of day and month, time zones, serial numbers
date_text   one cell, in any usual spelling
years       for dates written without them
"""
