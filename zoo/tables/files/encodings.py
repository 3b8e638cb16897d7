"""Tell the encoding of a text file."""

import codecs
import re
from collections.abc import Collection

from zoo.errors import InputError

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
# What Windows saves text in, in one country or another.
_CODE_PAGES = ("cp1252", "gb18030", "cp932", "cp950", "cp949", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256")


def decode(content: bytes, encoding: str | None, named: Collection[str]) -> tuple[str, str]:
    """Return the text and its encoding. The headers that the user has ``named`` tell it best."""
    encoding = encoding or _unicode(content)
    if encoding:
        try:
            return content.decode(encoding), encoding
        except (UnicodeError, LookupError) as error:
            raise _unknown(error) from None
    mended = content.decode("utf-8", "replace")
    strays = mended.count("\ufffd") - content.count("\ufffd".encode())
    if not strays:
        return mended, "utf-8"
    wanted = [key for key in named if not key.isascii()]
    if strays < len(re.findall("[\xa0-\u03ff]", mended)) / 2 and all(key in mended for key in wanted):
        return mended, "utf-8 (with stray bytes)"
    head = content[:100_000]
    fitting = [name for name in _CODE_PAGES if wanted and all(key in head.decode(name, "ignore") for key in wanted)]
    for name in [*fitting, *_likeliest(content)]:
        try:
            return content.decode(name), name
        except UnicodeError:
            continue
    raise _unknown("it is not UTF-8")


def _unknown(problem: object) -> InputError:
    return InputError(f"The file is not text in a known encoding ({problem}). Name it with --encoding.")


def _unicode(content: bytes) -> str | None:
    """Return UTF-16 or UTF-32, if a mark or the many NUL bytes show one."""
    head = content[:2000]
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if marked or head.count(0) <= len(head) / 4:
        return marked
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"


def _likeliest(content: bytes) -> list[str]:
    """Return the encodings to try. A table of numbers has too few words for statistics alone."""
    from charset_normalizer import from_bytes

    runs = re.findall(rb"[\x80-\xff]+", content[:1_000_000])
    firsts = [byte for run in runs for byte in run[::2]]
    # Everyday Chinese characters and Greek letters take two high bytes each, of which the first is at most D7.
    is_chinese = all(len(run) % 2 == 0 and min(run) > 0xA0 for run in runs)
    is_chinese = is_chinese and sum(byte <= 0xD7 for byte in firsts) >= 0.9 * len(firsts)
    is_western = all(len(run) < 3 for run in runs)
    best = from_bytes(content).best()
    detected = [best.encoding] if best else []
    is_korean = detected[:1] in (["cp949"], ["euc_kr"]) and not is_western and max(firsts) <= 0xC8
    return [*["gb18030"] * (is_chinese and not is_korean), *["cp1252"] * is_western, *detected]
