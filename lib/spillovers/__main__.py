"""`python -m spillovers`: the same program as the `spillovers` command."""

from spillovers.cli.main import main

if __name__ == "__main__":
    main()
