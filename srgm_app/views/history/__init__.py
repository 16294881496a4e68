"""The History page.

page               this release beside the earlier ones
history_controls   the release dates, and added files
"""
