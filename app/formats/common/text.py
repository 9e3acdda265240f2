"""Text and numbers as people save and type them."""

import codecs
import math
import re
from decimal import Decimal

from app.errors import InvalidInputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type ASCII
EITHER_MARK = "?"  # a decimal mark that is in doubt
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,30})["']""")
_LEGACY = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "big5"]
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,4})?", re.ASCII)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_POWER_OF_TEN = re.compile(r"(?:^|(?<=[\d.,]) ?[x×*·] ?)10\^")
_THOUSANDS = r"[+-]?[1-9]\d{0,2}(?:%s\d{3})+"
_GROUPED = {
    ",": re.compile(_THOUSANDS % "," + r"(\.\d+)?"),
    ".": re.compile(_THOUSANDS % r"\." + r"(,\d+)?"),
    " ": re.compile(_THOUSANDS % r"[\s'’]" + r"([.,]\d+)?"),
}


def decode(name: str, data: bytes, warnings: list[str]) -> str:
    """The file's text, with `\\n` line ends. An encoding that had to be guessed is reported."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise InvalidInputError(f"{name}: it is not valid {encoding.upper()} text; save it as UTF-8") from None
        text = data.decode(errors="replace")
        damaged = text.count("\ufffd")
        if len(re.findall("[^\x00-\x7f\ufffd]", text)) >= 2 * damaged - 1:  # UTF-8 with a stray byte or two
            line = text.count("\n", 0, text.index("\ufffd")) + 1
            warnings.append(f"{name}, line {line}: a byte is not UTF-8, and is shown as \ufffd")
        else:
            text = data.decode(encoding := _legacy_encoding(data), errors="replace")
            warnings.append(f"{name} is not UTF-8, and was read as {encoding}. If letters look wrong, save it as UTF-8")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InvalidInputError(f"{name}: it is not a text file or a workbook")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) // 4:
            return encoding
    if (declared := _DECLARED.match(head)) and not declared[1].lower().startswith((b"utf", b"us-ascii", b"ascii")):
        try:
            b"<".decode(encoding := declared[1].decode())
        except (LookupError, UnicodeError):
            return None
        return encoding
    return None


def _legacy_encoding(data: bytes) -> str:
    # Western text has its accented letters one or two at a time, and statistics often misjudge it.
    if not re.search(rb"[\x80-\xff]{3}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data[:200_000], cp_isolation=_LEGACY).best()
    return best.encoding if best else "cp1252"


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """Takes `1e-3`, `1,0E-03`, `1.0D-3`, `1x10^-3`, `0.1%` and `1/1000`.

    `8,760` needs `decimal_mark` to say what its comma means.
    """
    spelt = text.strip().lower()
    if _NUMBER.fullmatch(spelt) and decimal_mark in (None, "."):
        value = float(spelt)
    else:
        parts = [_plain_number(part, decimal_mark) for part in spelt.translate(FULL_WIDTH).split("/", 2)]
        match parts:
            case [float(value)]:
                pass
            case [float(above), float(below)] if below:
                value = above / below
            case _:
                raise InvalidInputError(f"'{text:.60}' is not a number")
    if not math.isfinite(value):
        raise InvalidInputError(f"'{text:.60}' is too large a number")
    return value


def with_plain_powers(text: str) -> str:
    """`10⁻⁶` as `10^-6`."""
    return _RAISED.sub(lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)


def _plain_number(spelt: str, decimal_mark: str | None) -> float | None:
    spelt = with_plain_powers(spelt.strip().removeprefix("'"))
    spelt = re.sub("[\u2212\u2013]", "-", spelt).replace("d", "e")
    spelt = _POWER_OF_TEN.sub(lambda times: "e" if times.start() else "1e", spelt)
    percent = spelt.endswith("%")
    spelt = _ungrouped(spelt.removesuffix("%").rstrip(), decimal_mark).replace(",", ".")
    if not _NUMBER.fullmatch(spelt):
        return None
    return float(Decimal(spelt).scaleb(-2) if percent else spelt)


def _ungrouped(spelt: str, decimal_mark: str | None) -> str:
    if _GROUPED[" "].fullmatch(spelt):
        return re.sub(r"[\s'’]", "", spelt)
    for mark, other in (",.", ".,"):
        if not _GROUPED[mark].fullmatch(spelt):
            continue
        if other in spelt or spelt.count(mark) > 1:
            return spelt.replace(mark, "")
        if (decimal_mark or ".") != mark:
            raise InvalidInputError(
                f"'{spelt}' could mean {spelt.replace(mark, '')} or a number below 1000; "
                "write it with no thousands separator, or with an exponent"
            )
    return spelt


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.lower().replace(",", ".").removesuffix("%")))


def at_line(name: str, line: int | None, cause: str) -> InvalidInputError:
    return InvalidInputError(f"{name}, line {line}: {cause}" if line else f"{name}: {cause}")
