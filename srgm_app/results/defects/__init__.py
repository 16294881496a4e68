"""The Defects page.

breakdowns      counts by a column, a cross table, and the open defects
densities       each component's defect density and test density
defect_charts   the charts of both
"""
