"""`python -m pzlc`."""

import sys

from pzlc.commands import main

if __name__ == "__main__":
    sys.exit(main())
