"""Hunks whose counts are too small, made from correct ones."""

import re

from pydiffseq import PatchError, apply_patch


def shortened(patch):
    """Yield the patch with its last hunk's counts ending at each earlier line in turn."""
    *_, header = re.finditer(rb"(?m)^@@ -(\d+)\S* \+(\d+)\S* @@.*\n", patch)
    body = patch[header.end() :]
    signs = re.findall(rb"(?m)^[-+ ]", body)
    for kept in range(1, len(signs)):
        old, new = (kept - signs[:kept].count(sign) for sign in (b"+", b"-"))
        # An empty side names the line above it.
        starts = [
            int(start) - (count == 0 and signs.count(other) < len(signs))
            for start, count, other in zip(header.groups(), (old, new), (b"+", b"-"))
        ]
        ranges = b"@@ -%d,%d +%d,%d @@\n" % (starts[0], old, starts[1], new)
        yield patch[: header.start()] + ranges + body


def outcomes(patch, old, new):
    """Yield what becomes of the patch each way, with its blank context kept and stripped."""
    for form in {patch, re.sub(rb"(?m)^ (\r?)$", rb"\1", patch)}:
        for text, wanted, reverse in (old, new, False), (new, old, True):
            try:
                result = apply_patch(text, form, reverse=reverse)
            except PatchError:
                yield "refused"
            else:
                yield "applied" if result == wanted else "half applied"
