"""The laboratory's file that `gasref init laboratory` writes, and the heading of the other jobs."""

from gasref.messages import Message

COMMANDS = ()

_FILE = "laboratory.toml"


def files(language: str = "en") -> dict[str, bytes]:
    def comment(key: str) -> str:
        return _comment(key, language)

    text = f"""\
{comment("about")}
format = 1
name = "{Message("heading.starter.name").text(language)}"
address = ""
accreditation = ""  {comment("accreditation")}
logo = ""           {comment("logo")}
place = ""          {comment("place")}
head = ""           {comment("head")}
"""
    return {_FILE: text.encode()}


def laboratory_key(language: str) -> str:
    """Return the lines with which a job names the laboratory's file."""
    return f'{_comment("file", language)}\n# laboratory = "{_FILE}"'


def heading_table(language: str, *without: str) -> str:
    """Return a job's `[heading]`, `without` the keys for which the job has its own."""
    keys = ("number", "date", "place", "customer", "instrument", "operator", "checker")
    lines = [f'{key} = ""'.ljust(17) + _comment(f"key.{key}", language) for key in keys]
    kept = [line for key, line in zip(keys, lines, strict=True) if key not in without]
    return "\n".join([_comment("heading", language), "[heading]", *kept, ""])


def _comment(key: str, language: str) -> str:
    return "# " + Message(f"heading.starter.{key}").text(language).replace("\n", "\n# ")
