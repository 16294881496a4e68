"""Which defects are severe: those at the top of the log's scale of severity or priority."""

import re
from enum import IntEnum

from srgm_core.caching import cached_by_text
from srgm_core.reading import vocabulary
from srgm_core.reading.meanings import common_words, tracker_words
from srgm_core.reading.meanings.record import Ground, Interpretation, Taken, Values, is_listed
from srgm_core.reading.meanings.words import Words, is_negated, parts
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import Mask, Table, split_list


class Level(IntEnum):
    WISH = 0
    MILD = 1
    HIGH = 2
    """The top only of a scale that has nothing higher."""
    TOP = 3


_WISHES = Words(common_words.WISHES, tracker_words.WISHES)
# The first that has a value decides: Mantis's "major" is listed as severe, but Jira's is the middle of its scale.
_SCALE = [
    (_WISHES, Level.WISH),
    (Words(common_words.MILD), Level.MILD),
    (Words(common_words.HIGH), Level.HIGH),
    (Words(common_words.SEVERE, tracker_words.SEVERE), Level.TOP),
    (Words("", tracker_words.NOT_SEVERE), Level.MILD),
]
_MAJOR = Words("major")
_MIDDLE = Words("moderate, medium")
_FIRST_RANK = re.compile(r"[sa01]( |$|ランク|级|級)")
_RATING_LABEL = re.compile(
    r"(?:priority|severity|prio|sev|優先度|重要度|重大度|緊急度)\b ?(.+)|(.+) (?:priority|severity)"
)
_RATING_ALONE = re.compile(r"(release )?block(er|ing)|show ?stopper|fatal|critical|urgent|(p|s|sev) ?\d|緊急|重大")


@cached_by_text
def known_level(value: str) -> Level | None:
    """The level of a known word. A word outranks the digit beside it, so "3 - High" is high."""
    text = vocabulary.words(value)
    rating = _RATING_LABEL.fullmatch(text)
    if rating and not (rating[1] or "").isdigit():  # "severity 1" is a word of its own
        text = rating[1] or rating[2]
    return next((level for known, level in _SCALE if known.has(text)), None)


def _guessed_level(value: str) -> Level:
    """From a word in it, as in "High: data is lost", or else from a first rank such as 1 or A."""
    if is_negated(value):
        return Level.MILD
    hinted = [level for level in map(known_level, parts(value)) if level]
    hinted += [level for known, level in reversed(_SCALE[1:4]) if known.found_in(value)]
    if hinted:
        return hinted[0]
    return Level.TOP if _FIRST_RANK.match(vocabulary.words(value)) else Level.MILD


def _ends_at_major(levels: dict[str, Level | None]) -> bool:
    """Major is the middle of Jira's scale, but may be the top of Major, Moderate, Minor."""
    return any(map(_MIDDLE.has, levels)) and not {Level.TOP, Level.HIGH} & set(levels.values())


def rating_in(labels: str) -> str:
    """The highest of a cell's labels that rate it, or "" if none does."""
    ratings = [label for label in split_list(labels) if _is_rating(vocabulary.words(label))]
    return max(ratings, key=lambda label: known_level(label) or Level.HIGH, default="")


def _is_rating(label: str) -> bool:
    return bool(_RATING_LABEL.fullmatch(label) or _RATING_ALONE.fullmatch(label))


def scale_in(table: Table, column: str, options: ReadOptions, defects: Mask, *, labels: bool) -> Interpretation:
    """Each row's severity by one column, which may be one of `labels`. Only the `defects` show where its top is."""
    user_severe = {*(options.severe_values or ()), *options.meanings.get(Sense.SEVERE, ())}

    def label(cell: str) -> str:
        return next((name for name in split_list(cell) if name in user_severe), None) or rating_in(cell)

    values = Values.of(table, column, label if labels else str)
    known = {value: known_level(value) for value in values.distinct}
    levels = {value: _guessed_level(value) if level is None else level for value, level in known.items()}
    # Linear, whose ids are "identifier", writes 0 for no priority. Nor is the top of any scale what most defects have.
    if "0" in levels and ("identifier" in table.columns or (values.codes == values.distinct.index("0")).mean() > 0.5):
        levels["0"] = Level.MILD
    in_use = {value: known[value] for value, share in values.share_of(defects).items() if share}
    top = Level.TOP if Level.TOP in in_use.values() else Level.HIGH  # a guess never pushes a known word off the top
    if _ends_at_major(in_use):
        known |= {value: None for value in in_use if _MAJOR.has(value)}

    def take(value: str) -> Taken:
        is_wish = levels[value] is Level.WISH and not labels
        if is_wish and is_listed(value, options.rejections, options) is not False:
            return Sense.WISH, Ground.WORD
        listed = is_listed(value, options.severe_values, options)
        if listed is not None and (value or labels):
            sense = Sense.SEVERE if listed else Sense.NOT_SEVERE
            return sense, Ground.USER
        sense = Sense.SEVERE if levels[value] >= top else Sense.NOT_SEVERE
        ground = Ground.GUESS if known[value] is None else Ground.WORD
        return sense, ground

    return values.interpreted(Role.SEVERITY, options, take)


def severities(
    table: Table, columns: dict[Role, str], others: list[str], options: ReadOptions, defects: Mask
) -> Interpretation | None:
    """Each row's severity, by the severity column or without one by the labels. None if the log has no scale.

    Where its cell is empty, one of the `others`, or a label, stands in.
    """
    column = columns.get(Role.SEVERITY)
    scales = [scale_in(table, name, options, defects, labels=False) for name in filter(None, [column, *others])]
    if labels := columns.get(Role.LABELS):
        by_labels = scale_in(table, labels, options, defects, labels=True)
        if any(meaning.value for meaning in by_labels.meanings) or (options.severe_values is not None and not column):
            scales.append(by_labels)
    if not scales:
        return None
    interpretation = scales[0]
    for other in scales[1:]:
        empty = interpretation.where(lambda meaning: not meaning.value and meaning.ground is Ground.GUESS)
        stands_in = other.where(lambda meaning: bool(meaning.value) and meaning.sense is not Sense.WISH)
        interpretation = interpretation.overruled(empty & stands_in, other)
    return interpretation
