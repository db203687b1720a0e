"""The worked examples of ISO 6143 and of straight-line fits, run through the procedure."""

from itertools import combinations
from typing import Any

from gasref.attestation.check import Outputs, check
from gasref.messages import Message
from gasref.procedures.iso6143.calibration import (
    Calibration,
    Convention,
    Weights,
    covariance,
    fit,
)
from gasref.procedures.iso6143.curves import Function
from gasref.procedures.iso6143.standards import Response, Standard, Standards
from gasref.quantities.uncertain import nominal, standard_deviation

Rows = list[list[Any]]


@check
def example(
    function: Function,
    standards: Rows,
    samples: Rows | None = None,
    x_pairs: Rows | None = None,
    y_pairs: Rows | None = None,
    convention: Convention = "propagation",
    weights: Weights = "diagonal",
) -> Outputs:
    """A standard is x, u(x), y and u(y); a sample y and u(y); a pair i, j and their covariance."""
    place = Message.of("")
    each = [
        Standard(number, float(x), float(u_x), Response(float(y), float(u_y), place))
        for number, (x, u_x, y, u_y) in enumerate(standards, start=1)
    ]
    pairs = ({(i, j): value for i, j, value in given or ()} for given in (x_pairs, y_pairs))
    fitted = fit(function, Standards(each, *pairs), weights)
    calibration = Calibration(fitted, convention)
    found = [calibration.content(Response(float(y), float(u), place)) for y, u in samples or ()]
    outputs: dict[str, Any] = {"S": fitted.sum_of_squares, "gamma": fitted.gamma}
    for name, values in (("b", calibration.coefficients), ("x", found)):
        outputs[name] = [float(nominal(value)) for value in values]
        outputs[f"u_{name}"] = [standard_deviation(value) for value in values]
        outputs[f"var_{name}"] = [covariance(value, value) for value in values]
        outputs[f"cov_{name}"] = [covariance(*pair) for pair in combinations(values, 2)]
    return outputs | {"S_per_degree": fitted.sum_of_squares / (len(each) - len(outputs["b"]))}
