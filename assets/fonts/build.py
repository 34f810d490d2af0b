"""Builds rom-dots.ttf from the ROM charts: the window's last-resort font.

Text fonts lack half-width katakana and a few other ROM characters. Needs fontTools.
"""

from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

HERE = Path(__file__).parent
DOT = 100


def characters() -> dict[str, list[str]]:
    """The dot rows of every named character outside ASCII."""
    found: dict[str, list[str]] = {}
    for chart in sorted((HERE.parent / "roms").glob("*.txt")):
        lines = [line for line in chart.read_text("utf-8").splitlines() if line and line[0] != ";"]
        for start in range(0, len(lines), 11):
            for column, label in enumerate(lines[start].split()):
                if not label.isascii():
                    found.setdefault(label[3], [row.split()[column] for row in lines[start + 1 : start + 11]])
    return found


def outline(rows: list[str]) -> object:
    """One square for each dot, with the seventh row on the baseline."""
    pen = TTGlyphPen(None)
    for y, row in enumerate(rows):
        for x in (x for x, dot in enumerate(row) if dot == "#"):
            left, bottom = x * DOT + DOT // 2, (6 - y) * DOT
            pen.moveTo((left, bottom))
            for corner in ((left, bottom + DOT), (left + DOT, bottom + DOT), (left + DOT, bottom)):
                pen.lineTo(corner)
            pen.closePath()
    return pen.glyph()


def main() -> None:
    dots = characters()
    names = {ord(character): f"u{ord(character):04X}" for character in dots}
    rows = {".notdef": [], **{names[ord(character)]: pattern for character, pattern in dots.items()}}
    font = FontBuilder(10 * DOT, isTTF=True)
    font.setupGlyphOrder(list(rows))
    font.setupCharacterMap(names)
    font.setupGlyf({name: outline(pattern) for name, pattern in rows.items()})
    font.setupHorizontalMetrics({name: (602, getattr(font.font["glyf"][name], "xMin", 0)) for name in rows})
    font.setupHorizontalHeader(ascent=928, descent=-236)
    font.setupNameTable({"familyName": "lcdlab ROM dots", "styleName": "Regular"})
    font.setupOS2(sTypoAscender=928, sTypoDescender=-236)
    font.setupPost()
    font.save(HERE / "rom-dots.ttf")


if __name__ == "__main__":
    main()
