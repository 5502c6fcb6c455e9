#!/usr/bin/env python3
"""Texts with CPython's verdicts, for the tests. Each is a line: a name, a text and an answer, all JSON, between tabs.

    judge.py trees                  each text of the JSON list on standard input; the answer is its tree, or null
    judge.py library FIRST STEP     the same for every STEP-th UTF-8 file of the standard library
    judge.py slips SEED COUNT       files of the library that lack one token; the answer says whether the text
                                    is still valid, and names the functions that the token did not declare
"""
import ast
import io
import json
import random
import re
import sys
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

import dump

LIBRARY = Path(ast.__file__).parent
SLIPS_PER_FILE = 10
LONGEST_FILE_FOR_SLIPS = 30_000

Case = tuple[str, str, object]


def library() -> list[Path]:
    return sorted(path for path in LIBRARY.rglob("*.py") if "site-packages" not in path.parts)


def texts(paths: list[Path]) -> Iterator[tuple[str, str]]:
    for path in paths:
        try:
            yield str(path.relative_to(LIBRARY)), path.read_bytes().decode()
        except UnicodeDecodeError:
            continue


def parsed(text: str) -> ast.Module | None:
    try:
        return ast.parse(text.removeprefix("\ufeff"))
    except (SyntaxError, ValueError):
        return None


def slips_of(name: str, text: str, chance: random.Random) -> Iterator[Case]:
    lines = io.StringIO(text, newline="").readlines()
    tokens = list(tokenize.generate_tokens(iter(lines).__next__))
    declared = [(at, tokens[at + 1].string) for at, token in enumerate(tokens) if token.string == "def"]
    visible = [at for at, token in enumerate(tokens) if token.string.strip() and token.type != tokenize.COMMENT]
    for slip in chance.sample(visible, min(SLIPS_PER_FILE, len(visible))):
        (line, column), token = tokens[slip].start, tokens[slip].string
        start = sum(map(len, lines[: line - 1])) + column
        before, after = text[:start], text[start + len(token) :]
        # Two words must not become one: `def f(x)` without its `(` still declares `f`.
        rest = before + " " * bool(re.fullmatch(r"\w\w", before[-1:] + after[:1])) + after
        functions = [function for at, function in declared if slip not in (at, at + 1)]
        answer = {"is_valid": parsed(rest) is not None, "functions": functions}
        yield f"{name}:{line}:{column + 1} without {token[:20]!r}", rest, answer


def slips(seed: int) -> Iterator[Case]:
    chance, paths = random.Random(seed), library()
    chance.shuffle(paths)
    for name, text in texts(paths):
        if len(text) <= LONGEST_FILE_FOR_SLIPS and parsed(text):
            yield from slips_of(name, text, chance)


def cases(arguments: list[str]) -> Iterator[Case]:
    match arguments:
        case ["trees"]:
            named = iter([(text, text) for text in json.load(sys.stdin)])
        case ["library", first, step]:
            named = texts(library()[int(first) :: int(step)])
        case ["slips", seed, count]:
            return (case for _, case in zip(range(int(count)), slips(int(seed))))
        case _:
            sys.exit(__doc__)
    return ((name, text, dump.tree(text.removeprefix("\ufeff"))) for name, text in named)


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    warnings.simplefilter("ignore")
    for case in cases(sys.argv[1:]):
        print(*map(json.dumps, case), sep="\t")
