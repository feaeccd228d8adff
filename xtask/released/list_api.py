"""Writes Rust that uses each public item of the libraries, from rustdoc's JSON (format 57).

Run it once, at a release, in a checkout of that release:

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Z unstable-options --output-format json' \\
        cargo doc --no-deps -p sman-flow -p sman-gf -p sman-core
    python3 xtask/released/list_api.py target/doc xtask/released/api
    rustfmt --edition 2024 xtask/released/api/main.rs

It stops at any kind of item or type that it does not know, so nothing is left out in silence.
"""

import json
import re
import sys
import textwrap
from pathlib import Path
from typing import Any

Json = Any

CRATES = ["flow", "gf", "sman_core"]
# Users cannot name these traits.
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
PRELUDE = {
    *"Box Clone Copy Default Eq Fn FnMut FnOnce From FromIterator Into IntoIterator".split(),
    *"Iterator Option Ord PartialEq PartialOrd Send Sized String Sync Unpin Vec".split(),
}


def public_path(defined_at: list[str]) -> str:
    """Rustdoc says where another crate's item is defined, which is often a private module."""
    crate, *modules, name = defined_at
    if crate in ("std", "core", "alloc"):
        if name in PRELUDE or modules == ["result"]:
            return name
        return f"std::{modules[0]}::{name}"
    return f"{crate.replace('serde_core', 'serde')}::{name}"


