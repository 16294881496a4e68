"""How well each forecaster has done on this project."""

from srgm_app.results.tables import Column, Table
from srgm_core.forecasting.backtest import ENSEMBLE, Backtest
from srgm_core.messages import Message, msg
from srgm_core.models.catalogue import MODELS


def forecaster_title(name: str) -> Message:
    return msg("Ensemble forecast") if name == ENSEMBLE else MODELS[name].title


def summary(replay: Backtest) -> Message:
    held = replay.records[ENSEMBLE].held
    rivals = [record.coverage for name, record in replay.records.items() if name != ENSEMBLE]
    own = msg(
        "In {held} of {made} forecasts from earlier dates, the real count fell inside the 90% interval.",
        held=int(held.sum()),
        made=len(held),
    )
    if not rivals:
        return own
    rival = msg("For the best single model, it did so in {rival}.", rival=round(max(rivals) * len(held)))
    return msg("{first} {second}", first=own, second=rival)


def record_table(replay: Backtest) -> Table:
    columns = [
        Column(msg("Forecaster")),
        Column(
            msg("90% interval held"),
            0,
            msg("How often the real count fell inside the interval. About 90% is right."),
            percent=True,
        ),
        Column(msg("Score"), 3, msg("The quantile score on a log scale: roughly the relative error. Lower is better.")),
        Column(
            msg("Prequential log-likelihood"),
            1,
            msg("How probable each next step was, judged before it happened. Higher is better."),
        ),
        Column(
            msg("U-plot distance"), 2, msg("The bias of those forecasts. Above about 0.35, it is more than chance.")
        ),
    ]
    ranked = sorted(replay.records.items(), key=lambda item: (item[0] != ENSEMBLE, item[1].score))
    rows = [
        (forecaster_title(name), record.coverage, record.score, record.prequential_loglik, record.u_distance)
        for name, record in ranked
    ]
    return Table(msg("Backtest"), columns, rows)
