import sys
from importlib import import_module

NAMES = [
    "starting",
    "dimensions",
    "heuristics",
    "exact",
    "gaps",
    "proofs",
    "search",
    "accuracy",
    "sparse",
    "net",
    "reading",
    "repaint",
    "dragging",
    "classroom",
    "busy",
]

for name in sys.argv[1:] or NAMES:
    if name not in NAMES:
        sys.exit(f"Unknown benchmark {name!r}. Choose from: {', '.join(NAMES)}.")
    benchmark = import_module(f"tests.benchmarks.{name}")
    print(f"\n{name}: {benchmark.__doc__}", flush=True)
    try:
        benchmark.main()
    except FileNotFoundError as error:
        print(f"Skipped the rest: {error}")
