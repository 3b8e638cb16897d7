"""Run the command as `python -m zoo`."""

import sys

if __name__ == "__main__":
    # pip checks this too, but a checkout can be run by whichever Python is on the path.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Error: shearzoo needs Python 3.11 or later, and this is {}.{}.".format(*sys.version_info))
    from zoo.cli.main import main

    main()
