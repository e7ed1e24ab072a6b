"""`python -m pzlc`."""

import sys

from pzlc.commands import program

if __name__ == "__main__":
    sys.exit(program())
