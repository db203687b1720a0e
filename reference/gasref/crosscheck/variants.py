"""The known faults, each as a change to the inputs or the outputs of the reference solution."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from gasref.crosscheck.numbers import Values, mapped
from gasref.crosscheck.subject import NUDGES, Subject, Variant
from gasref_oracle import mp853
from gasref_oracle.precision import BOLTZMANN, Real, mp, real
from gasref_oracle.units import conversion

Change = Callable[[Real], Real]

_AVOGADRO = real("6.02214076e23")
_FRACTIONS = ("%", "mol/mol")
_UNITS = (
    *("Pa", "hPa", "kPa", "MPa", "bar", "atm", "mmHg", "Torr", "m", "cm", "mm", "um", "nm"),
    *("m-1", "cm-1", "mm-1", "um-1", "m2", "cm2", "m-2", "cm-2", "m-3", "cm-3"),
    *("m3", "dm3", "cm3", "uL", "cm3/s", "cm3/min", "L/min", "L/h", "m3/s"),
    *("kg", "g", "mg", "ug", "ng", "u", "g/mol", "kg/mol", "g/cm3", "g/dm3", "mg/dm3"),
    *("deg", "rad", "A", "pA", "V", "mV", "uV", "pA*s", "pA*min", "uV*s", "uV*min"),
)
# By the function that a subject declares: the cause, and what the other base does to the result.
_OTHER_BASE: dict[str, tuple[str, Change]] = {
    "lg": ("natural-for-decadic", lambda y: y * mp.ln10),
    "ln": ("decadic-for-natural", lambda y: y / mp.ln10),
    "10^x": ("natural-for-decadic", lambda y: y ** (1 / mp.ln10)),
    "e^x": ("decadic-for-natural", lambda y: y**mp.ln10),
}


def known_variants(subject: Subject, example: Values) -> list[Variant]:
    """List a subject's variants, the most specific first, since several may give one result."""
    faults = _CommonFaults(subject, example)
    families = (
        faults.emission,
        faults.temperature,
        faults.sample_size,
        faults.logarithm,
        faults.width,
        faults.percent,
    )
    return [
        *subject.variants(),
        *(variant for family in (*families, faults.sign, faults.unit) for variant in family()),
        *faults.inputs("single-precision", [list(subject.inputs)], single, place=""),
    ]


def single(x: Real) -> Real:
    """Round to single precision."""
    return mp.fadd(x, 0, prec=24)