def kind_of(tagged: Json) -> tuple[str, Json]:
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    def __init__(self, name: str, doc: Json) -> None:
        self.name = name
        self.doc = doc
        self.paths: dict[int, str] = {}
        self.imports: list[str] = []
        self.self_type = ""
        self.find_paths(self.item(doc["root"]), "")

    def item(self, number: int) -> Json:
        return self.doc["index"][str(number)]

    def find_paths(self, module: Json, prefix: str) -> None:
        for number in module["inner"]["module"]["items"]:
            name = self.item(number)["name"]
            if use := self.item(number)["inner"].get("use"):
                assert not use["is_glob"], use
                name, number = use["name"], use["id"]
            if not prefix:
                self.imports.append(name)
            if str(number) not in self.doc["index"]:
                assert not prefix, f"{prefix}{name} comes from another crate"
            elif "module" in self.item(number)["inner"]:
                self.find_paths(self.item(number), f"{prefix}{name}::")
            else:
                assert number not in self.paths, f"{name} has two paths"
                self.paths[number] = prefix + name

    def path(self, path: Json) -> str:
        number = path["id"]
        name = self.paths.get(number) or public_path(self.doc["paths"][str(number)]["path"])
        if not path["args"]:
            return name
        kind, args = kind_of(path["args"])
        if kind == "parenthesized":
            output = f" -> {self.type(args['output'])}" if args["output"] else ""
            return f"{name}({', '.join(map(self.type, args['inputs']))}){output}"
        parts = [arg.get("lifetime") or self.type(arg["type"]) for arg in args["args"]]
        for constraint in args["constraints"]:
            value = self.type(constraint["binding"]["equality"]["type"])
            parts.append(f"{constraint['name']} = {value}")
        return name + angled(parts)

    def bounds(self, bounds: Json) -> str:
        parts = []
        for kind, bound in map(kind_of, bounds):
            if kind != "use":
                parts.append(bound if kind == "outlives" else self.path(bound["trait"]))
        return " + ".join(parts)

    def type(self, tagged: Json) -> str:
        kind, inner = kind_of(tagged)
        match kind:
            case "primitive" | "generic":
                return self.self_type if inner == "Self" else inner
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "tuple":
                return f"({''.join(self.type(part) + ',' for part in inner)})"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
        raise NotImplementedError(kind)

    def parameters(self, *generics: Json) -> list[str]:
        parts = []
        for each in generics:
            assert not each["where_predicates"], each
            for parameter in each["params"]:
                kind, inner = kind_of(parameter["kind"])
                if kind == "lifetime":
                    parts.insert(0, parameter["name"])
                elif not inner["is_synthetic"]:
                    bounds = self.bounds(inner["bounds"])
                    parts.append(parameter["name"] + (f": {bounds}" if bounds else ""))
        return parts

    def function(self, path: str, function: Json, *outer_generics: Json) -> str:
        """A function of the same signature that calls it."""
        parameters = self.parameters(*outer_generics, function["generics"])
        inputs = function["sig"]["inputs"]
        types = [self.type(type_) for _, type_ in inputs]
        output = function["sig"]["output"]
        result = f" -> {self.type(output)}" if output else ""
        borrows_self = bool(inputs) and inputs[0][0] == "self" and types[0].startswith("&")
        if borrows_self and re.search(r"&(?!')|'_", result):
            # A method's result borrows from `self`, which a free function must spell out.
            parameters.insert(0, "'this")
            types[0] = types[0].replace("&", "&'this ", 1)
            result = re.sub(r"&(?!')", "&'this ", result).replace("'_", "'this")
        names = "abcdefghij"[: len(types)]
        arguments = ", ".join(f"{name}: {type_}" for name, type_ in zip(names, types))
        const = "const " * function["header"]["is_const"]
        head = f"{const}fn {path.replace('::', '_')}{angled(parameters)}({arguments}){result}"
        return f"{head} {{ {path}({', '.join(names)}) }}"

    def arm(self, path: str, item: Json, shape: Json) -> str:
        """An arm of a `match` that names each field and its type."""
        kind, inner = kind_of(shape)
        numbers = inner if kind == "tuple" else inner["fields"] if inner else []
        is_open = "non_exhaustive" in item["attrs"] or None in numbers
        is_open = is_open or isinstance(inner, dict) and inner["has_stripped_fields"]
        patterns, checks = [], []
        for field in (self.item(number) for number in numbers if number is not None):
            name = f"field_{field['name']}" if kind == "tuple" else field["name"]
            patterns.append(name if kind != "tuple" else f"{field['name']}: {name}")
            checks.append(f"is::<{self.type(field['inner']['struct_field'])}>({name});")
        return f"{path} {{ {', '.join(patterns + ['..'] * is_open)} }} => {{ {' '.join(checks)} }}"

    def shape(self, path: str, item: Json) -> str:
        """A `match` that breaks if a field or a variant goes, or is added where none may be."""
        kind, inner = kind_of(item["inner"])
        if kind == "struct":
            arms = [self.arm(path, item, inner["kind"])]
        else:
            arms = []
            for variant in map(self.item, inner["variants"]):
                shape = variant["inner"]["variant"]["kind"]
                arms.append(self.arm(f"{path}::{variant['name']}", variant, shape))
            arms += ["_ => {}"] * ("non_exhaustive" in item["attrs"])
        parameters = self.parameters(inner["generics"])
        type_ = path + angled([parameter.split(":")[0] for parameter in parameters])
        head = f"fn {path.replace('::', '_')}_fields{angled(parameters)}(value: &{type_})"
        return f"{head} {{ match value {{ {' '.join(arms)} }} }}"

    def implementations(self, path: str, numbers: list[int]) -> list[str]:
        lines = []
        traits: dict[str, list[str]] = {}
        for block in (self.item(number)["inner"]["impl"] for number in numbers):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            self.self_type = self.type(block["for"])
            members = list(map(self.item, block["items"]))
            if not block["trait"]:
                for member in members:
                    lines += self.use_of(f"{path}::{member['name']}", member, block["generics"])
            elif (trait := self.path(block["trait"])).split("::")[-1] not in UNSTABLE:
                # A plain type stands in for each parameter.
                type_ = re.sub(r"\b[A-Z]\b", "u8", self.self_type)
                bound = self.with_associated_types(trait, members)
                traits.setdefault(type_, []).append(re.sub(r"\b[A-Z]\b", "u8", bound))
        for type_, bounds in traits.items():
            text = f"implements! {{ {type_}: {' + '.join(bounds)} }}"
            text = re.sub(r"'\w+", "'static", text).replace("<&", "<&'static ")
            lines += textwrap.wrap(text, width=100, subsequent_indent="    ")
        return lines

    def with_associated_types(self, trait: str, members: list[Json]) -> str:
        name, _, arguments = trait.partition("<")
        parts = [arguments[:-1]] if arguments else []
        for member in members:
            if associated := member["inner"].get("assoc_type"):
                parts.append(f"{member['name']} = {self.type(associated['type'])}")
        return name + angled(parts)

    def use_of(self, path: str, item: Json, *outer_generics: Json) -> list[str]:
        kind, inner = kind_of(item["inner"])
        match kind:
            case "function":
                return [self.function(path, inner, *outer_generics)]
            case "constant" | "assoc_const":
                return [f"const _: {self.type(inner['type'])} = {path};"]
            case "type_alias":
                return [f"const _: fn({path}) -> {self.type(inner['type'])} = |same| same;"]
            case "struct" | "enum":
                return [self.shape(path, item), *self.implementations(path, inner["impls"])]
        raise NotImplementedError(kind)

    def program(self) -> str:
        lines = [f"use {self.name}::{{{', '.join(self.imports)}}};", "", "use crate::is;"]
        for number, path in sorted(self.paths.items(), key=lambda entry: entry[1]):
            lines += ["", *self.use_of(path, self.item(number))]
        return "\n".join(lines) + "\n"


def main(docs: Path, out: Path) -> None:
    for name in CRATES:
        crate = Crate(name, json.loads((docs / f"{name}.json").read_text()))
        # A call of a function by the wrapper's own name would call the wrapper.
        program = re.sub(r"\bfn (?=\w)", "fn use_", crate.program())
        header = f"//! Each public item of `{name}` as released. Generated; never edit it.\n\n"
        (out / f"of_{name}.rs").write_text(header + program)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
