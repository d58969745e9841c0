"""Count the oddities in a decoded text: things that suggest it was decoded in the wrong encoding.

In the wrong encoding, Polish has a `³` inside a word, Russian has capitals in the middle of words,
and Western text has isolated Chinese characters. benchmarks/guesses.py measures these rules.
"""

import re
from collections.abc import Callable
from functools import partial

_VOWEL, _CONSONANT = "[aeiouyáéíóúàèìòùâêôãõäöü]", "[b-df-hj-np-tv-xzç]"
# A pattern for each language. It matches the language's lower-case non-ASCII letters, but only in
# the positions where they can occur in a word.
_WESTERN = [
    rf"[éâîôûü]|ç(?=[aouàô])|(?<={_VOWEL})[ëï]|(?:è|(?<!i)ê)(?={_CONSONANT})"
    r"|à$|(?<=^o)ù$|œ(?=[uid])",  # French and Dutch
    rf"[áéíóúüºª]|ñ(?={_VOWEL})",  # Spanish
    r"[áéíóúâôãºª]|ç(?=[aouãõáéóú])|"
    rf"õ(?=e)|(?<!i)ê(?={_CONSONANT})|iê(?=n)|(?<=[cvlud])ê$|^à",  # Portuguese
    r"[éóàò]$|(?<![aeiu])è$|(?<![vnt])ì$|(?<=[its])ù$",  # Italian
    rf"[éíóúü]|ç(?=[aouàò]|$)|[àèò](?={_CONSONANT})|(?<={_VOWEL})ï",  # Catalan
    "[äöüßåé]",  # German, Swedish and Finnish
    rf"[åé]|(?<!{_VOWEL})(?:ø(?=[^aiou])|(?<=[djmnrs])ø$|^ø$|"
    rf"æ(?={_CONSONANT}|e)|(?<!...)æ$)",  # Danish and Norwegian
    rf"[áéíóúö]|æ(?=.)|^þ|(?<=[^i])ð|(?<=.i)ð|^{_CONSONANT}*ý|(?<=[áíóú].)ý",  # Icelandic
    rf"[äöü]|^{_CONSONANT}*õ|(?<={_VOWEL})[šž]",  # Estonian
]
_CENTRAL = [
    "[ąćęłńóśźż]",  # Polish
    "[áčďéěíňóřšťúůýž]",  # Czech
    "[áäčďéíľňóôšťúýžĺŕ]",  # Slovak
    "[áéíóöőúüű]",  # Hungarian
    "[čćđšž]",  # Croatian and Slovene
    "[ăâîşţ]",  # Romanian
]
_TURKISH = ["[çöşüâîû]|(?<=.)ğ|ı"]
_BALTIC = ["[ąčęėįšųūž]", "[āčēģīķļņšūž]"]

_LETTER = r"[^\W\d_¹²³¼½¾µ]"
_PUNCTUATION = "\xa0«»‘’‚“”„–—…•·´€£¥¢©®™°§±×÷µ№،؛؟"
# A symbol is odd inside a word, or next to another symbol that is not a quotation mark or a space.
_ODD_SIGN = (
    rf"(?<={_LETTER})[¿¡§¶±÷£¥¢¹¼½¾µ«]|[©®™°¥£¢±¹²³¼½¾§¶](?={_LETTER}{{2}})"
    rf"|(?<={_LETTER})[²³©®°×»](?={_LETTER})|(?<={_LETTER}{{3}})³"
    r"|(?<=[^\0-\x7f\xa0«»‘’“”„])([¡-ª¬-¹¼-¿×÷])(?<!\1\1)"
    r"|(?<=[¢-§©¬-¹¼-¾÷])[^\0-\x7f\xa0»’”µ]"
    r"|[‚„](?![\w(\[.\"'%{<])|[\x80-\x9f\ufffd¤¦¨¬¯¸ˆˇ˘˙˛˜˝†‡‰‹›]"
)


def _words(text: str) -> list[str]:
    """Return the words that contain a non-ASCII letter."""
    return [word for word in re.findall(_LETTER + "+", text) if not word.isascii()]


def _has_odd_case(word: str) -> bool:
    """Return True for a word with an inner capital, unless it is all capitals or camelCase."""
    return not (word[1:] == word[1:].lower() or word.isupper() or re.search("[a-z][A-Z]", word))


def _foreign_letters(word: str, language: str) -> int:
    """Return how many of the word's non-ASCII letters the language's pattern does not allow."""
    rest = re.sub(language, "", word.replace("İ", "i").lower())
    return len(rest) - len(rest.encode("ascii", "ignore"))


def _in_latin(languages: list[str], mixes: bool, text: str) -> int:
    """Count the oddities of a text in a Latin alphabet, for the language that fits it best.

    With `mixes`, each word is judged by the language that fits it best, as suits a list of names.
    """
    words = _words(text)
    by_language = [[_foreign_letters(word, each) for word in words] for each in languages]
    foreign = sum(map(min, zip(*by_language))) if mixes else min(map(sum, by_language))
    # Accented letters come one or two at a time, and three at the very most.
    crowded = re.findall(r"[^\0-\x7f]{4}|(?<![A-Za-z])[À-ž]{2,3}(?![A-Za-z])", " ".join(words))
    signs = re.findall(_ODD_SIGN, text)
    return foreign + len(crowded) + len(signs) + sum(map(_has_odd_case, words))


