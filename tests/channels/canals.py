"""Small channels, and their hydraulics worked out apart from the product."""

import math

from scipy.integrate import quad

from tests.mains.lines import Figures, G, project

BASE = {"agua": "bruta", "vazao": "1,2 m³/s", "declividade": "0,1 %", "n": 0.014}
RECTANGLE = {"secao": "retangular", "largura": 1.5}
TRAPEZOID = {"secao": "trapezoidal", "largura": 1, "talude": 1.5}
CIRCLE = {"secao": "circular", "diametro": "1500 mm"}
SHAPES = [RECTANGLE, TRAPEZOID, CIRCLE]


def channel_project(folder, shape=RECTANGLE, beside=None, **keys):
    return project(folder, {**(beside or {}), "canais": {"c": {**BASE, **shape, **keys}}})


def channel(folder, shape=RECTANGLE, beside=None, **keys):
    return Figures(channel_project(folder, shape, beside, **keys))


def width(shape, y):
    if shape is CIRCLE:
        return 2 * math.sqrt(0.75**2 - (0.75 - y) ** 2)
    return shape["largura"] + 2 * shape.get("talude", 0) * y


def area(shape, y):
    """By quadrature, so that no formula of the product is repeated."""
    return quad(lambda z: width(shape, z), 0, y)[0]


def radius(shape, y):
    if shape is CIRCLE:
        return area(shape, y) / (0.75 * (math.pi + 2 * math.asin(y / 0.75 - 1)))
    return area(shape, y) / (shape["largura"] + 2 * math.hypot(y, shape.get("talude", 0) * y))


def friction(shape, y, Q=1.2):
    return (0.014 * Q / area(shape, y)) ** 2 / radius(shape, y) ** (4 / 3)


def froude(shape, y, Q=1.2):
    return Q / math.sqrt(G * area(shape, y) ** 3 / width(shape, y))


def force(shape, y, Q=1.2):
    return Q**2 / (G * area(shape, y)) + quad(lambda z: (y - z) * width(shape, z), 0, y)[0]


def distance(shape, slope, start, end):
    """Between two depths, by integrating dy/dx = (I − J)/(1 − Fr²)."""
    return abs(
        quad(lambda y: (1 - froude(shape, y) ** 2) / (slope - friction(shape, y)), start, end)[0]
    )
