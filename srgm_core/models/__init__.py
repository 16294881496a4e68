"""Growth models and their curves.

catalogue   every model by name, each a `model` made of one of the `shapes` and its `parameters`
parameters  also the coordinates in which a fit searches
curves      `curve`, and the questions that any curve answers: reliability, MTBF, faults remaining
tabulated, phase_type   the curves outside the catalogue: from a table of rates, and from a chain of phases
"""
