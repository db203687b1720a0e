"""Words the help and the parser's errors from the catalogue, since typer has only English."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import partial
from typing import Annotated, Any

import typer

from gasref.cli import language
from gasref.errors import InputError, unknown_name
from gasref.messages import LANGUAGES, EnglishOnly, Listed, Message
from gasref.messages.texts import is_key

# By name, since some releases of typer take these classes from click, and some have their own.
_NO_COMMAND = ("NoArgsIsHelpError", "UsageError")


class UsageError(InputError):
    """A command line that cannot be parsed. `context` is that of the command in hand."""

    context: Any = None


def prepare(command: Any) -> None:
    """Give a command, and each command in it, the option --lang and a help page."""
    command.params.append(_language_option())
    command.get_help = _help_page
    if hasattr(command, "commands"):
        command.resolve_command = partial(_resolve, command.resolve_command)
        for inner in command.commands.values():
            prepare(inner)
    else:
        command.parse_args = partial(_parse, command.parse_args)


def complaint(error: Any) -> str | None:
    """Return what to print for an error of the parser, or None if it is some other error."""
    context = error.context if isinstance(error, UsageError) else getattr(error, "ctx", None)
    is_group = hasattr(getattr(context, "command", None), "commands")
    if is_group and not isinstance(error, UsageError) and type(error).__name__ in _NO_COMMAND:
        return _help_page(context)
    if not (isinstance(error, UsageError) or hasattr(error, "format_message")):
        return None
    problem = language.text("cli.error.line", problem=_problem(error))
    if context is None:
        return problem
    hint = language.text("cli.error.hint", command=context.command_path)
    return f"{language.text('cli.help.usage')} {' '.join(_usage(context))}\n{hint}\n\n{problem}"


def _problem(error: Any) -> Message:
    if isinstance(error, UsageError):
        return error.message
    match type(error).__name__:
        case "MissingParameter":
            kind = error.param.param_type_name
            return Message(f"cli.error.missing_{kind}", name=_name(error.param))
        case "NoSuchOption":
            nearest = Listed(sorted(error.possibilities), "or") if error.possibilities else None
            return Message("cli.error.no_option", name=error.option_name, nearest=nearest)
        case "BadOptionUsage":
            return Message("cli.error.option_value", name=error.option_name)
        case "BadParameter" if error.param:
            return Message("cli.error.value", name=_name(error.param), problem=_bad_value(error))
    return Message("invalid.other", detail=EnglishOnly(error.format_message()))


def _bad_value(error: Any) -> Message:
    from pydantic import ValidationError

    from gasref.invalid import first_problem

    if isinstance(error.__cause__, ValidationError):
        return first_problem(error.__cause__)
    return Message("invalid.other", detail=EnglishOnly(error.message))


def _resolve(original: Any, context: Any, arguments: list[str]) -> Any:
    name, known = arguments[0], context.command.commands
    if name not in known and not name.startswith("-"):
        nearest = get_close_matches(name, known)
        listed = Listed(nearest, "or") if nearest else None
        raise _refusal(context, Message("cli.error.no_command", name=repr(name), nearest=listed))
    return original(context, arguments)


def _parse(original: Any, context: Any, arguments: list[str]) -> Any:
    allowed, context.allow_extra_args = context.allow_extra_args, True
    if (extra := original(context, arguments)) and not allowed:
        raise _refusal(context, Message("cli.error.extra", words=Listed(map(repr, extra))))
    return extra


def _refusal(context: Any, message: Message) -> UsageError:
    error = UsageError(message)
    error.context = context
    return error


def _language_option() -> Any:
    def check(name: str | None) -> None:
        if name is not None and not language.code_of(name):
            raise unknown_name("common.unknown.language", name, LANGUAGES)

    declared = typer.Option(metavar="en|ru", help="cli.option.lang", callback=check)

    def holder(lang: Annotated[str | None, declared] = None) -> None:
        """Only the signature is used."""

    app = typer.Typer(add_completion=False)
    app.command()(holder)
    option = typer.main.get_command(app).params[0]
    option.expose_value = False
    return option


def _help_page(context: Any) -> str:
    command, page = context.command, context.make_formatter()
    path, *rest = _usage(context)
    page.write_usage(path, " ".join(rest), prefix=f"{language.text('cli.help.usage')} ")
    _paragraph(page, command.help)
    shown = [each for each in command.params if not getattr(each, "hidden", False)]
    arguments = [_row(each) for each in shown if each.param_type_name == "argument"]
    options = [_row(each) for each in shown if each.param_type_name == "option"]
    options.append(("-h, --help", language.text("cli.option.help")))
    inner = sorted(getattr(command, "commands", {}).items())
    commands = [(name, _worded(each.help).partition("\n\n")[0]) for name, each in inner]
    for title, rows in (("arguments", arguments), ("options", options), ("commands", commands)):
        if rows:
            with page.section(language.text(f"cli.help.{title}")):
                page.write_dl(rows)
    _paragraph(page, command.epilog)
    return str(page.getvalue().rstrip("\n"))


def _paragraph(page: Any, key: str | None) -> None:
    if key:
        page.write_paragraph()
        with page.indentation():
            page.write_text(_worded(key))


def _usage(context: Any) -> Iterator[str]:
    yield context.command_path
    yield _metavar("[OPTIONS]")
    for each in context.command.params:
        if each.param_type_name == "argument":
            name = _name(each).strip("[].") + "..." * (each.nargs != 1)
            yield name if each.required else f"[{name}]"
    if hasattr(context.command, "commands"):
        yield _metavar("COMMAND [ARGS]...")


def _row(parameter: Any) -> tuple[str, str]:
    notes = []
    name = _name(parameter)
    if parameter.param_type_name == "option":
        name = " / ".join((*parameter.opts, *parameter.secondary_opts))
        name += "" if parameter.is_flag else f" {_metavar(parameter.metavar or 'VALUE')}"
    if parameter.envvar:
        notes.append(Message("cli.help.variable", name=parameter.envvar))
    if parameter.default not in (None, "", ()) and not isinstance(parameter.default, bool):
        notes.append(Message("cli.help.default", value=str(parameter.default)))
    if parameter.required:
        notes.append(Message("cli.help.required"))
    remark = f"  [{language.wording()(Listed(notes, '; '))}]" if notes else ""
    return name, _worded(parameter.help) + remark


def _name(parameter: Any) -> str:
    if parameter.param_type_name == "option":
        return str(parameter.opts[0])
    return _metavar(parameter.metavar or parameter.name.upper())


def _metavar(text: str) -> str:
    def word(found: re.Match[str]) -> str:
        key = f"cli.metavar.{found[0]}"
        return language.text(key) if is_key(key) else found[0]

    return re.sub("[A-Z]+", word, text)


def _worded(key: str | None) -> str:
    return language.text(key) if key else ""
