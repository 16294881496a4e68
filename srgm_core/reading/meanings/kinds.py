"""Which reports are defects: their type says so, and they were not rejected."""

import re

from srgm_core.reading import vocabulary
from srgm_core.reading.meanings import common_words, tracker_words
from srgm_core.reading.meanings.record import Ground, Interpretation, Taken, Values, is_listed
from srgm_core.reading.meanings.words import Words, is_negated, parts, unranked
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import Table, split_list

DEFECTS = Words(common_words.DEFECTS, tracker_words.DEFECT_TYPES)
OTHER_WORK = Words(
    common_words.OTHER_WORK, common_words.OTHER_WORK_ALONE, common_words.CLASS_OR_WORK, tracker_words.OTHER_TYPES
)
REJECTED = Words(common_words.REJECTED, common_words.REJECTED_ALONE, tracker_words.REJECTED)
STANDS = Words(common_words.STANDS, tracker_words.KEPT, common_words.CLOSED, common_words.OPEN)
CANCELLED = Words(common_words.CANCELLED)
_NO_DEFECT = Words(common_words.REJECTED)
_PUT_OFF = Words(common_words.PUT_OFF)
_CLASSES = Words(common_words.DEFECT_CLASSES)
_CLASS_OR_WORK = Words(common_words.CLASS_OR_WORK)
_VAGUE_NAMES = Words("type, kind, 種別, タイプ, 種類, 区分, 分類, typ, tipo, тип, 类型, 類型, 问题类型, 유형")
"""Columns of these names hold classes of defect as often as kinds of issue."""

# What may stand beside a word for a rejection in a verdict, as against a sentence about the fix.
_VERDICT = re.compile(
    r"\b(of|to|with|by|von|de|di) .*|[a-z]*\d+|\b(no|closed?|resolved|done|marked|as|is|it|this|an?|the|works?|working"
    r"|now|functions?|bugs?|defects?|issues?|tickets?|reports?|entry|request|possible|likely|confirmed|test ?case"
    r"|geschlossen|als|\w)\b|#|の?(ため|為)|クローズ|終了|完了|起票|チケット|対応(不要|なし|しない)|です|[とで]"
    r"|[ -~]*bug|\s"
)
# "Unable to duplicate" is cannot-reproduce, and a ledger's outcome may be a sentence about the fix.
_NOT_REJECTED = re.compile(
    r"\b(unable to|cannot|can ?t|couldn ?t|not|non)( an?| be)? dup|^(fixed|added|removed) \w+ \w|を|追加|削除"
    r"|修复|修正(?!不要)"
)
# As a verdict these blame the test, and not the product. As a class or a cause they may be real defects.
_BLAMES_THE_TEST = re.compile(
    r"(test\w*( case| script| data)?|user|operator) (error|mistake|issue)|(test )?env\w*( error| issue| problem)?"
    r"|false positive|環境|誤検知"
    r"|(テスト|試験|操作|オペ|手順|指摘|環境)(ケース|データ|環境|手順)?の?(ミス|誤り|要因|起因|問題|不備)"
)


def looks_like_defect(value: str) -> bool:
    """Whether it has a word for a defect in it, as "Production bug" has, and "Logic error" too."""
    return DEFECTS.has(value) or (DEFECTS.found_in(value) and not is_negated(value))


def _looks_like_other_work(value: str) -> bool:
    """A task, a wish or a question."""
    denied = DEFECTS.found_in(value) and is_negated(value)
    named = OTHER_WORK.has(value) or OTHER_WORK.found_in(value)
    return denied or (named and not looks_like_defect(value))


def types(table: Table, columns: dict[Role, str], options: ReadOptions) -> Interpretation | None:
    """Each row's type. Where it has none, a label such as "bug" stands in."""
    column = columns.get(Role.TYPE)
    if column is None:
        return None
    values = Values.of(table, column)
    of_verdicts = holds_verdicts(values.distinct)
    of_classes = _holds_classes(column, values.distinct)
    # With nothing but tasks, those must be the defects.
    all_count = not any(map(looks_like_defect, values.distinct))

    def take(value: str) -> Taken:
        if (listed := is_listed(value, options.types, options)) is not None:
            sense = Sense.DEFECT if listed or not options.types else Sense.NOT_A_DEFECT
            return sense, Ground.USER
        if DEFECTS.has(value):
            return Sense.DEFECT, Ground.WORD
        if of_verdicts and rules_out(value):
            return Sense.NOT_A_DEFECT, Ground.WORD if says_no_defect(value) else Ground.GUESS
        if all_count or (of_classes and _CLASS_OR_WORK.has(value)):
            return Sense.DEFECT, Ground.GUESS
        if _looks_like_other_work(value):
            ground = Ground.WORD if OTHER_WORK.has(value) else Ground.GUESS
            return Sense.NOT_A_DEFECT, ground
        # Where some type means a defect, one that we do not know is more likely something else.
        sense = Sense.DEFECT if of_classes or looks_like_defect(value) else Sense.NOT_A_DEFECT
        return sense, Ground.GUESS

    interpretation = values.interpreted(Role.TYPE, options, take)
    if labels := columns.get(Role.LABELS):
        by_label = Values.of(table, labels, defect_label).interpreted(Role.TYPE, options, _as_defect)
        untyped = interpretation.where(lambda meaning: not meaning.value and meaning.ground is Ground.GUESS)
        interpretation = interpretation.overruled(
            untyped & by_label.where(lambda meaning: bool(meaning.value)), by_label
        )
    return interpretation


