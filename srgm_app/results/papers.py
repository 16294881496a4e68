"""The five papers: where each comes from, and its method as equations in LaTeX."""

from dataclasses import dataclass

from srgm_core.messages import Message, msg


@dataclass(frozen=True)
class Paper:
    subject: Message
    citation: Message
    steps: tuple[tuple[Message, str], ...]
    """Each is a sentence, and the equation that it introduces."""


_TWO_CLASSES = Paper(
    msg("Two classes of defect"),
    msg(
        "Kimura, Yamada and Osaki (1992), “An Exponential-S-shaped Software Reliability Growth Model with Two Classes "
        "of Error Detectability”."
    ),
    (
        (
            msg("Defects come as a non-homogeneous Poisson process with mean value H(t) and intensity h(t)."),
            r"\mathrm{MTBF}(t) = \frac{1}{h(t)}, \qquad R(x \mid t) = e^{-(H(t + x) - H(t))}",
        ),
        (
            msg("Each model is fitted by maximising the log-likelihood of the counts, or of the failure times."),
            r"\sum_k \left( x_k \ln \Delta H_k - \Delta H_k - \ln x_k! \right), \qquad \sum_i \ln h(t_i) - H(T)",
        ),
        (
            msg("In the paper's model, easy defects follow the exponential curve, and a share p the delayed S."),
            r"H(t) = a \left( 1 - (1 - p)\, e^{-b_1 t} - p\, (1 + b_2 t)\, e^{-b_2 t} \right)",
        ),
    ),
)
_WARRANTY = Paper(
    msg("Release under warranty"),
    msg(
        "“保証期間を考慮したソフトウェアの最適リリース問題に関する一考察” (A study of the optimal software "
        "release problem with a warranty period). Our copy names no author."
    ),
    (
        (
            msg("A release at time T costs a fixed sum, the testing until then, and the fixes under warranty."),
            r"C(T) = c_0 + c_t T + C_w(T)",
        ),
        (msg("Case 1: fixed length, growth stops at release."), r"C_w(T) = c_w\, h(T)\, T_w"),
        (msg("Case 2: fixed length, growth goes on."), r"C_w(T) = c_w \left( H(T + T_w) - H(T) \right)"),
        (
            msg("Case 3: random length W, which is normal and cut off below 0. Growth goes on."),
            r"C_w(T) = c_w\, \mathrm{E}\left[ H(T + W) - H(T) \right]",
        ),
    ),
)
_MODEL_FREE = Paper(
    msg("Model-free release"),
    msg(
        "Dohi, Yatsunami, Nishio and Osaki, “ソフトウェア最適リリース問題に対する平滑化手法の適用について” (Applying "
        "smoothing to the optimal software release problem)."
    ),
    (
        (
            msg("Over the life cycle, the cost is that of the fixes in testing, the later fixes, and the testing."),
            r"C(T) = c_1 H(T) + c_2 \left( H(T_{\mathrm{life}}) - H(T) \right) + c_3 T",
        ),
        (
            msg("The observed and predicted rates r are smoothed to the nearest completely monotone ones."),
            r"\min_\lambda \sum_i w_i (\lambda_i - r_i)^2, \qquad (-1)^j \Delta^j \lambda_i \ge 0, \quad j = 0 \dots d",
        ),
        (
            msg("Testing stops paying where the smoothed rate reaches the break-even rate."),
            r"\lambda(T^*) = \frac{c_3}{c_2 - c_1}",
        ),
    ),
)
_ALLOCATION = Paper(
    msg("Effort allocation"),
    msg("An article in Japanese on the optimal allocation of testing effort. Our copy has no title and no author."),
    (
        (
            msg("A module with a defects and a detection rate r keeps z of them after the effort q."),
            r"z_i = a_i\, e^{-r_i q_i}, \qquad R_i(s) = e^{-\gamma_i z_i s}",
        ),
        (
            msg("The budget Q is split to leave the fewest weighted defects. Each module gets at least its floor e."),
            r"\min \sum_i w_i z_i, \qquad \sum_i q_i \le Q, \quad q_i \ge e_i",
        ),
        (
            msg("Or it is split for the least cost of fixes in testing, later fixes and effort."),
            r"\min \sum_i \left( c_1 (a_i - z_i) + c_2 z_i + c_3 q_i \right)",
        ),
        (
            msg("The Lagrange multiplier λ is set to spend the budget. For the least cost, w is c₂ − c₁ and λ ≥ c₃."),
            r"q_i = \max\left( e_i,\; \frac{1}{r_i} \ln \frac{w_i a_i r_i}{\lambda} \right)",
        ),
    ),
)
_SDE = Paper(
    msg("The logistic SDE"),
    msg(
        "Honda, Washizaki and Fukazawa, “A Generalized Software Reliability Model Including Uncertainty and Dynamics "
        "in Development”, IPSJ SIG Technical Report."
    ),
    (
        (
            msg("The count N follows a logistic stochastic differential equation (SDE), in Itô's sense."),
            r"dN = \left( \alpha(t) + \frac{\sigma^2}{2} \right) N\, dt + \beta N^2\, dt + \gamma(N)\, dW",
        ),
        (
            msg("The noise grows with the count, stays constant, or fades."),
            r"\gamma(N) = \sigma N, \qquad \sigma, \qquad \sigma / N",
        ),
        (
            msg(
                "The pace α is constant, steps up when people join, or rises as the team learns. The paper holds β "
                "fixed, so a faster team raises the total. We hold the total K fixed, and keep σ²/2 for growing noise."
            ),
            r"\beta = -\alpha(t) / K",
        ),
    ),
)
PAPERS = {
    "two_classes": _TWO_CLASSES,
    "warranty": _WARRANTY,
    "model_free": _MODEL_FREE,
    "allocation": _ALLOCATION,
    "sde": _SDE,
}
"""By the names of their examples."""
