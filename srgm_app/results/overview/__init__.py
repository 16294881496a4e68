"""The Overview.

answer         the headline
criteria       the exit criteria
record         the limits that earlier releases give
levers         the way forward
outlook        the forecast in figures, and in `outlook_chart` as a chart
open_defects   the defects that are open, today and later
silence        a stretch without defects that looks like a pause
"""
