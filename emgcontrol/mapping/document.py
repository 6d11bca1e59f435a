"""TOML as people type it, read into values that know their line."""

import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, NoReturn

from emgcontrol.core.errors import UserError, suggest
from emgcontrol.core.gestures import gesture_key
from emgcontrol.mapping import limits

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\[^\n]|[^"\\\n])*"|'[^'\n]*'|\#[^\n]*'''
    r"|(?P<curly>[“”„\u2018’][^“”\u2018’\"\n]*[“”\u2018’\"])|[\w.,+-]+(?=[^\S\n]*=)|(?P<word>[\w.+-]+)|.",
    re.DOTALL,
)
_UNITS_S = {"": 1.0, "s": 1.0, "sec": 1.0, "second": 1.0, "seconds": 1.0, "ms": 0.001, "min": 60.0}
_KeyPath = tuple[str, ...]


def tidy(text: str) -> str:
    """Undo what word processors and habit do to TOML: curly quotes, odd spaces, `True`, `.5`."""

    def plain(token: re.Match[str]) -> str:
        if token["curly"]:
            return f'"{token[0][1:-1]}"'
        if token["word"] and token[0].lower() in ("true", "false"):
            return token[0].lower()
        if token["word"]:
            return re.sub(r"^([+-]?)\.(?=\d+$)", r"\g<1>0.", token[0])
        return {"\xa0": " ", "\ufeff": "", "\u200b": "", "\x1a": "", "−": "-"}.get(
            token[0], token[0]
        )

    return _TOKEN.sub(plain, text.replace("\r\n", "\n"))


def printable(text: str) -> str:
    """Text from a map, made safe to show in a terminal or on one line of a screen."""
    return "".join(each if each.isprintable() else " " for each in text)


@dataclass(frozen=True)
class Node:
    """A value in a map. Each reader returns it as one type, or raises with the file and line."""

    value: Any
    path: _KeyPath
    text: str  # of the whole file
    source: str  # the file's name, for messages

    @property
    def key(self) -> str:
        return self.path[-1]

    def fail(self, problem: str, word: str = "") -> NoReturn:
        line = _line_of(self.text, self.path, word)
        raise UserError(printable(f"{self.source}, line {line}: {problem}"))

    def entries(self) -> list["Node"]:
        if not isinstance(self.value, dict):
            self.fail(f"'{self.key}' must be a table: put [{self.key}] on a line of its own.")
        return [self._child(value, key) for key, value in self.value.items()]

    def fields(self, allowed: Collection[str], noun: str) -> dict[str, "Node"]:
        """The entries of a table by their canonical names, which must be among `allowed`."""
        found: dict[str, Node] = {}
        for entry in self.entries():
            name = gesture_key(entry.key)
            if name not in allowed:
                entry.fail(f"'{entry.key}' is not {noun}. {suggest(name, allowed)}", entry.key)
            if name in found:
                entry.fail(f"'{entry.key}' is given twice. Remove one.", entry.key)
            found[name] = entry
        return found

    def items(self) -> list["Node"]:
        """The items of a list. One value alone is a list of one."""
        values = self.value if isinstance(self.value, list) else [self.value]
        return [self._child(value) for value in values]

    def string(self) -> str:
        if isinstance(self.value, bool) or not isinstance(self.value, str | int):
            self.fail(f"'{self.key}' takes text in quotes.", self.key)
        return str(self.value)

    def choice(self, choices: Collection[str], noun: str) -> str:
        word = self.string()
        if gesture_key(word) not in choices:
            self.fail(f"'{word}' is not {noun}. {suggest(word, choices)}", word)
        return gesture_key(word)

    def flag(self) -> bool:
        if isinstance(self.value, bool):
            return self.value
        return self.choice(("true", "false", "yes", "no"), "true or false") in ("true", "yes")

    def number(self, low: float, high: float, unit: str = "") -> float:
        number = read_number(str(self.value), timed=unit == " seconds")
        if number is None or not low <= number <= high:
            self.fail(
                f"'{self.key}' takes a number from {low:g} to {high:g}{unit}, not {self.value}.",
                self.key,
            )
        return number

    def seconds(self, low: float, high: float) -> float:
        return self.number(low, high, " seconds")

    def _child(self, value: Any, *key: str) -> "Node":
        return Node(value, (*self.path, *key), self.text, self.source)


