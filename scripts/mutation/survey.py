"""Runs the cases once, unchanged, and notes which places each reaches and what it costs."""

import ast
import builtins
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from types import CodeType
from typing import Any

from .changes import Change, compiled, parse
from .children import processor_time
from .loading import import_afresh, module

# The key of a change, or a function as its file and first line.
Place = str | tuple[str, int]
_PROBE = "__reached__"
_NOT_IMPORTED = re.compile(r"__main__|/cli/|/app/")


@dataclass
class Survey:
    """What the unchanged code does.

    Attributes:
        reached: The cases that reach each place.
        seconds: The processor time of each case.
        at_start: The places that `warm_up` reaches. A change there needs a new import.
        in_loading: The places that are reached while the cases are read.
        in_shared_steps: The places behind `shared`.
        generated: The made-up files of the cases, which no change can alter.
        shared: What the steps that cases share have read and written.
    """

    reached: dict[Place, list[str]] = field(default_factory=lambda: defaultdict(list))
    seconds: dict[str, float] = field(default_factory=dict)
    at_start: set[Place] = field(default_factory=set)
    in_loading: set[Place] = field(default_factory=set)
    in_shared_steps: set[Place] = field(default_factory=set)
    generated: dict[Any, bytes] = field(default_factory=dict)
    shared: dict[str, Any] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)

    def cases_for(self, change: Change, cases: dict[str, Any]) -> list[str]:
        """The cases that could notice a change, with the most chance for their time first."""
        tiers = [set(self.reached.get(change.key, ()))]
        if change.key in self.at_start or change.key in self.in_loading:
            # What an import computes is used where its name is, or in its file, or anywhere.
            names = change.owner.split(".")
            for name in (names[-1], names[0], ""):
                tiers.append(
                    {c for f in _users(name, change.path) for c in self.reached.get(f, ())}
                )
            tiers.append(set(cases))
        ordered = (each for tier in tiers for each in self._best_first(tier, cases))
        return list(dict.fromkeys(ordered))

    def _best_first(self, identifiers: set[str], cases: dict[str, Any]) -> list[str]:
        def price(each: str) -> float:
            case = cases[each]
            asserted = len(case.expected) + len(getattr(case, "shown", ()))
            return float((self.seconds[each] + 0.01) / (0.5 + asserted) ** 0.5)

        # Cases of one family tend to miss the same change, so each makes the next dearer.
        taken, prices = Counter[str](), {}
        for each in sorted(identifiers & set(cases), key=lambda each: (price(each), each)):
            family = re.sub(r"(/[^-]*).*", r"\1", each)
            taken[family] += 1
            prices[each] = price(each) * taken[family]
        return sorted(prices, key=prices.__getitem__)


def significant_modules() -> dict[str, Path]:
    files = module("records.identification").significant_files()
    return {name: path for name, path in sorted(files.items()) if path.suffix == ".py"}


def warm_up() -> None:
    """Import every module that a case may need, and read the wording and the tables."""
    for name in module("records.identification").package_files():
        if name.endswith(".py") and not _NOT_IMPORTED.search(name):
            with suppress(ModuleNotFoundError):  # an extra that is not installed
                import_module(name[:-3].removesuffix("/__init__").replace("/", "."))
    texts, standards = module("messages.texts"), module("standards")
    for topic in texts.topics():
        texts.entries(topic)
    for identifier in standards.table_ids():
        standards.table(identifier)


def keep_generated(files: dict[Any, bytes]) -> None:
    """Make the cases take their made-up files from `files`, and add those that it lacks."""
    runner = module("attestation.job_runner")
    generate = runner._generated

    def generated(*arguments: Any) -> bytes:
        if arguments not in files:
            files[arguments] = generate(*arguments)
        return files[arguments]

    runner._generated = generated


