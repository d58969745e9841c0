"""The full-screen viewer that `--browse` opens.

`document` reads the input into entries, `pages` turns an entry into screen items on demand, and
`window` holds the reader's position. `browser` has the action of each key, and `application`
connects all of that to prompt_toolkit.
"""
