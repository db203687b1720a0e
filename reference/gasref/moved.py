"""Keeps the import paths of release 1.0.0 working: each gives the module at its present place."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_REPORTS = {
    "analyser": "ftir.analyser", "certify": "ftir.certify", "fit": "ftir.fit_plots",
    "instrument": "ftir.instrument", "arshin": "gc.arshin", "chromatogram": "gc.figures",
    "verify_gc": "gc.protocol", "verify_gc_detectors": "gc.detectors",
    "verify_gc_phrases": "gc.phrases", "verify_gc_plots": "gc.figures",
    "calibration": "prism.calibration", "calibration_plots": "prism.calibration_plots",
    "protocol": "attestation.protocol", "protocol_appendices": "attestation.appendices",
    "protocol_results": "attestation.results", "requirements": "attestation.requirements",
    "citation": "library.citation", "titles": "library.titles", "crosscheck": "crosscheck.report",
}  # fmt: skip
# A package takes its modules along.
_MOVED = {
    **{f"gasref.records.reports.{old}": f"gasref.reports.{new}" for old, new in _REPORTS.items()},
    "gasref.records.reports": "gasref.reports",
    "gasref.records.notation": "gasref.quantities.notation",
    "gasref.attestation.crosscheck": "gasref.crosscheck",
}


class _Forwarder:
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        for old, new in _MOVED.items():
            if name == old or name.startswith(f"{old}."):
                target = import_module(new + name.removeprefix(old))
                is_package = hasattr(target, "__path__")
                return ModuleSpec(name, self, loader_state=target, is_package=is_package)  # type: ignore[arg-type]
        return None

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        target = module.__spec__.loader_state
        if hasattr(module, "__path__"):
            # A package is left empty, so that its old names do not overwrite the present ones.
            module.__doc__ = target.__doc__
        else:
            sys.modules[module.__name__] = target


def forward() -> None:
    sys.meta_path.insert(0, _Forwarder())
