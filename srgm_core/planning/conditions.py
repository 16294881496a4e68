"""Which guesses about the log a "ready" depends on."""

from collections.abc import Callable

from srgm_core.planning.candidate import Candidate
from srgm_core.reading.meanings.guesses import Effect, Guess

# Guesses are tried in this order, so an earlier kind is the likelier to be found unnecessary.
# One answer settles all the rows that are left out for one reason.
_ORDER = (Effect.NOT_SEVERE, Effect.CLOSED, Effect.NOT_A_DEFECT, Effect.NOT_COUNTED, Effect.DATED)


def guesses_needed(candidate: Candidate, holds: Callable[[Candidate], bool]) -> tuple[Guess, ...]:
    """The fewest guesses that must be right for something to hold, however wrong all the others are."""
    guesses = sorted(candidate.reading.guesses, key=lambda guess: (_ORDER.index(guess.effect), len(guess.rows)))
    may_be_wrong: list[Guess] = []
    needed: list[Guess] = []

    def settle(group: list[Guess]) -> None:
        """Sort a group into `may_be_wrong` and `needed` by halving it, since most guesses change nothing."""
        if holds(candidate.if_wrong([*may_be_wrong, *group])):
            may_be_wrong.extend(group)
        elif len(group) == 1:
            needed.extend(group)
        else:
            settle(group[: len(group) // 2])
            settle(group[len(group) // 2 :])

    if guesses:
        settle(guesses)
    # One answer may settle several effects of the same guess.
    return tuple({guess.confirmation: guess for guess in needed}.values())