class _CommonFaults:
    """Builds the variants that a subject's units and declared traits call for."""

    def __init__(self, subject: Subject, example: Values) -> None:
        self._subject, self._example = subject, example
        self._solutions: dict[str, Values] = {}
        names = list(subject.outputs)
        self._output_groups = [names, *([name] for name in names if len(names) > 1)]

    def emission(self) -> Iterator[Variant]:
        # At an infinite wavenumber, the factor for stimulated emission is 1.
        wavenumbers = _singly(self._subject.traits.emission_inputs)
        yield from self.inputs("no-stimulated-emission", wavenumbers, lambda _: mp.inf, place="")

    def temperature(self) -> Iterator[Variant]:
        celsius, kelvins = self._inputs_in("degC"), self._inputs_in("K")
        if self._subject.traits.rounded_constants:
            exact_r = BOLTZMANN * _AVOGADRO * 10**6
            by_r = partial(mp.fmul, mp853.R / exact_r)
            for warmer in self.inputs("273.15-for-273", celsius, lambda t: t + real("0.15")):
                yield warmer
                both = _after(warmer.solve, list(self._subject.outputs), by_r)
                yield Variant("exact-constants", both, warmer.place)
            yield from self.outputs("exact-gas-constant", self._output_groups[:1], by_r)
            yield from self.inputs("celsius-for-kelvin", celsius, lambda t: t - 273)
        yield from self.inputs("273-for-273.15", kelvins, lambda t: t - real("0.15"))
        yield from self.inputs("celsius-for-kelvin", kelvins, lambda t: t - real("273.15"))

    def sample_size(self) -> Iterator[Variant]:
        lists = [name for name, value in self._example.items() if isinstance(value, list)]
        if len(lists) != 1 or len(self._subject.outputs) != 1:
            return

        def solve(power: int, point: Values) -> Values:
            n = mp.mpf(len(point[lists[0]]))
            change = partial(mp.fmul, mp.sqrt((n - 1) / n) ** power)
            return _after(self._solve, list(self._subject.outputs), change)(point)

        yield Variant("n-for-n-1", partial(solve, 1))
        yield Variant("n-for-n-1-inverse", partial(solve, -1))

    def logarithm(self) -> Iterator[Variant]:
        if function := self._subject.traits.function:
            cause, change = _OTHER_BASE[function]
            yield from self.outputs(cause, self._output_groups, change)

    def width(self) -> Iterator[Variant]:
        traits = self._subject.traits
        widths = list(traits.width_inputs)
        groups = [widths] * (len(widths) > 1) + _singly(widths)
        results = _singly(traits.width_outputs)
        yield from self._scaled("full-for-half-width", groups, results, [2, real("0.5")])
        groups, results = _singly(traits.gauss_inputs), _singly(traits.gauss_outputs)
        yield from self._scaled("gauss-width", groups, results, [mp.ln2**p for p in (0.5, -0.5)])

    def percent(self) -> Iterator[Variant]:
        traits = self._subject.traits
        names = [name for (name,) in self._inputs_in(*_FRACTIONS)]
        groups = _singly(names) + [names] * (len(names) > 1) + _singly(traits.fraction_inputs)
        by_unit = [name for name, unit in self._subject.outputs.items() if unit in _FRACTIONS]
        results = _singly([*by_unit, *traits.fraction_outputs])
        yield from self._scaled("percent-for-fraction", groups, results, [100, real("0.01")])

    def sign(self) -> Iterator[Variant]:
        signed = [[name] for name in self._subject.inputs if self._may_be_negative(name)]
        yield from self._scaled("sign", signed, self._output_groups, [-1])

    def unit(self) -> Iterator[Variant]:
        tens = [real(10) ** power for power in range(-15, 16) if power]
        yield from self._scaled("unit-factor", [], self._output_groups, tens)
        for name, unit in self._subject.outputs.items():
            factors = [each for each in _unit_factors(unit) if each not in tens]
            yield from self._scaled("unit-factor", [], [[name]], factors)
        for name, unit in self._subject.inputs.items():
            yield from self._scaled("unit-factor", [[name]], [], _unit_factors(unit))

    def inputs(
        self,
        cause: str,
        groups: Iterable[list[str]],
        change: Change,
        factor: float | None = None,
        place: str | None = None,
    ) -> Iterator[Variant]:
        def solve(names: list[str], point: Values) -> Values:
            return self._subject.solve(point | {n: mapped(change, point[n]) for n in names})

        for names in groups if self._subject.vary_inputs else ():
            where = ", ".join(names) if place is None else place
            yield Variant(cause, partial(solve, names), where, factor)

    def outputs(
        self, cause: str, groups: Iterable[list[str]], change: Change, factor: float | None = None
    ) -> Iterator[Variant]:
        for names in groups:
            place = ", ".join(names) if factor else ""
            yield Variant(cause, _after(self._solve, names, change), place, factor)

    def _scaled(
        self, cause: str, inputs: list[list[str]], outputs: list[list[str]], factors: Sequence[Real]
    ) -> Iterator[Variant]:
        for side, groups in ((self.outputs, outputs), (self.inputs, inputs)):
            for factor in factors:
                families = (
                    side(cause, groups, partial(mp.fmul, factor * each), float(factor))
                    for each in (1, *NUDGES)
                )
                for own, *nudged in zip(*families, strict=True):
                    yield replace(own, nudged=tuple(each.solve for each in nudged))

    def _solve(self, point: Values) -> Values:
        """Many variants change only the outputs, and a fit is slow."""
        key = repr(point)
        if key not in self._solutions:
            self._solutions[key] = self._subject.solve(point)
        return self._solutions[key]

    def _inputs_in(self, *units: str) -> list[list[str]]:
        return [[name] for name, unit in self._subject.inputs.items() if unit in units]

    def _may_be_negative(self, name: str) -> bool:
        try:
            mirrored = mapped(lambda x: -x, self._example[name])
            return self._subject.in_double(self._example | {name: mirrored}) is not None
        except ValueError:
            return False


def _singly(names: Iterable[str]) -> list[list[str]]:
    return [[name] for name in names]


def _after(
    solve: Callable[[Values], Values], names: list[str], change: Change
) -> Callable[[Values], Values]:
    def changed(point: Values) -> Values:
        solution = solve(point)
        return solution | {name: mapped(change, solution[name]) for name in names}

    return changed


def _unit_factors(unit: str) -> list[Real]:
    """What a number is multiplied by if it is taken in, or turned into, another customary unit."""
    others = ("ppm",) if unit in _FRACTIONS else _UNITS
    scales = {found[0] for other in others if (found := conversion(unit, other))} - {Fraction(1)}
    return [real(each) for each in sorted(scales | {1 / each for each in scales})]
