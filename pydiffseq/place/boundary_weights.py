"""The weight of each feature in boundaries.py. benchmarks/fit_sliders.py writes this table.

"Above" and "below" are the nearest non-blank lines on either side of an edge, and a "gap" is a
blank line that touches it. A feature counts at both edges of a block. A weight marked "top:" is an
extra amount for the top edge.

The weights are fitted to sliders rated by Michael Haggerty and the contributors to
diff-slider-tools, and to the model-labelled ones in benchmarks/slider_cases.txt.
"""

WEIGHTS = {
    "above ends in comma": -3,
    "above ends in doc": -11,
    "above ends in opener": -11,
    "above ends in operator": -7,
    "at a gap": 25,
    "below ends a body": 5,
    "below ends a paragraph": 6,
    "below heads a body": -4,
    "below is bare punctuation": -6,
    "below stands alone": -15,
    "below starts with closer": -5,
    "below starts with comment": 22,
    "below starts with doc": 5,
    "below starts with opener": 10,
    "blank above": 10,
    "blank below": -16,
    "dedents": 13,
    "dedents over a gap": 11,
    "dedents to no body": -6,
    "deeper text follows": 17,
    "end of file": 36,
    "indents": 7,
    "indents over a gap": -5,
    "last place": 20,
    "right under a dedent": -2,
    "right under a paragraph's first line": 4,
    "right under closer": 23,
    "right under comment": -12,
    "right under decorator": -19,
    "right under directive": 5,
    "right under doc": -4,
    "right under operator": -9,
    "shallower text follows": 26,
    "shallowest": 41,
    "start of file": 8,
    "top: at a gap": 5,
    "top: below ends a body": -3,
    "top: below heads a body": 18,
    "top: blank above": -3,
    "top: blank below": -10,
    "top: dedents": 6,
    "top: dedents over a gap": -9,
    "top: dedents to no body": -26,
    "top: indents": 6,
    "top: indents over a gap": -3,
}
