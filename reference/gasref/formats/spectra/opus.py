"""Reads Bruker OPUS files through brukeropus."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.file_errors import library_errors
from gasref.formats.parts import Part, choose
from gasref.formats.spectra import axes, labels
from gasref.formats.spectra.stored import StoredSpectrum, checked_count, stated
from gasref.formats.text import decode_label
from gasref.messages import Digits, Message
from gasref.spectroscopy.spectrum import Floats, Ordinate

# What the file is read for: as it is, as a numerator, as a denominator, or as its own denominator.
Role = Literal["spectrum", "sample", "background", "own background"]

_MARK = b"\n\n\xfe\xfe"
_MOST_BLOCKS = 1000
_PLAIN, _SERIES, _COMPACT = 0, 2, 4
_SAMPLE, _REFERENCE = 1, 2
_SINGLE_BEAM, _INTERFEROGRAM, _PHASE, _ABSORBANCE, _TRANSMITTANCE, _RAMAN = 1, 2, 3, 4, 5, 10
_NOT_SPECTRA = (_INTERFEROGRAM, _PHASE, 7, 8)
# Emission and the results of arithmetic may be anything.
_UNSTATED = (11, 18, 19)
_RESULTS: dict[int, tuple[Ordinate, str]] = {
    _ABSORBANCE: ("absorbance", "AB"),
    _TRANSMITTANCE: ("transmittance", "TR"),
}
_X_UNITS = {"WN": "cm-1", "MI": "um", "NM": "nm", "PNT": "points", "MIN": "minutes"}
_CLEARLY_NEARER = 3


@dataclass(frozen=True, eq=False)
class _Trace:
    name: str
    channel: int
    kind: int
    # A derivative, or one part of complex data.
    derived: bool
    in_series: bool
    status: dict[str, Any]
    values: Floats

    @property
    def x(self) -> Floats:
        return np.linspace(self.status["fxv"], self.status["lxv"], len(self.values))

    def is_beam(self, channel: int) -> bool:
        return self.kind == _SINGLE_BEAM and self.channel == channel and not self.derived


def is_opus(content: bytes) -> bool:
    return content.startswith(_MARK)


def parse_opus(
    content: bytes,
    source: str,
    part: Part = None,
    encoding: str | None = None,
    role: Role = "spectrum",
) -> StoredSpectrum:
    with library_errors("OPUS"):
        blocks = _blocks(content)
        every = list(_traces(blocks))
    traces = [trace for trace in every if trace.kind not in _NOT_SPECTRA]
    if not traces:
        if any(trace.kind == _INTERFEROGRAM for trace in every):
            raise axes.interferogram_error()
        raise InputError(Message("spectra.opus.no_spectrum"))
    names = _names(traces)
    if part is not None and "interferogram" in str(part).lower():
        raise InputError(Message("spectra.opus.interferogram"))
    trace = traces[choose(part, names, "spectra", main=_main(traces, role))]
    if trace.kind == _RAMAN:
        raise InputError(Message("spectra.opus.raman"))
    if role == "background" and trace.is_beam(_SAMPLE) and _beam(traces, _REFERENCE):
        warn(Message("spectra.opus.two_beams", source=source))
    if (unit := trace.status.get("dxu", "WN")) not in _X_UNITS:
        raise InputError(Message("spectra.opus.x_unit", unit=repr(unit)))
    _check_extremes(trace, source)
    settings = _settings(blocks, trace.channel)
    metadata = stated(
        format="OPUS",
        part=names[traces.index(trace)],
        title=decode_label(str(settings.get("snm", "")).encode("latin-1"), encoding),
        date=f"{trace.status.get('dat', '')} {trace.status.get('tim', '')}",
        instrument=settings.get("ins"),
        resolution=settings.get("res"),
        apodization=settings.get("apf"),
        laser_wavenumber=settings.get("lwn"),
        zero_filling=settings.get("zff"),
        scans=settings.get("nsr" if trace.channel == _REFERENCE else "nss"),
    )
    y = _ordinate(trace, traces, settings, source)
    return StoredSpectrum(trace.x, trace.values, _X_UNITS[unit], y, trace.name, metadata)


def _blocks(content: bytes) -> list[Any]:
    """Only the blocks that are needed, each checked first, since the library trusts its sizes."""
    from brukeropus.file.block import FileBlock
    from brukeropus.file.parse import parse_directory, parse_header

    _, at, capacity, _ = parse_header(content)
    if not 0 < capacity <= _MOST_BLOCKS or not 0 < at <= len(content) - 12 * capacity:
        raise InputError(Message("spectra.opus.directory"))
    entries = parse_directory(content[at : at + 12 * capacity])
    if any(size < 0 or start + size > len(content) for _, size, start in entries):
        raise InputError(Message("spectra.block_past_end"))
    if sum(size for _, size, _ in entries) > 2 * len(content):
        raise InputError(Message("spectra.opus.overlap"))
    blocks = []
    kinds = {kind for kind, _, _ in entries}
    for kind, size, start in entries:
        if _is_auxiliary(kind, kinds):
            continue
        block = FileBlock(content, kind, size, start)
        if kind[2]:
            _check_parameters(block.bytes)
        elif block.is_data_series():
            _, count, _, data_size, info_size = struct.unpack_from("<5i", block.bytes)
            checked_count(count * max(data_size, info_size) // 4)
        elif not block.is_data():
            continue
        block.parse()
        if block.parse_error:
            raise InputError(Message("spectra.opus.bad_block", name=repr(block.get_label())))
        blocks.append(block)
    return blocks


def _is_auxiliary(kind: tuple[int, ...], kinds: set[tuple[int, ...]]) -> bool:
    """Whether a block only describes a spectrum, though its type looks like that of one.

    The third number of a type is 0 for data and 1 for its parameters, and the last is a variant.
    """
    *head, role, quantity, derivative, variant = kind
    if variant in (_PLAIN, _SERIES) or role > 1 or not quantity:
        return False
    if (*head, 1 - role, quantity, derivative, variant) not in kinds:
        return True
    return variant != _COMPACT and (*head, role, quantity, derivative, _PLAIN) in kinds


def _check_parameters(block: bytes) -> None:
    """A negative length would keep the library's loop going for ever."""
    at = 0
    while at + 8 <= len(block) and not block.startswith(b"END", at):
        (words,) = struct.unpack_from("<h", block, at + 6)
        if words < 0:
            raise InputError(Message("spectra.opus.negative_length"))
        at += 8 + 2 * words


