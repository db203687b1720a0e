"""Elementary functions and comparisons for quantities that may hold uncertain values.

numpy's own fail on those. Each function here states its value and its derivative.
"""

import math
from typing import Any

import numpy as np

from gasref.quantities.uncertain import Magnitude, is_uncertain, linearised, nominal
from gasref.quantities.units import ONE, Quantity, registry

# Values closer than this, relatively, count as equal in every comparison with a limit. Converting
# a unit costs a few roundings, and a difference of two areas magnifies them. Neither may carry
# a value that is exactly at a limit across it. Where a limit is under a thousandth of the values
# whose difference it bounds, compare `now` with `before + limit` instead.
ROUNDING_TOLERANCE = 1e-12


def exp(x: Quantity) -> Quantity:
    """Compute the exponential, and propagate the uncertainty.

    Args:
        x: A dimensionless quantity or a number.

    Returns:
        e to the power x, dimensionless.
    """
    argument, at = _pure(x)
    value = np.exp(at)
    return _number(value, (argument, value))


def expm1(x: Quantity) -> Quantity:
    """exp(x) − 1, without the loss of digits at small x."""
    argument, at = _pure(x)
    return _number(np.expm1(at), (argument, np.exp(at)))


def ln(x: Quantity) -> Quantity:
    """Compute the natural logarithm, and propagate the uncertainty.

    Args:
        x: A positive dimensionless quantity or number.

    Returns:
        ln x, dimensionless.
    """
    argument, at = _pure(x)
    return _number(np.log(at), (argument, 1 / at))


def lg(x: Quantity) -> Quantity:
    """Compute the decadic logarithm, and propagate the uncertainty.

    Args:
        x: A positive dimensionless quantity or number.

    Returns:
        lg x, dimensionless.
    """
    argument, at = _pure(x)
    return _number(np.log10(at), (argument, 1 / (at * math.log(10))))


def power(base: Quantity, exponent: Quantity) -> Quantity:
    """A positive pure number to a power that may itself be uncertain."""
    (first, x), (second, y) = _pure(base), _pure(exponent)
    value = np.power(x, y)
    return _number(value, (first, y * value / x), (second, value * np.log(x)))


def sin(x: Quantity) -> Quantity:
    argument, at = _pure(x)
    return _number(np.sin(at), (argument, np.cos(at)))


def sinc(x: Quantity) -> Quantity:
    """sin(x)/x, which is 1 at zero."""
    return bessel_over_power(0, x)


def bessel_over_power(order: int, x: Quantity) -> Quantity:
    """jₙ(x)/xⁿ, where jₙ is the spherical Bessel function. It is finite at zero."""
    argument, at = _pure(x)
    value = _bessel_over_power(order, at)
    if not is_uncertain(argument):
        return _number(value)
    return _number(value, (argument, -at * _bessel_over_power(order + 1, at)))


def _bessel_over_power(order: int, x: Any) -> Any:
    from scipy.special import spherical_jn

    # The function is even and flat at zero, so this floor changes no digit.
    size = np.maximum(np.abs(x), 1e-9)
    return spherical_jn(order, size) / size**order


def sqrt(x: Quantity) -> Quantity:
    """Compute the square root, and propagate the uncertainty.

    Args:
        x: A quantity in any unit, or a number. It must not be negative.

    Returns:
        The root, in the root of the unit.

    Raises:
        InputError: If x is zero and uncertain, since the root has no derivative there.
    """
    x = _quantity(x)
    root = np.sqrt(nominal(x.magnitude))
    with np.errstate(divide="ignore"):
        return registry.Quantity(linearised(root, (x.magnitude, 0.5 / root)), x.units**0.5)


def absolute(x: Quantity) -> Quantity:
    """The magnitude. At zero it keeps the uncertainty of its argument."""
    return x * np.copysign(1.0, nominal(x.magnitude))


def sign(x: Quantity) -> Quantity:
    return registry.Quantity(np.sign(nominal(x.magnitude)), ONE)


def normal_distribution(z: Quantity) -> Quantity:
    """Φ(z), the distribution function of the standard normal distribution."""
    from scipy.special import ndtr

    argument, at = _pure(z)
    return _number(ndtr(at), (argument, np.exp(-(at**2) / 2) / math.sqrt(2 * math.pi)))


def voigt_function(x: Quantity, y: Quantity) -> Quantity:
    """K(x, y) = (y/π) ∫ exp(−t²) / ((x − t)² + y²) dt, the real part of Faddeeva's w(x + iy)."""
    from scipy.special import wofz

    (first, real), (second, imaginary) = _pure(x), _pure(y)
    z = real + 1j * imaginary
    w = wofz(z)
    if not (is_uncertain(first) or is_uncertain(second)):
        return _number(w.real)
    slope = _faddeeva_derivative(z, w)
    return _number(w.real, (first, slope.real), (second, -slope.imag))


def _faddeeva_derivative(z: Any, w: Any) -> Any:
    # The exact 2i/√π − 2zw cancels to nothing in the wings, where the asymptotic series is
    # good to double precision. On the real axis the series lacks the Gaussian itself.
    far = np.abs(z) > 8
    inverse_square = 1 / np.where(far, z, 8) ** 2
    series: Any = 0
    for order in range(24, 0, -1):
        series = (order - 0.5) * inverse_square * (1 + series)
    gaussian = np.where(z.imag == 0, -2 * z.real * w.real, 0)
    exact = 2j / math.sqrt(math.pi) - 2 * z * w
    return np.where(far, gaussian - 2j / math.sqrt(math.pi) * series, exact)


def clearly_less(left: Any, right: Any) -> Any:
    """left < right for plain numbers, by more than rounding."""
    return np.less(left, right - ROUNDING_TOLERANCE * np.abs(right))


def below(first: Quantity, second: Quantity) -> Any:
    """first < second, on the values without their uncertainty and beyond rounding."""
    first, second = _quantity(first), _quantity(second)
    left, right = nominal(first.magnitude), nominal(second.magnitude)
    # Zero is zero in any unit, so it may be written bare.
    if np.any(left) and np.any(right):
        right = nominal(second.m_as(first.units))
    return clearly_less(left, right)


def at_most(first: Quantity, second: Quantity) -> Any:
    """first ≤ second within rounding, for quantities or plain numbers. Uncertainty is ignored."""
    return ~below(second, first)


def differ(first: Quantity, second: Quantity) -> Any:
    """first ≠ second, on the values without their uncertainty and beyond rounding."""
    return below(first, second) | below(second, first)


def _quantity(x: Quantity) -> Quantity:
    return x if isinstance(x, registry.Quantity) else registry.Quantity(x, ONE)


def _pure(x: Quantity) -> tuple[Magnitude, Any]:
    """A dimensionless quantity as a number: with its uncertainty, and without."""
    argument = _quantity(x).m_as(ONE)
    return argument, np.asarray(nominal(argument), dtype=float)[()]


def _number(value: Any, *dependencies: tuple[Magnitude, Any]) -> Quantity:
    return registry.Quantity(linearised(value, *dependencies), ONE)
