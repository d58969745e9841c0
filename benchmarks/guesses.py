"""How often an encoding is guessed right from one short phrase: python guesses.py RELEASES

RELEASES is the folder of that name from workloads.py. Each phrase is up to four words from Django's
translations, in a comment above a changed line. A guess is right if it shows the phrase as it is.
"""

import random
import re
import sys
from pathlib import Path

import pydiffseq

# The languages that are written in each encoding.
LANGUAGES = {
    "cp1252": "fr de es pt it nl sv da nb fi ca is",
    "cp1250": "pl cs sk hu hr sl",
    "iso8859-2": "pl cs",
    "cp1254": "tr",
    "cp1257": "lt lv",
    "cp1251": "ru uk bg",
    "koi8-r": "ru",
    "cp866": "ru",
    "cp1253": "el",
    "cp1255": "he",
    "cp1256": "ar",
    "cp874": "th",
    "cp932": "ja",
    "euc_jp": "ja",
    "gbk": "zh_Hans",
    "cp950": "zh_Hant",
    "cp949": "ko",
}
PHRASES_EACH, MOST_WORDS, MOST_CHARACTERS = 100, 4, 24
# In scripts without spaces, each character says as much as several letters.
UNSPACED, MOST_UNSPACED = ("ja", "zh_Hans", "zh_Hant"), 8


def phrases(releases, language, encoding):
    found = set()
    for path in (releases / "new").rglob(f"{language}/LC_MESSAGES/*.po"):
        for text in re.findall(r'msgstr "([^"%{<\\]+)"', path.read_text(encoding="utf-8")):
            size = MOST_UNSPACED if language in UNSPACED else MOST_CHARACTERS
            phrase = " ".join(text.split()[:MOST_WORDS])[:size].strip()
            fits = phrase.encode(encoding, "replace").decode(encoding) == phrase
            if fits and not phrase.isascii():
                found.add(phrase)
    return random.Random(1).sample(sorted(found), min(PHRASES_EACH, len(found)))


def as_read(phrase, encoding):
    old, new = (f"# {phrase}\nlimit = {number}\n".encode(encoding) for number in (1, 2))
    return pydiffseq.diff(old, new).to_dict()["hunks"][0]["lines"][0]["text"].removeprefix("# ")


def main(releases, shows_wrong):
    print("| encoding | phrases | right |\n| --- | --: | --: |")
    for encoding, languages in LANGUAGES.items():
        tried = [p for language in languages.split() for p in phrases(releases, language, encoding)]
        wrong = [
            (phrase, read) for phrase in tried if (read := as_read(phrase, encoding)) != phrase
        ]
        print(f"| {encoding} | {len(tried):,} | {1 - len(wrong) / len(tried):.1%} |")
        if shows_wrong:
            print(
                "; ".join(f"{phrase} -> {read}" for phrase, read in wrong[:: len(wrong) // 8 + 1])
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]), shows_wrong="--wrong" in sys.argv)