def _as_defect(_label: str) -> Taken:
    return Sense.DEFECT, Ground.WORD


def defect_label(labels: str) -> str:
    """The label in this cell that marks a defect, such as "bug" or "type: bug", or "" if none does."""
    for label in split_list(labels):
        if DEFECTS.has(re.sub(r"^(type|kind|category|t|c|種別) ", "", vocabulary.words(label))):
            return label
    return ""


def _holds_classes(column: str, values: list[str]) -> bool:
    """Whether the values are classes of defect, as in "Logic error, Security, UI", rather than kinds of issue."""
    work = sum(_looks_like_other_work(value) and not _CLASS_OR_WORK.has(value) for value in values)
    classes = sum(_CLASSES.found_in(value) and not _looks_like_other_work(value) for value in values)
    if vocabulary.is_known(column) and not _VAGUE_NAMES.has(column):  # "Issue type" seldom holds classes
        return classes > work + 1 and not any(map(DEFECTS.has, values))
    if DEFECTS.found_in(column) or holds_verdicts(values):  # "Defect type", or verdicts, where an unknown one counts
        return True
    return classes > work or not (work or any(map(DEFECTS.has, values)))


def holds_verdicts(values: list[str]) -> bool:
    """Whether the values say which reports were no defects, as in "Bug, Duplicate, Test error"."""
    return any(map(says_no_defect, values)) or (any(map(DEFECTS.has, values)) and any(map(rules_out, values)))


def rules_out(verdict: str) -> bool:
    return looks_rejected(verdict) or bool(_BLAMES_THE_TEST.fullmatch(unranked(vocabulary.words(verdict))))


def surely_names_kinds(column: str, values: list[str]) -> bool:
    """Whether a type column without any word for a defect still tells kinds of issue apart."""
    return any(map(_looks_like_other_work, values)) or not _VAGUE_NAMES.has(column)


def resolutions(table: Table, columns: dict[Role, str], options: ReadOptions) -> Interpretation | None:
    column = columns.get(Role.RESOLUTION)
    if column is None:
        return None

    def take(value: str) -> Taken:
        if (listed := is_listed(value, options.rejections, options)) is not None:
            sense = Sense.REJECTED if listed else Sense.STANDS
            return sense, Ground.USER
        if REJECTED.has(value):
            return Sense.REJECTED, Ground.WORD
        if not value or STANDS.has(value) or DEFECTS.has(value):
            return Sense.STANDS, Ground.WORD
        sense = Sense.REJECTED if rules_out(value) or OTHER_WORK.has(value) else Sense.STANDS
        return sense, Ground.GUESS

    return Values.of(table, column).interpreted(Role.RESOLUTION, options, take)


def says_no_defect(value: str) -> bool:
    """Whether a cause says so by itself. There "仕様" alone is a fault in the specification."""
    return _NO_DEFECT.has(value)


def is_put_off(value: str) -> bool:
    """Whether the outcome, or one of its clauses, says that the fix is left for later."""
    bare = re.sub(r"(?i)^(closed|resolved)\s+", "", value)
    return any(map(_PUT_OFF.has, (bare, *parts(value))))


def looks_rejected(value: str) -> bool:
    """Whether a word for a duplicate or an invalid report is all that one of its clauses says."""
    if REJECTED.has(value):
        return True
    if STANDS.has(value):
        return False
    if _NOT_REJECTED.search(vocabulary.words(re.sub(r"(?<=\w) ?[(（].*", "", value[:200]))):
        return False
    clauses = re.split(r"[(),:;/（）、。，：・]|\.\s| [-–—] ", value[:200])
    return any(_is_rejection(vocabulary.words(clause)) for clause in clauses)


def _is_rejection(clause: str) -> bool:
    rest, rejections = REJECTED.pattern.subn(" ", clause)
    rest = _VERDICT.sub("", rest)
    most_left_over = 0 if rest.isascii() else 3  # characters
    return REJECTED.has(clause) or (rejections > 0 and len(rest) <= most_left_over)