def _traces(blocks: list[Any]) -> Iterator[_Trace]:
    """The newest first, as the library orders them."""
    from brukeropus.file.block import pair_data_and_status_blocks

    for block in blocks:
        if block.is_data_status() and "npt" in block.data:
            checked_count(block.data["npt"])
    pairs = pair_data_and_status_blocks(blocks)
    paired = {block.type for block, _ in pairs}
    for block in blocks:
        # Passing over it would put another spectrum in its place.
        spectral = block.is_data() and block.type[3] in (_SINGLE_BEAM, *_RESULTS)
        if spectral and paired.isdisjoint([block.type, (*block.type[:5], _PLAIN)]):
            raise InputError(Message("spectra.opus.unpaired", name=repr(block.get_label())))
    for block, status_block in pairs:
        status, series = status_block.data, block.is_data_series()
        count, scale = status["npt"], float(status.get("csf", 1))
        status |= {"fxv": float(status["fxv"]), "lxv": float(status["lxv"])}
        if status.get("dpf", 1) != 1 or (series and scale != 1):
            raise InputError(Message("spectra.opus.unsupported"))
        rows = block.data["y"] if series else [block.data]
        form, channel, _, kind, derivative, _ = block.type
        for row in rows:
            stored = row[-count:] if block.is_compact_data() else row[:count]
            if len(stored) < count:
                raise InputError(Message("spectra.opus.short"))
            derived = bool(derivative) or form in (1, 2)
            values = stored.astype(float) * scale
            yield _Trace(block.get_label(), channel, kind % 32, derived, series, status, values)


