"""A long run: prints each model of a range of seeds on which pzlc and the interpreter disagree."""

import argparse
import sys
from collections import Counter

from oracle.comparison import disagreement
from oracle.generator import heart_of, random_model
from oracle.shrinking import shrunk

parser = argparse.ArgumentParser(prog="python -m oracle", description=__doc__)
parser.add_argument("first", type=int)
parser.add_argument("last", type=int)
parser.add_argument("--shrink", action="store_true", help="cut each down to a few lines")
parser.add_argument("--form", default="", help="only seeds built round a form with this text")
arguments = parser.parse_args()

seeds = range(arguments.first, arguments.last + 1)
seeds, kinds = [seed for seed in seeds if arguments.form in heart_of(seed).text], Counter()
for seed in seeds:
    text = random_model(seed)
    if found := disagreement(text, seed):
        if arguments.shrink:
            text = shrunk(text, seed)
            found = disagreement(text, seed)
        kinds[found.kind] += 1
        print(f"# seed {seed}: {found.kind}\n{text}{found.detail}\n", flush=True)
print(f"{kinds.total()} of {len(seeds)} disagree")
for kind, count in kinds.most_common():
    print(f"{count:6} {kind}")
sys.exit(bool(kinds))
