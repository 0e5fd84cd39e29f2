"""What other programs rely on: commands, options, routes, report columns, and the API's fields.

It is a flat mapping from the name of each thing to its properties. `within` names what the thing is part of.
"""

import argparse
import inspect
import re
from importlib import metadata
from pathlib import Path

from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

from tests.released.users import command

BORROWED_COMMANDS = {"createsuperuser", "changepassword", "axes_reset", "axes_reset_username"}
SMALL_LOG = Path(__file__).with_name("inputs") / "bern-withdrawn.csv"


def interface():
    """It needs an initialised database."""
    return dict([*_commands(), *_routes(get_resolver().url_patterns), *_report_columns(), *_api()])


def broken_promises(old, new):
    for name, before in old.items():
        if name in new:
            yield from (f"{name} {change}" for change in _changes(before, new[name]))
        elif before.get("within", "") in ("", *new):
            yield f"{name} is gone"
    for name, now in new.items():
        if name not in old and now.get("required") and now.get("within") in old:
            yield f"{name} is new and required"


def _changes(old, new):
    for name in ("type", "default"):
        if old.get(name) is not None and old[name] != new.get(name):
            yield f"had the {name} {old[name]!r}, and has {new.get(name)!r}"
    if new.get("required") and not old.get("required"):
        yield "has become required"
    if new.get("choices") and not old.get("choices"):
        yield "is now limited to choices"
    elif new.get("choices") and (lost := [each for each in old["choices"] if each not in new["choices"]]):
        yield f"has lost {lost}"
    for promise in ("takes null", "is always given", "is never null"):
        if old.get(promise) and not new.get(promise):
            yield f"no longer holds that it {promise}"


def _parser(name):
    return load_command_class(get_commands()[name], name).create_parser("skyledger", name)


def _commands():
    owners = metadata.packages_distributions()
    for name, app in sorted(get_commands().items()):
        is_own = owners.get(app.split(".")[0], ["skyledger"])[0] == "skyledger"
        if is_own or name in BORROWED_COMMANDS:
            yield f"command {name}", {}
            yield from _options(f"command {name}", _parser(name)._actions)


def _options(within, actions):
    positionals = [action for action in actions if not action.option_strings]
    for action in actions:
        if action.help == argparse.SUPPRESS:
            continue
        value = action.type.__name__ if action.type in (int, float) else "text"
        has_plain_default = isinstance(action.default, str | int | float) and action.default
        facts = {
            "within": within,
            "type": "switch" if action.nargs == 0 else value,
            "required": action.required,
            "choices": list(action.choices or []),
            "default": action.default if has_plain_default else None,
        }
        for flag in action.option_strings or [f"argument {positionals.index(action) + 1}"]:
            yield f"{within} {flag}", facts


def _routes(patterns, prefix="/"):
    """The names of a route's parameters are left out, since no address shows them."""
    for each in patterns:
        pattern = str(each.pattern).removeprefix("^").removesuffix("$")
        pattern = re.sub(r"<(\w+):\w+>", r"<\1>", re.sub(r"\?P<\w+>", "", pattern))
        pattern = re.sub(r"\((\w+\|)+\w+\)", "<app>", pattern)  # the admin lists its apps in one route
        if isinstance(each, URLResolver):
            yield from _routes(each.url_patterns, prefix + pattern)
        else:
            yield from ((f"route {method} {prefix}{pattern}", {}) for method in _methods(each.callback))


def _methods(view):
    if actions := getattr(view, "actions", None):
        methods = list(actions)
    elif view_class := getattr(view, "view_class", None):
        methods = [method for method in view_class.http_method_names if hasattr(view_class, method)]
    else:
        methods = _required_methods(view)
    return sorted({method.upper() for method in methods} - {"HEAD", "OPTIONS"})


def _required_methods(view):
    """Those that Django's `require_http_methods` lets through."""
    while inspect.isfunction(view):
        if methods := inspect.getclosurevars(view).nonlocals.get("request_method_list"):
            return methods
        view = getattr(view, "__wrapped__", None)
    return ["GET", "POST"]


def report_names():
    return list(_parser("estimate")._option_string_actions["--report"].choices)


def _report_columns():
    for name in report_names():
        table = command("estimate", SMALL_LOG, "--airport", "LSZB", "--report", name, "--format", "csv")
        yield f"report {name}", {}
        for column in table.splitlines()[0].split(","):
            yield f"report {name} column {column}", {"within": f"report {name}"}


def _api():
    description = SchemaGenerator().get_schema(public=True)
    components = description["components"]["schemas"]
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            name = f"API {method.upper()} {path}"
            yield name, {}
            for parameter in operation.get("parameters", []):
                here, required = f"{name} parameter {parameter['name']}", parameter.get("required", False)
                yield from _fields(here, name, parameter["schema"], components, True, required)
            body = operation.get("requestBody", {})
            for media_type, content in body.get("content", {}).items():
                here, required = f"{name} takes {media_type}", body.get("required", False)
                yield from _fields(here, name, content["schema"], components, True, required)
            for status, response in operation["responses"].items():
                for media_type, content in response.get("content", {}).items():
                    here = f"{name} gives {status} {media_type}"
                    yield from _fields(here, name, content["schema"], components, False, False)


def _resolved(schema, components):
    if "$ref" in schema:
        return _resolved(components[schema["$ref"].rpartition("/")[2]], components)
    for part in schema.get("allOf", []):
        schema = _resolved(part, components) | schema
    return schema


def _fields(name, within, schema, components, is_input, required):
    schema = _resolved(schema, components)
    alternatives = [_resolved(each, components) for each in schema.get("oneOf", [schema])]
    types = {f"{each.get('type', 'any')} {each.get('format', '')}".strip() for each in alternatives}
    nullable = schema.get("nullable", False)
    facts = {"within": within, "type": " or ".join(sorted(types)), "choices": schema.get("enum")}
    if is_input:
        yield name, facts | {"required": required, "takes null": nullable, "default": schema.get("default")}
    else:
        yield name, facts | {"is always given": required, "is never null": not nullable}
    for field, part in schema.get("properties", {}).items():
        is_required = field in schema.get("required", [])
        yield from _fields(f"{name} .{field}", name, part, components, is_input, is_required)
    if "items" in schema:
        yield from _fields(f"{name} []", name, schema["items"], components, is_input, False)
