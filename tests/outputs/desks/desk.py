"""What arrived at a desktop, in the same terms for every system."""


class Desk:
    def __init__(self):
        self.switches = []  # (code, down), the code being the system's own
        self.text = ""
        self.moved = (0, 0)  # right and down
        self.scrolled = (0, 0)  # right and up

    def settle(self):
        """Take in all that was sent."""

    def name(self, code):
        """Our name for a code, from a table that owes nothing to the code under test."""
        return self.NAMES.get(code, code)

    @property
    def strokes(self):
        self.settle()
        return [f"{'+' if down else '-'}{self.name(code)}" for code, down in self.switches]

    @property
    def down(self):
        return {code for code, down in dict(self.switches).items() if down}


def plus(total, dx, dy):
    return total[0] + dx, total[1] + dy
