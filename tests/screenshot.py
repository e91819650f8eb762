"""``make screenshot`` draws the README's picture from the running app, cell by cell."""

import os
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

from spa01_tui.app.widgets import Pane
from tests.support import PROJECT, SAMPLES
from tests.tui.driving import screens

TO_THE_PLOTS = "1\rdigital.asa\r1\r\r0.2\r\r\r\r\r\r"
WIDTH, HEIGHT = 12, 24
_VGA = "000 a00 0a0 a50 00a a0a 0aa aaa 555 f55 5f5 ff5 55f f5f 5ff fff"
COLOURS = [f"#{code}" for code in _VGA.split()]
# The column and row of each bit of a braille character.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
FONT = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSansMono.ttf")


def cells(app):
    strips = [pane.render_line(y) for pane in app.query(Pane) for y in range(pane.size.height)]
    return [[(char, part.style) for part in strip for char in part.text] for strip in strips]


def draw_cell(pen, font, left, top, char, style):
    ink, paper = COLOURS[style.color.number], COLOURS[style.bgcolor.number]
    pen.rectangle((left, top, left + WIDTH, top + HEIGHT), paper)
    if not "\u2800" <= char <= "\u28ff":
        pen.text((left, top), char, ink, font)
        return
    for bit, (column, row) in enumerate(DOTS):
        if ord(char) >> bit & 1:
            x, y = left + 1 + column * WIDTH // 2, top + 1 + row * HEIGHT // 4
            pen.ellipse((x, y, x + 3, y + 3), ink)


def main():
    os.chdir(SAMPLES)
    (rows,) = screens(TO_THE_PLOTS, capture=cells)
    picture = Image.new("RGB", (80 * WIDTH, len(rows) * HEIGHT))
    pen, font = ImageDraw.Draw(picture), ImageFont.truetype(FONT, 20)
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            draw_cell(pen, font, x * WIDTH, y * HEIGHT, *cell)
    picture.quantize(64).save(PROJECT / "docs" / "screenshot.png", optimize=True)


if __name__ == "__main__":
    main()
