"""`python -m fembeam`, for machines where the `fembeam` command is not on the path."""

from fembeam.cli.main import main

if __name__ == "__main__":
    main()
