import sys
from importlib import import_module

OF_THE_LIBRARY = [
    "starting",
    "dimensions",
    "heuristics",
    "exact",
    "time_limits",
    "proofs",
    "search",
    "accuracy",
    "fits",
    "fashion",
    "intervals",
    "learned",
    "sparse",
    "repeats",
    "predicting",
    "net",
    "reading",
]
OF_THE_APP = ["repaint", "dragging", "classroom", "busy", "comparing", "mapping"]
NAMES = OF_THE_LIBRARY + OF_THE_APP
FORMER_NAMES = {"gaps": "time_limits"}

for asked in sys.argv[1:] or NAMES:
    name = FORMER_NAMES.get(asked, asked)
    if name not in NAMES:
        sys.exit(f"Unknown benchmark {name!r}. Choose from: {', '.join(NAMES)}.")
    folder = "app" if name in OF_THE_APP else "library"
    benchmark = import_module(f"tests.benchmarks.{folder}.{name}")
    print(f"\n{name}: {benchmark.__doc__}", flush=True)
    try:
        benchmark.main()
    except FileNotFoundError as error:
        print(f"Skipped the rest: {error}")
