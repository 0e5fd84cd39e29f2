"""Numbers for people to read."""

import math

SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
LONGEST = 10**13  # only a number of particles is larger


def power_of_ten(exponent: int) -> str:
    return f"10{str(exponent).translate(SUPERSCRIPTS)}"


def _scientific(value: float, digits: int) -> str:
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    return f"{mantissa}\u00d7{power_of_ten(int(exponent))}"


def figure(value: float) -> str:
    """At least three digits, so that a small airfield beside a hub does not read as zero."""
    if value == 0:
        return "0"
    if abs(value) >= LONGEST:
        return _scientific(value, 3)
    if abs(value) < 0.001:
        return "<0.001"
    return f"{value:,.{min(max(2 - math.floor(math.log10(abs(value))), 0), 3)}f}"


def exact(value: float) -> str:
    """Five digits, so that a sum can be followed on a calculator."""
    if value == 0:
        return "0"
    if abs(value) >= LONGEST:
        return _scientific(value, 5)
    text = f"{value:,.{min(max(4 - math.floor(math.log10(abs(value))), 0), 10)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def significant(value: float) -> str:
    """Four digits, of any size and sign: an airfield's lead in kilotonnes must not read as zero."""
    if value == 0:
        return "0"
    if abs(value) >= LONGEST:
        return _scientific(value, 4)
    places = max(3 - math.floor(math.log10(abs(value))), 0)
    return f"{value:.3e}" if places > 9 else f"{value:,.{places}f}"
