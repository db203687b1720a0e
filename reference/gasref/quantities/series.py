"""Sums, means and integrals in their plain form. A series runs along the last axis."""

import numpy as np

from gasref.quantities.uncertain import nominal
from gasref.quantities.units import Quantity, registry


def count(series: Quantity) -> int:
    return int(np.shape(series.magnitude)[-1])


def total(series: Quantity) -> Quantity:
    return registry.Quantity(np.sum(series.magnitude, axis=-1), series.units)


def product(series: Quantity) -> Quantity:
    return registry.Quantity(np.prod(series.magnitude, axis=-1), series.units ** count(series))


def mean(series: Quantity) -> Quantity:
    return registry.Quantity(np.sum(series.magnitude, axis=-1) / count(series), series.units)


def for_each(value: Quantity) -> Quantity:
    """Add a last axis to a value, so that it broadcasts against a series."""
    return registry.Quantity(np.asarray(value.magnitude)[..., np.newaxis], value.units)


def deviations(series: Quantity) -> Quantity:
    """Each member minus the mean."""
    return series - for_each(mean(series))


def differences(series: Quantity) -> Quantity:
    """Each member minus the one before it."""
    return series[..., 1:] - series[..., :-1]


def members(series: Quantity) -> list[Quantity]:
    return [registry.Quantity(each, series.units) for each in np.moveaxis(series.magnitude, -1, 0)]


def largest(series: Quantity) -> Quantity:
    at = np.argmax(nominal(series.magnitude), axis=-1, keepdims=True)
    return first(registry.Quantity(np.take_along_axis(series.magnitude, at, -1), series.units))


def smallest(series: Quantity) -> Quantity:
    return -largest(-series)


def first(series: Quantity) -> Quantity:
    return registry.Quantity(series.magnitude[..., 0][()], series.units)


def last(series: Quantity) -> Quantity:
    return registry.Quantity(series.magnitude[..., -1][()], series.units)


def reordered(table: Quantity, axes: str, to: str) -> Quantity:
    """Put a table's axes, named by letters, in another order."""
    return registry.Quantity(np.einsum(f"...{axes}->...{to}", table.magnitude), table.units)


def integral(values: Quantity, over: Quantity) -> Quantity:
    """The trapezoid rule."""
    return total((values[..., 1:] + values[..., :-1]) / 2 * differences(over))


def straight_line(x: Quantity, y: Quantity) -> tuple[Quantity, Quantity]:
    """Intercept and slope of y on x by unweighted least squares."""
    slope = total(deviations(x) * deviations(y)) / total(deviations(x) ** 2)
    return mean(y) - slope * mean(x), slope


def interpolate(at: Quantity, nodes: Quantity, values: Quantity) -> Quantity:
    """Linear interpolation in one table, whose nodes may run either way."""
    order = np.argsort(nominal(nodes.magnitude))
    x, y, wanted = nodes.magnitude[order], values.magnitude[order], at.m_as(nodes.units)
    right = np.clip(np.searchsorted(nominal(x), nominal(wanted)), 1, len(x) - 1)
    share = (wanted - x[right - 1]) / (x[right] - x[right - 1])
    return registry.Quantity(y[right - 1] * (1 - share) + y[right] * share, values.units)


def refined(nodes: Quantity, by: Quantity) -> Quantity:
    """Ascending `nodes` together with those of `by` that lie among them.

    Integrating a product of two tables on these nodes skips no point of either.
    """
    own, other = nodes.magnitude, by.m_as(nodes.units)
    inside = (nominal(other) > nominal(own[0])) & (nominal(other) < nominal(own[-1]))
    both = np.concatenate([own, other[inside]])
    return registry.Quantity(both[np.argsort(nominal(both), kind="stable")], nodes.units)
