"""Every model, one declaration each."""

from srgm_core.messages import InputError, Message, msg
from srgm_core.models import parameters, shapes
from srgm_core.models.model import Model
from srgm_core.models.parameters import Kind, Parameter
from srgm_core.models.shapes import Shape

_RATE = Parameter("b", Kind.RATE, msg("Detection rate of one defect"))
_MULTIPLIER = Parameter("a", Kind.POSITIVE, msg("Multiplier (not a total)"))
_STARTING_RATE = Parameter("rate", Kind.POSITIVE, msg("Defects per time unit at the start"))
_SHAPE = Parameter("shape", Kind.POSITIVE, msg("Shape"))
_TWO_CLASSES = (
    Parameter("p", Kind.SHARE, msg("Share of hard defects")),
    Parameter("b1", Kind.RATE, msg("Detection rate of an easy defect")),
    Parameter("b2", Kind.RATE, msg("Detection rate of a hard defect")),
)
_DISTRIBUTIONS = {
    shapes.NORMAL: "Φ(z)",
    shapes.LOGISTIC: "1 / (1 + exp(−z))",
    shapes.GUMBEL_MAX: "exp(−exp(−z))",
    shapes.GUMBEL_MIN: "1 − exp(−exp(z))",
}

# These two are not offered for fitting: they are what other models turn into when the total is unbounded.
CONSTANT_RATE = Model(
    "constant_rate",
    msg("Constant rate"),
    msg("Defects keep coming at one steady rate."),
    "rate t",
    shapes.LINEAR,
    (),
    scale=_STARTING_RATE,
    finite=False,
)
RISING_RATE = Model(
    "rising_rate",
    msg("Rising rate"),
    msg("The rate of defects grows exponentially."),
    "rate (exp(c t) − 1) / c",
    shapes.RISING,
    (Parameter("c", Kind.RATE, msg("Growth of the rate")),),
    limits={CONSTANT_RATE: {}},
    scale=_STARTING_RATE,
    finite=False,
)

POWER_LAW = Model(
    "power_law",
    msg("Power law (Duane)"),
    msg("The count grows as a power of time and never levels off. Also known as Crow-AMSAA."),
    "a t^b",
    shapes.POWER,
    (Parameter("b", Kind.POSITIVE, msg("Exponent: below 1 the rate falls")),),
    scale=_MULTIPLIER,
    finite=False,
)
MUSA_OKUMOTO = Model(
    "musa_okumoto",
    msg("Logarithmic (Musa-Okumoto)"),
    msg("Early fixes help most. The rate keeps falling, but the defects never run out."),
    "a ln(1 + b t)",
    shapes.LOGARITHMIC,
    (Parameter("b", Kind.RATE, msg("How soon the rate halves (1 / time)")),),
    limits={CONSTANT_RATE: {}},
    scale=_MULTIPLIER,
    finite=False,
)
EXPONENTIAL = Model(
    "exponential",
    msg("Exponential (Goel-Okumoto)"),
    msg("Every defect is equally easy to find, so the rate falls from the first day."),
    "a (1 − exp(−b t))",
    shapes.EXPONENTIAL,
    (_RATE,),
    limits={CONSTANT_RATE: {}},
)
DELAYED_S = Model(
    "delayed_s",
    msg("Delayed S-shaped"),
    msg("A defect is first seen and then isolated, so the rate rises before it falls."),
    "a (1 − (1 + b t) exp(−b t))",
    shapes.DELAYED_S,
    (_RATE,),
    limits={POWER_LAW: {"b": 2.0}},
)


def _truncated(name: str, title: Message, summary: Message, standard: Shape) -> Model:
    location = Parameter("location", Kind.TIME, msg("Time of the highest rate"))
    scale = Parameter("scale", Kind.DURATION, msg("Width of the peak"))
    search = parameters.location_scale(log_time=False, normal=standard is shapes.NORMAL)
    limits: dict[Model, dict[str, float]] = {EXPONENTIAL: {}, RISING_RATE: {}}
    formula = f"a (G(t) − G(0)) / (1 − G(0)); G(t) = {_DISTRIBUTIONS[standard]}; z = (t − location) / scale"
    return Model(name, title, summary, formula, shapes.on_time(standard), (location, scale), search, limits)


def _log_time(name: str, title: Message, summary: Message, standard: Shape) -> Model:
    location = Parameter("location", Kind.LOG_TIME, msg("Centre of the log detection times"))
    scale = Parameter("scale", Kind.POSITIVE, msg("Spread of the log detection times"))
    search = parameters.location_scale(log_time=True, normal=standard is shapes.NORMAL)
    formula = f"a G(t); G(t) = {_DISTRIBUTIONS[standard]}; z = (ln(t) − location) / scale"
    return Model(
        name, title, summary, formula, shapes.on_log_time(standard), (location, scale), search, {POWER_LAW: {}}
    )


