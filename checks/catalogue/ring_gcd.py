"""The greatest common divisor in the rings. A width is that of a coordinate."""

from collections.abc import Iterator

from .encoding import SOME, decode, encode
from .entry import C, Case, entry
from .operands import NARROW
from .ring import checked, elements, operands
from .rings import CUBIC, ONE, QUARTIC, ZERO, Element, Ring


def ramified_power(ring: Ring, exponent: int) -> Element:
    power: Element = ONE
    for _ in range(exponent):
        power = ring.mul(power, ring.ramified)
    return power


def divisor(ring: Ring, x: Element, y: Element) -> Element:
    """By Euclid's algorithm, as a power of the ramified prime times a primary element."""
    while y != ZERO:
        x, y = y, ring.div_rem(x, y)[1]
    if x == ZERO:
        return x
    odd, exponent = ring.remove_ramified(x)
    primary = ring.primary(odd)
    assert primary
    return ring.mul(primary[0], ramified_power(ring, exponent))


def pairs(ring: Ring, bits: int) -> Iterator[tuple[Element, Element]]:
    """Those of the symbols, which have zeros, and then some with a long common factor."""
    yield from operands(ring, bits, 12 if bits <= NARROW else 1)
    x, y = operands(ring, bits // 2 - 3, 1)[0]
    for common in (ramified_power(ring, bits // 2), x):
        yield ring.mul(x, common), ring.mul(y, common)


def signed(outputs: list[bytes]) -> bytes:
    """For each coordinate C gives a magnitude of twice the width, and then its sign."""
    pairs = zip(outputs[::2], outputs[1::2], strict=True)
    values = (decode(magnitude) * (1 - 2 * decode(sign)) for magnitude, sign in pairs)
    return encode(4 * len(outputs[0]), *values)


def enter(ring: Ring, name: str) -> None:
    def cases(bits: int) -> Iterator[Case]:
        for x, y in pairs(ring, bits):
            yield Case([encode(bits, *x), encode(bits, *y)], checked(bits, divisor(ring, x, y)))

    def fitting(bits: int) -> Iterator[Case]:
        return (case for case in cases(bits) if case.expected != checked(bits, None))

    in_c = C(f"rsd_{name}_gcd(x, y, WIDE, FLAG, WIDE, FLAG)", SOME, signed, cases=fitting)
    call: str = f"{elements(ring)} RingInteger::gcd(x, y)"
    entry(call, f"{ring.name}_gcd", c=in_c, widths=(64,), powers=1)(cases)


enter(CUBIC, "eisenstein")
enter(QUARTIC, "gaussian")
