"""The heading and the particulars with which each paper of a verification begins."""

from typing import Any

from gasref.reports.document import Text
from gasref.reports.frame import heading_of
from gasref.reports.gc.phrases import AMBIENT, Phrases


def heading(say: Phrases) -> dict[str, Any]:
    """Return the common heading, filled in from the job's own keys."""
    given, typed = heading_of(say.record), say.typed
    kind = say.words("field.instrument_value", type=typed("instrument.type"))
    return given | {
        "name": given.get("name") or typed("verifier.organisation"),
        "accreditation": typed("verifier.accreditation"),
        "number": typed("documents.protocol_number"),
        "date": typed("date"),
        # With no other customer, the owner's line stands for both.
        "customer": given.get("customer", ""),
        "instrument": "; ".join(filter(None, (kind, given.get("instrument")))),
        "operator": typed("verifier.name"),
    }


def particulars(say: Phrases) -> list[tuple[str, Text | None]]:
    """What every paper should have is left blank if it is not known. The rest is left out."""
    words, typed, given = say.words, say.typed, heading(say)
    conditions = (f"{say.name(key)} {say.condition(key)}" for key in AMBIENT if say.condition(key))
    organisation = typed("verifier.organisation")
    fields = {
        "modification": typed("instrument.modification") or "",
        "registry_number": typed("instrument.registry_number"),
        "serial": typed("instrument.serial"),
        "year": str(typed("instrument.year") or ""),
        "owner" if given["customer"] else "owner_and_customer": typed("instrument.owner"),
        "organisation": organisation if organisation != given["name"] else "",
        "kind": words(f"kind.{say.summary['kind']}"),
        "scope": say.scope() if say.outcome == "unfit" and say.used_standards() else "",
        "owner_request": typed("documents.owner_request") or "",
        "procedure": words("procedure"),
        "means": "\n".join(say.means()) or None,
        "conditions": "; ".join(conditions),
    }
    return [(words(f"field.{key}"), text) for key, text in fields.items() if text != ""]
