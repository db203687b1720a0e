"""`gasref eval`: the budget, the degrees of freedom and the rounding of one equation."""

from collections.abc import Iterator

from gasref_oracle import mp853
from gasref_oracle.precision import mp, real
from gasref_oracle.procedures import gum
from gasref_oracle.procedures.rounding import stated, to_place

from .writing import Entries, near, shown


def _split(name: str, split: str, u: str, *figures: str) -> Entries:
    values = {"split_flow": f"{split} ± {u} cm3/min", "column_flow": "1 cm3/min"}
    assert stated(1 + real(split), u) == figures
    return {
        "name": name,
        "options": {"identifier": "mp853.6", "values": values},
        "without": ["unit", "bounds"],
        "shown": [shown("summary", [], *figures)],
    }


def cases() -> Iterator[Entries]:
    inputs = {
        "sample_volume": ("0.25", "0.002"),
        "pressure": gum.type_b(99800, 300),
        "molar_mass": "44.097",
        "mole_fraction": ("0.612", "0.006"),
        "temperature": ("21.4", "0.3"),
        "split_factor": 1,
    }
    found = gum.propagate(lambda **v: 10**6 * mp853.gas_sample_mass(*v.values()), inputs)
    values = {
        "sample_volume": "250(2) мм3",
        "pressure": "99,8 кПа",
        "molar_mass": "44.097 g/mol",
        "mole_fraction": "0.612 ± 0.006 %",
        "temperature": "21.4(3) °C",
        "split_factor": "1",
    }
    shares = {name: 100 * (part / found.u) ** 2 for name, part in found.contributions.items()}
    correlated = mp.sqrt(
        found.u**2
        + 2
        * real("0.8")
        * found.contributions["sample_volume"]
        * found.contributions["temperature"]
    )
    areas = gum.type_a(["52.47", "52.61", "52.38"])
    yield {
        "id": "mp853.eval/mass",
        "kind": "oracle",
        "title": "The mass of propane from typed values, with its budget",
        "basis": "The oracle's propagation, and its rounding: two digits of u, halves upwards.",
        "command": "eval",
        "options": {
            "identifier": "mp853.3",
            "values": values,
            "unit": "ug",
            "bounds": {"pressure": "300 Pa"},
        },
        "status": 0,
        "expected": {
            "result": near(found.value, "ug"),
            "u(result)": near(found.u, "ug"),
            **{f"budget[name={name}].share": near(share) for name, share in shares.items()},
        },
        "shown": [
            shown("summary", [], *stated(found.value, found.u), unit="ug"),
            *(shown("summary", [name], to_place(share, -1)) for name, share in shares.items()),
        ],
        "variant": [
            {
                "name": "correlated",
                "options": {"correlations": [["sample_volume", "temperature", 0.8]]},
                "expected": {"u(result)": near(correlated, "ug")},
            },
            {
                "name": "monte-carlo",
                "basis": "Nearly linear; 50 000 draws fix u to 0.3 %, and 1.5 % is allowed.",
                "options": {"draws": 50000},
                "expected": {"monte_carlo[1].u": near(found.u, relative=0.015)},
            },
            _split("rounded-up", "20.4678", "0.1278", "21.47", "0.13"),
            _split("rounded-down", "20.4638", "0.1238", "21.46", "0.12"),
            _split("half-way", "20.125", "0.125", "21.13", "0.13"),
            _split("carried", "20.96", "0.996", "22.0", "1.0"),
            {
                "name": "then-a-series",
                "options": {
                    "identifier": "mp853.mean-signal",
                    "values": {"areas": "[52.47; 52.61; 52.38] mV*s"},
                },
                "without": ["unit", "bounds"],
                "expected": {"result": near(areas.value, "mV*s")},
            },
        ],
    }
