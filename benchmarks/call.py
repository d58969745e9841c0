"""Time one library on one workload: python call.py LIBRARY OLD NEW

Prints the seconds for one call and the number of edits. run.py starts this in a process of its
own, so that the peak memory is the library's.
"""

import sys
import time


def edits(opcodes):
    return sum(i2 - i1 + j2 - j1 for tag, i1, i2, j1, j2 in opcodes if tag != "equal")


def load(library):
    """Return the call to time, on two lists of lines, and how to count the edits in its result."""
    if library == "pydiffseq":
        from pydiffseq import diff

        return lambda a, b: diff(a, b).opcodes(), edits
    if library == "difflib":
        from difflib import SequenceMatcher

        return lambda a, b: SequenceMatcher(None, a, b).get_opcodes(), edits
    if library == "rapidfuzz":
        from rapidfuzz.distance import Indel

        return Indel.editops, len
    if library == "patiencediff":
        from patiencediff import PatienceSequenceMatcher

        return lambda a, b: PatienceSequenceMatcher(None, a, b).get_opcodes(), edits
    from similar import opcodes_str

    return lambda a, b: opcodes_str("lines", "".join(a), "".join(b)), edits


def main(library, *paths):
    sides = []
    for path in paths:
        with open(path, encoding="utf-8", newline="\n") as file:
            sides.append(file.readlines())
    call, count = load(library)
    times = []
    deadline = time.perf_counter() + 0.3
    while time.perf_counter() < deadline:
        start = time.perf_counter()
        result = call(*sides)
        times.append(time.perf_counter() - start)
    print(min(times), count(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
