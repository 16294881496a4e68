"""Which guesses about the log and the test results a "ready" depends on."""

from collections.abc import Callable

from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.reading.meanings.guesses import Effect, Guess, whole_scales

# Guesses are tried in this order, so an earlier kind is the likelier to be found unnecessary.
# One answer settles all the rows that are left out for one reason.
_ORDER = (
    *(Effect.NOT_SEVERE, Effect.CLOSED, Effect.NOT_A_DEFECT, Effect.NOT_COUNTED, Effect.GONE, Effect.DATED),
    *(Effect.NOT_FAILED, Effect.SAME_CASE),
)
_MOST_TRIALS = 40
_MOST_ROWS_TRIED = 300_000  # over all trials, since each goes through the whole log
_LEAST_TRIALS = 6


def guesses_needed(candidate: Candidate, holds: Callable[[Candidate], bool]) -> tuple[Guess, ...]:
    """The fewest guesses that must be right for the release to be ready, even if every other guess is wrong.

    `holds` says whether a candidate is ready. The number of trials is bounded, and a guess that is left untried
    counts as needed. So the user may be asked about too many guesses, but never about too few.
    """
    guesses = [guess for guess in candidate.guesses if guess.effect is not Effect.UNCHECKED]
    guesses.sort(key=lambda guess: (_ORDER.index(guess.effect), len(guess.rows)))
    trials = min(max(_MOST_ROWS_TRIED // len(candidate.reading.table), _LEAST_TRIALS), _MOST_TRIALS)
    may_be_wrong: list[Guess] = []
    needed = [guess for guess in candidate.guesses if guess.effect is Effect.UNCHECKED]
    needed += candidate.open_defects.guesses
    waiting = [guesses] if guesses else []
    while waiting:  # each group is settled whole, or else halved, since most guesses change nothing
        group = waiting.pop()
        trials -= 1
        if trials >= 0 and holds(candidate.if_wrong([*may_be_wrong, *group])):
            may_be_wrong += group
        elif trials <= 0 or len(group) == 1:
            needed += group
        else:
            waiting += [group[len(group) // 2 :], group[: len(group) // 2]]
    # One answer may settle several effects of the same guess.
    return tuple(whole_scales(list({guess.confirmation: guess for guess in needed}.values())))
