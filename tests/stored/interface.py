"""What programs can rely on. Run as a script in a release's checkout, it prints that release's list."""

import dataclasses
import inspect
import json

import typer

import reportgen
from reportgen.cli import app
from reportgen.document.composing.templating import paths_of
from reportgen.runtime.shipped import TEMPLATES


def parameters(function):
    return [
        [p.name, p.kind.name, repr(p.default).split(" at ")[0]] for p in inspect.signature(function).parameters.values()
    ]


def interface():
    public = {name: getattr(reportgen, name) for name in reportgen.__all__}
    classes = {name: item for name, item in public.items() if inspect.isclass(item)}
    calls = {name: parameters(item) for name, item in public.items() if callable(item)}
    members = {}
    for name, item in classes.items():
        fields = [field.name for field in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
        members[name] = sorted(member for member in {*vars(item), *fields} if not member.startswith("_"))
        methods = (member for member in members[name] if inspect.isroutine(getattr(item, member, None)))
        calls |= {f"{name}.{m}": parameters(getattr(item, m)) for m in methods if callable(getattr(item, m))}
    commands = typer.main.get_command(app).commands
    return {
        "names": {
            "reportgen": sorted(public),
            **members,
            "templates": sorted(
                path for page in TEMPLATES.rglob("*") for path in paths_of(page.relative_to(TEMPLATES).as_posix())
            ),
        },
        "calls": calls,
        "commands": {name: {p.opts[0]: repr(p.default) for p in each.params} for name, each in commands.items()},
    }


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
