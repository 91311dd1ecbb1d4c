import sys

from tests.benchmarks.library.fashion import PARTS, main

main(sys.argv[1:] or PARTS)
