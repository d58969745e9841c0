"""Slow, plain answers to hold the product against, and seeded inputs to ask them about."""


def lcs_length(a, b):
    row = [0] * (len(b) + 1)
    for x in a:
        above, row = row, [0]
        for j, y in enumerate(b):
            row.append(above[j] + 1 if x == y else max(above[j + 1], row[j]))
    return row[-1]


def fewest_edits(a, b):
    return len(a) + len(b) - 2 * lcs_length(a, b)


def edit_distance(a, b):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b):
            row.append(min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def lis_length(items, follows):
    best = []
    for item in items:
        best.append(1 + max((n for n, x in zip(best, items) if follows(x, item)), default=0))
    return max(best, default=0)


def is_subsequence(part, whole):
    remaining = iter(whole)
    return all(item in remaining for item in part)


def checked_edits(opcodes, a, b):
    """How many edits the opcodes hold, once they are shown to turn `a` into `b`."""
    i = j = edits = 0
    was_equal = None
    for tag, i1, i2, j1, j2 in opcodes:
        assert (i1, j1) == (i, j)
        assert (tag == "equal") != was_equal
        assert (i1 < i2, j1 < j2) == (tag != "insert", tag != "delete")
        if tag == "equal":
            assert a[i1:i2] == b[j1:j2]
        else:
            edits += i2 - i1 + j2 - j1
        i, j, was_equal = i2, j2, tag == "equal"
    assert (i, j) == (len(a), len(b))
    return edits


def edited(rng, items, pool, edits):
    result = list(items)
    for _ in range(edits):
        at = rng.randint(0, len(result))
        result[at : at + rng.randint(0, 3)] = rng.choices(pool, k=rng.randint(0, 3))
    return result


def random_pair(rng, longest, pool=None):
    """Unrelated, edited, rotated or repetitive sequences, from few symbols or many."""
    pool = pool or range(rng.choice([1, 2, 3, 8, 40, 1000]))
    a = rng.choices(pool, k=rng.randint(0, longest))
    kind = rng.randrange(5)
    if kind == 0:
        return a, rng.choices(pool, k=rng.randint(0, longest))
    if kind == 1:
        cut = rng.randint(0, len(a))
        return a, edited(rng, a[cut:] + a[:cut], pool, 2)
    if kind == 2:
        a = (a[: rng.randint(1, 5)] * longest)[: len(a)]
    return a, edited(rng, a, pool, rng.randint(0, 1 + longest // 8))
