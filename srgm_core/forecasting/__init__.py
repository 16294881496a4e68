"""What is still to come. A method that names no source is our own, and docs/methods describes it.

ensemble    `forecast`: the futures (sample paths of the rate), and the questions that they answer
prior       from features to futures, with the numbers in prior.json
features    what the prior is told about a history and its release date
earlier     `PastRelease`, and what earlier releases add to those features
shown_fall  today's rate, lowered only by a fall that has been shown
backlog     `forecast_open`: the defects that will be open, from how the team is `closing` them
severe      the share of severe defects, and how fast they close
field       what customers would find after a release on any day
team        `Team`: a change in the pace of testing or fixing
hindcast    earlier releases as they would have been forecast
tally       a history as a running count, with its recent rates
shape       the smooth curve that a history has followed
weekdays    a clock without the weekly rhythm
lead_in     a trickle long before testing began
silence     stretches in which defects stopped too abruptly
one_model   one fitted model as a forecast
counts      the distribution of a count, and draws from it
sampling    Latin hypercube samples
trend       whether the rate is falling
backtest    forecasts from earlier dates, against what came
effort      test effort as the clock
cases       test cases planned and run
schedule    the usual pace of testing, and the cases expected from here
clocks      the clock of cases or hours, weighed against the calendar
waves       `change_points`: where a new wave of defects starts
predictors  failure times for the model-free estimate, with the network in `recurrent`
"""
