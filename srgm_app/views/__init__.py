"""Sections of the pages, drawn with Streamlit. A file mostly shows its namesake in `results`.

Each page has a folder, or a file if one is enough: `overview`, `data`, `models`, `release`, `effort`, `simulation`,
`progress`, `defects` and `history`. The pages share the rest:

widgets   the controls and elements that all are made of
quiet     what to do about days without defects
sliders   a slider on a ratio scale; `boxes` are for typing a number
papers    the basis and the method, above the four pages on growth models
saving    the sidebar's downloads
team      where a visitor stands against the team's project
"""
