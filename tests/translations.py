"""Finds translatable strings. `python -m tests.translations PATH...` prints entries for new ones."""

import ast
import json
import sys
from pathlib import Path

from standrig.base.language import catalogue

ROOT = Path(__file__).parents[1]
SOURCES = [ROOT / name for name in ("standrig", "drivers", "procedures", "sim")]


def templates(paths=SOURCES):
    found = {}
    for path in paths:
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "Text", "N_"):
                    first = node.args[0] if node.args else None
                    if isinstance(first, ast.Constant):
                        found.setdefault(first.value, file)
    return found


if __name__ == "__main__":
    for template in templates([Path(name) for name in sys.argv[1:]] or SOURCES):
        if template not in catalogue("ru"):
            print(f'msgid {json.dumps(template, ensure_ascii=False)}\nmsgstr ""\n')
