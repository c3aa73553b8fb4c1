"""`python -m teamrt` is the `teamrt` command."""

from teamrt.cli.main import main

if __name__ == "__main__":
    main()