def _trend(name: str, title: Message, summary: Message, formula: str, standard: Shape) -> Model:
    shape = (Parameter("m", Kind.POSITIVE, msg("Delay of the rise")), Parameter("r", Kind.RATE, msg("Growth rate")))
    total = Parameter("K", Kind.POSITIVE, msg("Defects in all"))
    return Model(
        name,
        title,
        summary,
        formula,
        shapes.as_trend(standard),
        shape,
        parameters.trend(),
        scale=total,
        trend_curve=True,
    )


_CATALOGUE = (
    EXPONENTIAL,
    DELAYED_S,
    Model(
        "exp_s_shaped",
        msg("Exponential S-shaped"),
        msg("Easy defects follow the exponential curve, and hard ones the delayed S."),
        "a (1 − (1 − p) exp(−b1 t) − p (1 + b2 t) exp(−b2 t))",
        shapes.mixture(shapes.EXPONENTIAL, shapes.DELAYED_S),
        _TWO_CLASSES,
        parameters.two_classes(shapes.EXPONENTIAL, shapes.DELAYED_S),
        {EXPONENTIAL: {}, DELAYED_S: {}},
    ),
    Model(
        "modified_exponential",
        msg("Modified exponential"),
        msg("Easy and hard defects each follow an exponential curve, at different rates."),
        "a (1 − (1 − p) exp(−b1 t) − p exp(−b2 t))",
        shapes.mixture(shapes.EXPONENTIAL, shapes.EXPONENTIAL),
        _TWO_CLASSES,
        parameters.two_classes(shapes.EXPONENTIAL, shapes.EXPONENTIAL),
        {EXPONENTIAL: {}},
    ),
    Model(
        "gamma",
        msg("Gamma"),
        msg("Covers the exponential, the delayed S and the shapes around them."),
        "a γ(shape, rate t) / Γ(shape)",
        shapes.GAMMA,
        (_SHAPE, Parameter("rate", Kind.RATE, msg("Detection rate"))),
        parameters.shape_and_rate(),
        {POWER_LAW: {}},
    ),
    Model(
        "pareto",
        msg("Pareto"),
        msg("Defects differ in how easy they are to find, which leaves a long tail of hard ones."),
        "a (1 − (1 + t / scale)^−shape)",
        shapes.LOMAX,
        (_SHAPE, Parameter("scale", Kind.DURATION, msg("Time scale"))),
        parameters.shape_and_scale(),
        {EXPONENTIAL: {}, MUSA_OKUMOTO: {}},
    ),
    _truncated(
        "truncated_normal",
        msg("Truncated normal"),
        msg("The rate follows a bell curve and dies out quickly after its peak."),
        shapes.NORMAL,
    ),
    _truncated(
        "inflection_s",
        msg("Inflection S-shaped"),
        msg("Some defects hide others, so finding speeds up before it slows down."),
        shapes.LOGISTIC,
    ),
    _truncated(
        "gompertz",
        msg("Gompertz"),
        msg("An S-curve with a quick rise and a slower fall."),
        shapes.GUMBEL_MAX,
    ),
    _truncated(
        "truncated_ev_min",
        msg("Truncated extreme value"),
        msg("An S-curve with a slow rise and an abrupt end. It tends to be optimistic."),
        shapes.GUMBEL_MIN,
    ),
    _log_time("lognormal", msg("Lognormal"), msg("An early peak, then a long tail."), shapes.NORMAL),
    _log_time("loglogistic", msg("Log-logistic"), msg("An early peak, then a very long tail."), shapes.LOGISTIC),
    _log_time("frechet", msg("Fréchet"), msg("The longest tail of all. It tends to be cautious."), shapes.GUMBEL_MAX),
    _log_time(
        "weibull",
        msg("Weibull"),
        msg("The chance of finding a given defect rises or falls as a power of time."),
        shapes.GUMBEL_MIN,
    ),
    MUSA_OKUMOTO,
    POWER_LAW,
    _trend(
        "logistic_curve",
        msg("Logistic trend curve"),
        msg("The classic symmetric S-curve, fitted by least squares."),
        "K / (1 + m exp(−r t))",
        shapes.LOGISTIC,
    ),
    _trend(
        "gompertz_curve",
        msg("Gompertz trend curve"),
        msg("The classic skewed S-curve, fitted by least squares."),
        "K exp(−m exp(−r t))",
        shapes.GUMBEL_MAX,
    ),
)
MODELS = {model.name: model for model in _CATALOGUE}


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InputError(msg("There is no model named “{name}”. Choose from {names}.", name=name, names=list(MODELS)))
    return MODELS[name]
