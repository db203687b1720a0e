"""Asks HITRANonline for lines, as HAPI does."""

import time
from collections.abc import Sequence
from http.client import HTTPException, IncompleteRead, InvalidURL
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode, urlsplit
from urllib.request import Request, urlopen

import numpy as np

from gasref.errors import GasrefError, InputError
from gasref.formats.files import LARGEST_FILE
from gasref.formats.line_lists import hitran
from gasref.formats.line_lists.gaps import check_values
from gasref.formats.line_lists.records import Records, as_ascii
from gasref.messages import Digits, EnglishOnly, Message
from gasref.spectroscopy.molecules import molecule_name, molecules
from gasref.version import __version__

FIRST_PAUSE = 1.0
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_WORTH_RETRYING = (408, 429, 500, 502, 503, 504)
_EXPLAINED = (401, 403, 404, 429)


class _TransientError(GasrefError):
    """A transient failure, after which the request is tried again."""


def download(
    molecule: int,
    low: float,
    high: float,
    *,
    server: str,
    api_key: str | None,
    timeout: float,
    retries: int,
    extra: Sequence[str] = (),
) -> bytes:
    """The records of every isotopologue from `low` to `high` in cm⁻¹, checked.

    `extra` names parameters that are to follow each record. No message holds the address that was
    asked, since the key is in it.
    """
    host = _host(server, api_key)
    query = {
        "iso_ids_list": ",".join(str(each.global_id) for each in molecules()[molecule].values()),
        "numin": f"{low:.12g}",
        "numax": f"{high:.12g}",
        **({"api_key": api_key} if api_key else {}),
    }
    if extra:
        query |= {"head": "False", "fixwidth": "0", "sep": "[comma]"}
        query["request_params"] = ",".join(["par_line", *extra])
    url = f"{server.rstrip('/')}/lbl/api?{urlencode(query, safe=',[]')}"
    for attempt in range(retries + 1):
        if attempt:
            time.sleep(FIRST_PAUSE * 2 ** (attempt - 1))
        try:
            body = _get(url, host, timeout)
            _check(body, host, molecule, low, high, extra)
        except _TransientError as error:
            problem = error
        else:
            return body
    attempts = retries + 1 if retries else None
    raise InputError(
        Message("line_lists.fetch.failed", host=host, attempts=attempts, problem=problem)
    )


def _host(server: str, api_key: str | None) -> str:
    wrong = InputError(Message("line_lists.fetch.bad_server"))
    try:
        parts = urlsplit(server)
        host, _ = parts.hostname, parts.port
    except ValueError:
        raise wrong from None
    extras = parts.query or parts.fragment or parts.username
    if parts.scheme not in ("http", "https") or not host or extras:
        raise wrong
    if api_key and parts.scheme == "http" and host not in _LOOPBACK:
        raise InputError(Message("line_lists.fetch.plain_http"))
    return parts.netloc


def _get(url: str, host: str, timeout: float) -> bytes:
    request = Request(url, headers={"User-Agent": f"gasref/{__version__}"})
    body = bytearray()
    try:
        with urlopen(request, timeout=timeout) as response:
            while block := response.read(2**20):
                body += block
                if len(body) > LARGEST_FILE:
                    raise InputError(
                        Message("line_lists.fetch.too_much", host=host, size=LARGEST_FILE >> 20)
                    )
            # Reading in blocks passes over a body that is shorter than announced.
            # Other clients report that the server counts one byte too many for each line.
            whole = body.endswith(b"\n") and response.length == body.count(b"\n")
            if response.length and not whole:
                raise IncompleteRead(b"")
    except HTTPError as error:
        error.close()
        meaning = Message(f"line_lists.status.{error.code}") if error.code in _EXPLAINED else None
        if error.code in _WORTH_RETRYING:
            raise _TransientError(
                Message("line_lists.fetch.status", status=error.code, meaning=meaning)
            ) from None
        raise InputError(
            Message("line_lists.fetch.refused", host=host, status=error.code, meaning=meaning)
        ) from None
    except IncompleteRead:
        raise _TransientError(Message("line_lists.fetch.cut_short")) from None
    except (InvalidURL, UnicodeError):
        raise InputError(Message("line_lists.fetch.bad_characters", host=host)) from None
    except (OSError, HTTPException) as error:
        cause = error.reason if isinstance(error, URLError) else error
        if isinstance(cause, TimeoutError):
            raise _TransientError(
                Message("line_lists.fetch.timed_out", seconds=Digits(timeout))
            ) from None
        detail = EnglishOnly(text) if (text := getattr(cause, "strerror", None)) else None
        raise _TransientError(Message("line_lists.fetch.no_connection", detail=detail)) from None
    return bytes(body)


def _check(
    body: bytes, host: str, molecule: int, low: float, high: float, extra: Sequence[str]
) -> None:
    gas, text = molecule_name(molecule), as_ascii(body)
    if not text.strip():
        raise InputError(
            Message(
                "line_lists.fetch.no_lines", host=host, gas=gas, low=Digits(low), high=Digits(high)
            )
        )
    if text.lstrip().startswith(b"<"):
        raise InputError(Message("line_lists.fetch.web_page", host=host))
    records = Records.of(text, Message("line_lists.fetch.answer", host=host))
    if not hitran.recognises(records.texts[0]):
        raise InputError(Message("line_lists.fetch.not_hitran", host=host))
    if (extra or len(records.texts[-1]) < hitran.WIDTH) and not records.ends_with_line_break:
        raise _TransientError(Message("line_lists.fetch.cut_short"))
    lines = hitran.read_with(records, [x.lower() for x in extra]) if extra else hitran.read(records)
    check_values(lines, records)
    records.refuse(
        lines.molecule != molecule, "line_lists.fetch.other_gas", lines.molecule, gas=gas
    )
    outside = np.abs(lines.centre - np.clip(lines.centre, low, high)) > 1e-5
    records.refuse(outside, "line_lists.fetch.outside", lines.centre)
