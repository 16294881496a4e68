"""The colours and dashes that tell a chart's lines apart."""

# After Okabe and Ito's palette for colour-blind readers, in tones that show on light and dark pages.
BLUE = "#1f7fc4"
ORANGE = "#e69f00"
GREEN = "#009e73"
PINK = "#cc79a7"
SKY = "#56b4e9"
RED = "#d55e00"
GREY = "#838b96"
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
