"""Okabe and Ito's colours, which readers with any common colour blindness can tell apart."""

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
SKY = "#56B4E9"
PINK = "#CC79A7"
GREY = "#666666"
PALE = "#BBBBBB"
CURVE_COLOURS = {
    "ricker": BLUE,
    "beverton_holt": ORANGE,
    "hockey_stick": GREEN,
    "shepherd": PINK,
    "constant": GREY,
}
