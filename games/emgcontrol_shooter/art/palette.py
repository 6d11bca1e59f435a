"""The colours. Shape or words always carry the meaning as well."""

Colour = tuple[int, int, int]

SPACE = (7, 10, 22)
PANEL = (13, 18, 32)
CARD = (23, 31, 51)
CONTROL = (37, 49, 77)
LINE = (62, 77, 112)
TEXT = (236, 241, 250)
MUTED = (160, 173, 200)
ACCENT = (72, 219, 196)
WARNING = (255, 196, 92)
DANGER = (255, 133, 133)
WHITE = (255, 255, 255)

VIRUSES = {
    "drifter": (140, 222, 84),
    "weaver": (244, 114, 196),
    "splitter": (255, 160, 70),
    "spore": (255, 208, 110),
    "phage": (176, 150, 255),
    "capsid": (110, 170, 250),
    "boss": (240, 78, 100),
    "venom": (255, 110, 110),
    "target": (140, 222, 84),
}
POWERS = {
    "fan": WARNING,
    "shield": ACCENT,
    "freeze": (170, 220, 255),
    "pulse": (255, 170, 240),
    "heal": (150, 240, 150),
}


def blend(start: Colour, end: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
    return red, green, blue
