"""Numbers as a reader wants them, in plain Unicode."""

from collections.abc import Iterable

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """`value` to a few significant digits.

    >>> number(-0.25), number(1234.5), number(3.2e-7), number(1e9)
    ('−0.25', '1230', '3.2×10⁻⁷', '10⁹')
    """
    rounded = float(f"{value:.{digits}g}") + 0.0
    if rounded == 0 or 1e-3 <= abs(rounded) < 1e5:
        return f"{rounded:.12g}".replace("-", "−")
    mantissa, _, exponent = f"{rounded:.{digits - 1}e}".partition("e")
    if not exponent:
        return mantissa.replace("inf", "∞").replace("-", "−")
    factor = f"{float(mantissa):.12g}×".replace("-", "−")
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
    return {"1×": "", "−1×": "−"}.get(factor, factor) + power


def percent(share: float) -> str:
    """A share of 1 as a whole percentage, with decimals if that would read 100%."""
    return f"{share:.2%}" if 0.995 <= share < 1 else f"{share:.0%}"


def point(x: Iterable[float]) -> str:
    """The first few coordinates of a point, in brackets."""
    coordinates = list(x)
    shown = ", ".join(number(value) for value in coordinates[:4])
    return f"({shown}, …)" if len(coordinates) > 4 else f"({shown})"


def indexed(symbol: str, index: int) -> str:
    """A symbol with a subscript, such as x₁₂."""
    return symbol + str(index).translate(_SUBSCRIPTS)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 step" or "1,200 steps"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