def take_survey(changes: Sequence[Change], identifiers: set[str], ask_oracle: bool) -> Survey:
    """Run these cases with a probe at each change and in each function. Call it in a child."""
    survey, hits, paths = Survey(), set[Place](), set(significant_modules().values())

    def taken() -> set[Place]:
        found = set(hits)
        hits.clear()
        return found

    setattr(builtins, _PROBE, hits.add)
    import_afresh(lambda path: _probed(path, changes) if path in paths else None)
    warm_up()
    survey.at_start = taken()
    cases = [each for each in module("attestation").load_cases() if each.id in identifiers]
    survey.in_loading = taken()
    keep_generated(survey.generated)
    _note_shared_steps(survey, hits, taken)
    cold, group = [each for each in _caches() if not each.cache_info().currsize], None
    for case in cases:
        # What a cache holds is reached only once. A trial starts with these caches empty.
        if group != (group := case.id.partition("/")[0]) and hasattr(case, "command"):
            for each in cold:
                each.cache_clear()
        start = processor_time()
        if not module("attestation.runner").run_case(case, ask_oracle=ask_oracle).passed:
            survey.failures.append(case.id)
        survey.seconds[case.id] = processor_time() - start
        for place in taken():
            survey.reached[place].append(case.id)
    survey.reached = dict(survey.reached)
    survey.shared = dict(module("attestation.job_runner")._shared)
    return survey


def _note_shared_steps(survey: Survey, hits: set[Place], taken: Callable[[], set[Place]]) -> None:
    """Count what a shared step reaches for each case that takes its files."""
    runner, within = module("attestation.job_runner"), defaultdict[str, set[Place]](set)
    files_of = runner._files_of

    def noting(step: Any) -> Any:
        if not step.shared:
            return files_of(step)
        earlier, files, own = taken(), files_of(step), within[step.model_dump_json()]
        own |= taken()
        survey.in_shared_steps |= own
        hits.update(earlier, own)
        return files

    runner._files_of = noting


def _caches() -> Iterator[Any]:
    for name, each in list(sys.modules.items()):
        if name.startswith("gasref.") and not name.startswith("gasref.attestation"):
            yield from (f for f in vars(each).values() if type(f) is type(_functions))


def _probed(path: Path, changes: Sequence[Change]) -> CodeType:
    tree = parse(path)
    nodes, keys = list(ast.walk(tree)), defaultdict[ast.AST, list[Place]](list)
    for change in changes:
        if change.path == path:
            keys[nodes[change.position]].append(change.key)
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            keys[node].append((str(path), node.lineno))
    return compiled(tree, path, {node: partial(_with_probes, own) for node, own in keys.items()})


def _with_probes(places: list[Place], node: Any) -> Any:
    """A probe returns None, so `probe or x` is x."""
    calls: list[ast.expr] = [
        ast.Call(ast.Name(_PROBE, ast.Load()), [ast.Constant(place)], [])  # type: ignore[arg-type]
        for place in places
    ]
    if isinstance(node, ast.FunctionDef):
        node.body.insert(ast.get_docstring(node) is not None, ast.Expr(calls[0]))
    elif isinstance(node, ast.AugAssign):
        node.value = ast.BoolOp(ast.Or(), [*calls, node.value])
    else:
        return ast.BoolOp(ast.Or(), [*calls, node])
    return node


@cache
def _functions(path: Path) -> dict[Place, set[str]]:
    """The words of each function of a file."""
    lines = path.read_text("utf-8").splitlines()
    return {
        (str(path), node.lineno): set(
            re.findall(r"\w+", "\n".join(lines[node.lineno - 1 : node.end_lineno]))
        )
        for node in ast.walk(parse(path))
        if isinstance(node, ast.FunctionDef)
    }


_paths = cache(lambda: list(significant_modules().values()))


def _users(name: str, home: Path) -> Iterator[Place]:
    """The functions that mention a name. With no name, all those of its file."""
    names = set(re.findall(r"\w+", name))
    for path in [home] if name.startswith("_") or not name else _paths():
        yield from (place for place, words in _functions(path).items() if not name or names & words)
