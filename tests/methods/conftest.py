import json

import pytest


@pytest.fixture
def method(tmp_path):
    """Write a method with one result `y`, or with the given results, and return its path."""

    def write(formula, unit="1", *, more=""):
        results = formula if isinstance(formula, dict) else {"y": (formula, unit)}
        lines = [
            f"{name} = {{ formula = {json.dumps(text)}, unit = {json.dumps(own)} }}"
            for name, (text, own) in results.items()
        ]
        path = tmp_path / "own.toml"
        path.write_text(HEAD + "\n".join([*lines, more]), "utf-8")
        return path

    return write


HEAD = """\
title = "Trial"
[inputs]
x = { unit = "ppm", from = 1, to = 500, step = 0.1 }
p = { unit = "kPa", from = 84, to = 106, step = 0.1 }
t = { unit = "°C", from = 5, to = 35, step = 0.1 }
k = { from = 1, to = 9, step = 0.01 }
S = { unit = "pA*s", from = 100, to = 9000, step = 0.1, count = [3, 6] }
[constants]
M = "28.010 g/mol"
R = "8.314462618 J/(mol*K)"
[results]
"""
