"""Compare two CSV or TSV files by their columns, records and fields.

A *record* is a row below the header, and a *field* is one value in a row. The steps are:

1. Parse each file (reading.py).
2. Check that the first rows are headers, and match the columns by name (columns.py).
3. Find the key, the columns that identify a record (keys.py).
4. Pair the records, by their key where possible (pairing.py).
5. Detect renamed columns from the paired records, and list the changed fields (changes.py).

If any step is in doubt, there is no result, and the caller shows the ordinary line diff.
"""
