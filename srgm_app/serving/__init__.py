"""The server, its visitors, and what it keeps for them.

server      the dashboard's process
team        the project of `srgm --open`, which `access` guards with a key
garbage     its collection of garbage
session     the visitor behind a run of a page
work        a copy of one visitor's project
visitors    those copies in memory, for a reload; `keeping` has them in a folder, for a restart
"""