def _names(traces: list[_Trace]) -> list[str]:
    seen: dict[str, int] = {}
    names = []
    for trace in traces:
        seen[trace.name] = count = seen.get(trace.name, 0) + 1
        names.append(f"{trace.name} {count}" if count > 1 or trace.in_series else trace.name)
    return names


def _beam(traces: list[_Trace], channel: int) -> list[_Trace]:
    return [trace for trace in traces if trace.is_beam(channel)]


def _main(traces: list[_Trace], role: Role) -> int | None:
    """The result, or else the sample's beam. OPUS keeps older versions, and shows the newest."""
    results = [trace for trace in traces if trace.kind != _SINGLE_BEAM]
    sample, reference = _beam(traces, _SAMPLE), _beam(traces, _REFERENCE)
    if role == "own background" and not (sample and reference):
        raise InputError(Message("spectra.opus.one_beam"))
    candidates = {
        "spectrum": results or sample or reference,
        "sample": sample or results or reference,
        "background": sample or reference or results,
        "own background": reference,
    }[role]
    if len({trace.name for trace in candidates}) != 1 or any(t.in_series for t in candidates):
        return None
    return traces.index(candidates[0])


def _settings(blocks: list[Any], channel: int) -> dict[str, Any]:
    sample = [block.data for block in blocks if block.is_sm_param()]
    reference = [block.data for block in blocks if block.is_rf_param()]
    in_order = sample + reference if channel == _REFERENCE else reference + sample
    return {key: value for each in in_order for key, value in each.items()}


def _check_extremes(trace: _Trace, source: str) -> None:
    said = [trace.status.get("mny"), trace.status.get("mxy")]
    if trace.in_series or not all(isinstance(each, float) for each in said):
        return
    found = [np.min(trace.values), np.max(trace.values)]
    if not np.allclose(found, np.array(said), rtol=1e-5, atol=0):
        actual, claimed = (
            Message("common.range", low=Digits(low, ".6g"), high=Digits(high, ".6g"))
            for low, high in (found, said)
        )
        warn(Message("spectra.opus.extremes", found=actual, stated=claimed).about(source))


def _ordinate(
    trace: _Trace, traces: list[_Trace], settings: dict[str, Any], source: str
) -> Ordinate | None:
    """Trust a block's name only if the file's own beams or its PLF parameter confirm it."""
    if trace.kind in _UNSTATED:
        return None
    if trace.derived or trace.kind not in (_SINGLE_BEAM, *_RESULTS):
        return "other"
    if trace.kind == _SINGLE_BEAM:
        return "single-beam"
    named, code = _RESULTS[trace.kind]
    shown = _shown_by_beams(trace, traces)
    if shown == named or (shown is None and settings.get("plf") == code):
        return named
    claim = {"source": source, "stated": labels.ordinate_name(named)}
    if shown:
        warn(Message("spectra.opus.contradicted", **claim, shown=labels.ordinate_name(shown)))
    else:
        warn(Message("spectra.opus.unconfirmed", **claim))
    return None


def _shown_by_beams(trace: _Trace, traces: list[_Trace]) -> Ordinate | None:
    beams = _beam(traces, _SAMPLE)[:1] + _beam(traces, _REFERENCE)[:1]
    if len(beams) < 2 or any(beam.in_series for beam in beams):
        return None
    sample, reference = (
        np.interp(trace.x, np.sort(beam.x), beam.values[np.argsort(beam.x)], np.nan, np.nan)
        for beam in beams
    )
    usable = (sample > 0) & (reference > 0) & np.isfinite(trace.values)
    if not usable.any():
        return None
    ratio, values = sample[usable] / reference[usable], trace.values[usable]
    as_ratio = np.median(np.abs(values - ratio))
    as_logarithm = np.median(np.abs(values + np.log10(ratio)))
    if _CLEARLY_NEARER * as_logarithm < as_ratio:
        return "absorbance"
    return "transmittance" if _CLEARLY_NEARER * as_ratio < as_logarithm else None