def read_number(text: str, *, timed: bool) -> float | None:
    """`0.5` or `0,5`; where it is a time in seconds, also `0.5 s` and `500 ms`."""
    found = re.fullmatch(r"([+-]?(?:\d*[.,])?\d+(?:e[+-]?\d+)?)\s*([a-z]*)", text.strip().lower())
    if not found or found[2] not in (_UNITS_S if timed else ("",)):
        return None
    if re.fullmatch(r"[+-]?[1-9]\d*,\d{3}", found[1]):
        return None  # 1,500 is one and a half to some and fifteen hundred to others
    return float(found[1].replace(",", ".")) * _UNITS_S[found[2]]


def read_document(text: str, source: str) -> Node:
    text = tidy(text)
    for line, _, depth in _tokens(text):
        if depth > limits.NESTING:
            raise UserError(f"{source}, line {line}: too many brackets are open. Close them.")
    try:
        return Node(tomllib.loads(text), (), text, source)
    except ValueError as error:
        raise UserError(printable(f"{source}, {_explain(text, error)}")) from error


def _explain(text: str, error: ValueError) -> str:
    """A syntax error, with its line and the likeliest fix."""
    reason, _, place = str(error).partition(" (at ")
    lines = text.rstrip().split("\n")
    found = re.match(r"line (\d+)", place)
    line = min(int(found[1]), len(lines)) if found else len(lines)
    if "Unclosed array" in reason or not found:  # noticed late: go back to where it began
        line = max(first for first, _ in _statements(text) if first <= line)
    written = lines[line - 1].strip()
    if re.search("overwrite|twice|Duplicate", reason):
        fix = "This is given twice. Remove one."
    elif re.search(r"hex|escape|Unescaped", reason, re.IGNORECASE):
        fix = "Write a backslash twice, or use 'single quotes'."
    elif "Unclosed" in reason:
        fix = f"{reason}: check commas and brackets. Decimals take a point, as in 0.5."
    else:
        fix = f'{reason}. Words go in quotes, as in "wave in" = {{ tap = "ctrl+z" }}.'
    return f"line {line}: cannot read `{written[:80]}`. {fix}"


def _tokens(text: str) -> Iterator[tuple[int, str, int]]:
    """Each token, with its line and the number of brackets open after it."""
    line, depth = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        yield line, token, depth
        line += token.count("\n")


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each header or `key = value`, however many lines it takes, with its first line."""
    first, tokens = 1, []
    for line, token, depth in _tokens(text):
        tokens.append(token)
        if token == "\n" and depth <= 0:
            yield first, "".join(tokens)
            first, tokens = line + 1, []
    yield first, "".join(tokens)


def _line_of(text: str, path: _KeyPath, word: str) -> int:
    """The line of `word` in the statement that sets `path`. TOML parsers keep no positions."""
    table: _KeyPath = ()
    best_line, best_depth = 1, 0
    for first, statement in _statements(text):
        content = tomllib.loads(statement)
        if statement.lstrip().startswith("["):
            table, content = _header_path(content), {}
        if table[: len(path)] != path[: len(table)]:
            continue
        depth = min(len(table), len(path))
        while depth < len(path) and isinstance(content, dict) and path[depth] in content:
            content, depth = content[path[depth]], depth + 1
        if depth > best_depth:
            tokens = [each for each in _tokens(statement) if not each[1].startswith("#")]
            whole_word = re.compile(rf"(?<!\w){re.escape(word)}(?!\w)")
            line = next((at for at, token, _ in tokens if word and whole_word.search(token)), 1)
            best_line, best_depth = first + line - 1, depth
    return best_line


def _header_path(content: Any) -> _KeyPath:
    if not content or not isinstance(content, dict):
        return ()
    [(key, inner)] = content.items()
    return (key, *_header_path(inner))
