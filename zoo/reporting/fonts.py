"""Fonts for labels in scripts that Matplotlib's own font does not have, such as Chinese or Thai."""

from functools import cache
from typing import Any


def fit_fonts(artist: Any) -> str:
    """Give each text in a figure or its axes installed fonts for all its letters. Return the letters that none has."""
    from matplotlib.font_manager import findfont
    from matplotlib.text import Text

    lost = ""
    for text in artist.findobj(Text):
        if text.get_text().isascii():
            continue
        own = _letters_of(findfont(text.get_fontproperties()))
        missing = frozenset(sign for sign in text.get_text() if sign.isprintable() and ord(sign) not in own)
        if missing:
            families, left = _families_for(missing)
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))
            lost += left
    return "".join(sorted(set(lost)))


def has_postscript_font(artist: Any) -> bool:
    """Whether `fit_fonts` had to take a font with PostScript outlines, such as Noto Sans CJK."""
    from matplotlib.text import Text

    added = {family for text in artist.findobj(Text) for family in text.get_fontfamily()[1:]}
    return any(_is_postscript(_installed()[family]) for family in added if family in _installed())


@cache
def _letters_of(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    return frozenset(FT2Font(path).get_charmap())


@cache
def _is_postscript(path: str) -> bool:
    from matplotlib.ft2font import FT2Font

    table = FT2Font(path).get_sfnt_table("maxp")  # its version is 1.0 in a TrueType font
    return table is None or table["version"][0] == 0


@cache
def _families_for(letters: frozenset[str]) -> tuple[list[str], str]:
    """Return few font families that together have these letters, and the letters that are left."""
    families, wanted = [], set(map(ord, letters))
    while wanted and _installed():
        family, path = max(_installed().items(), key=lambda font: len(wanted & _letters_of(font[1])))
        if not wanted & _letters_of(path):
            break
        families.append(family)
        wanted -= _letters_of(path)
    return families, "".join(map(chr, wanted))


@cache
def _installed() -> dict[str, str]:
    """Return a file of each font family on this machine. TrueType fonts come first, and of those the sans-serif."""
    from matplotlib.font_manager import findSystemFonts, fontManager, ttfFontProperty
    from matplotlib.ft2font import FT2Font

    known = {font.fname for font in fontManager.ttflist}
    fonts: dict[str, str] = {}
    for path in sorted(findSystemFonts()):
        try:
            font = ttfFontProperty(FT2Font(path))
        except (OSError, RuntimeError, NotImplementedError):  # damaged, or made of bitmaps
            continue
        if path not in known:
            fontManager.addfont(path)  # installed since Matplotlib made its list
        # The Last Resort font has a box for every letter.
        if font.style == "normal" and "lastresort" not in font.name.lower().replace(" ", ""):
            fonts.setdefault(font.name, path)
    return dict(sorted(fonts.items(), key=lambda font: (_is_postscript(font[1]), "Serif" in font[0])))