def _in_script(word_pattern: str, text: str) -> int:
    """Count the oddities of a text in a non-Latin alphabet, given a pattern for its words."""
    words = _words(text)
    odd = [w for w in words if _has_odd_case(w) or not re.fullmatch(word_pattern, w.lower())]
    signs = re.findall(rf"(?!{_LETTER}|[{_PUNCTUATION}\u0591-\u05f4\u064b-\u0652])[^\0-\x7f]", text)
    # A few letters that each stand alone are no evidence of a script.
    lacks_words = all(len(word) < 3 for word in words)
    # All capitals is odd, because lower case in one Cyrillic encoding is upper case in another.
    capitals = all(map(str.isupper, words))
    odd_letters = sum((len(word) + 1) // 2 for word in odd)
    return odd_letters + len(signs) + len(re.findall(_ODD_SIGN, text)) + lacks_words + capitals


def _in_thai(text: str) -> int:
    """Count rare Thai letters and unlikely runs, and non-ASCII characters outside any syllable."""
    syllable = "[เ-ไ]?[ก-ฮ][ัิ-ู็]?[่-์]?[ะาำ]{0,2}|[ๆฯ]"
    rare = re.findall("[ฃฅฆฌฎฏฐฑฒฦฬ]|[ก-ฮ]{6}|(?<![ก-๛])[ก-๛]{1,2}(?![ก-๛])", text)
    return len(rare) + len(re.findall(r"[^\0-\x7f]", re.sub(syllable, "", text)))


def _in_double_bytes(encoding: str, common: list[range], text: str) -> int:
    """Count the characters of a Chinese, Japanese or Korean text that are not in everyday use.

    Each encoding keeps its everyday characters in the `common` ranges of codes. One more oddity is
    counted if no two non-ASCII characters are adjacent.
    """
    count = 0
    for run in re.findall(r"[^\0-\x7f]+", text):
        codes = [int.from_bytes(letter.encode(encoding, "replace"), "big") for letter in run]
        count += sum(not any(code in each for each in common) for code in codes)
    return count + (not re.search(r"[^\0-\x7f]{2}", text))


def _rows(first: int, last: int) -> list[range]:
    """Return the ranges of EUC codes whose lead bytes are from `first` to `last`."""
    return [range(lead << 8 | 0xA1, lead << 8 | 0xFF) for lead in range(first, last + 1)]


def has_kana(text: str) -> bool:
    """Return True if at least two characters, and a third of the non-ASCII ones, are kana."""
    kana = len(re.findall("[ぁ-ヶー]", text))
    return kana > 1 and 3 * kana >= len(re.findall(r"[^\0-\x7f]", text))


_CYRILLIC = "(?![ыьъ])(?=.{1,3}$|.*[аеёиоуыэюяієїъ])(?:[а-яёіїєґўјљњћђџ](?<![^аеёиоуыэюяії]й))+"
_GREEK = "(?=.{1,3}$|.*[αεηιουωάέήίόύώ])(?!.*[άέήίόύώ].*[άέήίόύώ].*[άέήίόύώ])[ά-ρσ-ώΐ]*ς?"
_HEBREW = "[אבגדהוזחטיכלמנסעפצקרשת]*[ךםןףץ]?"
_ARABIC = "[ء-بت-وي-يپچژگکی]*[ةى]?"
_JIS = [*_rows(0xA1, 0xA1), *_rows(0xA3, 0xA5), *_rows(0xB0, 0xCF)]
_SHIFT_JIS = [range(0x8140, 0x8397), range(0x889F, 0x9873)]
_GB = [*_rows(0xA1, 0xA1), *_rows(0xA3, 0xA3), *_rows(0xB0, 0xD7)]
_BIG5 = [range(0xA140, 0xA1A9), range(0xA440, 0xC67F)]
_KOREAN = [*_rows(0xA1, 0xA1), *_rows(0xB0, 0xC8)]

# The function that counts oddities for each encoding, with the most common encodings first.
ODDITIES: dict[str, Callable[[str], int]] = {
    "cp1252": partial(_in_latin, _WESTERN, True),
    "cp1251": partial(_in_script, _CYRILLIC),
    "gb18030": partial(_in_double_bytes, "gb18030", _GB),
    "cp932": partial(_in_double_bytes, "cp932", _SHIFT_JIS),
    "cp949": partial(_in_double_bytes, "cp949", _KOREAN),
    "euc_jp": partial(_in_double_bytes, "euc_jp", _JIS),
    "cp950": partial(_in_double_bytes, "cp950", _BIG5),
    "cp1250": partial(_in_latin, _CENTRAL, False),
    "iso8859-2": partial(_in_latin, _CENTRAL, False),
    "cp1254": partial(_in_latin, _TURKISH, False),
    "cp1257": partial(_in_latin, _BALTIC, False),
    "koi8-r": partial(_in_script, _CYRILLIC),
    "koi8-u": partial(_in_script, _CYRILLIC),
    "cp866": partial(_in_script, _CYRILLIC),
    "iso8859-5": partial(_in_script, _CYRILLIC),
    "cp1253": partial(_in_script, _GREEK),
    "iso8859-7": partial(_in_script, _GREEK),
    "cp1255": partial(_in_script, _HEBREW),
    "cp1256": partial(_in_script, _ARABIC),
    "cp874": _in_thai,
}
