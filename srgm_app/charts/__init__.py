"""Charts: pure functions from results to Plotly figures, in the one `style` and `palette`.

observed    defects found, closed and open; `case_progress` adds the test cases, and `releases` the earlier ones
forecast    the fan, and the backtest
curves      fitted curves; `diagnostics` has their residuals and the trend
release     cost against the date, for a log or a typed model
effort, simulation      those pages' own
"""
