"""Spells the types of rustdoc's JSON as Rust source."""

from collections import defaultdict

PRELUDE = {"AsRef", "Box", "Clone", "Copy", "Default", "Eq", "Fn", "FnMut", "FnOnce", "From"}
PRELUDE |= {"Future", "Into", "IntoIterator", "Iterator", "Option", "Ord", "PartialEq"}
PRELUDE |= {"PartialOrd", "Send", "Sized", "String", "Sync", "TryFrom", "Unpin", "Vec"}
# Rustdoc gives the place of definition, which may be private.
CRATES = {"core": "std", "alloc": "std", "serde_core": "serde", "clap_builder": "clap"}
PUBLIC = {
    "http::HeaderMap": "tonic::codegen::http::HeaderMap",
    "jiff::civil::date::Date": "jiff::civil::Date",
    "jiff::tz::timezone::TimeZone": "jiff::tz::TimeZone",
    "serde::DeserializeOwned": "serde::de::DeserializeOwned",
    "tonic::Channel": "tonic::transport::Channel",
    "tonic::Routes": "tonic::service::Routes",
}
# The one module that the libraries export. All else is exported at a crate's root.
PUBLIC_MODULE = "case"
# Where the short name would be ambiguous.
QUALIFIED = {"Result", "Error", "Timestamp", "Duration", "Reply"}


def kind(tagged):
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


class Speller:
    """Gathers the imports that its spellings need. `own` is what `Self` stands for."""

    def __init__(self, crate):
        self.crate, self.imports, self.own = crate, set(), None

    def uses(self):
        crates = defaultdict(list)
        for path in sorted(self.imports):
            crate, _, rest = path.partition("::")
            crates[crate].append(rest)
        return "".join(f"use {crate}::{{{', '.join(paths)}}};\n" for crate, paths in crates.items())

    def name(self, item):
        first, *middle, last = self.crate["paths"][str(item)]["path"]
        first = CRATES.get(first, first)
        if first == "tailpact_proto":
            self.imports.add(f"tailpact_proto::{middle[0]}::v1 as {middle[0]}")
            return "::".join([middle[0], *middle[2:], last])
        in_module = first == "std" or middle == [PUBLIC_MODULE]
        path = f"{first}::{middle[0]}::{last}" if in_module else f"{first}::{last}"
        path = PUBLIC.get("::".join([first, *middle, last])) or PUBLIC.get(path, path)
        if path == "std::result::Result" or (first == "std" and last in PRELUDE):
            return last
        if last in QUALIFIED:
            return path
        self.imports.add(path)
        return last

    def path(self, path):
        name = self.name(path["id"])
        style, given = kind(path["args"] or "none")
        if style == "parenthesized":
            return f"{name}({self.list(given['inputs'])}){self.returns(given['output'])}"
        parts = [self.argument(argument) for argument in given["args"]] if given else []
        for bound in given["constraints"] if given else []:
            parts.append(f"{bound['name']} = {self.type(bound['binding']['equality']['type'])}")
        return f"{name}<{', '.join(parts)}>" if parts else name

    def argument(self, argument):
        return argument.get("lifetime") or self.type(argument["type"])

    def list(self, types):
        return ", ".join(map(self.type, types))

    def returns(self, output):
        return f" -> {self.type(output)}" if output else ""

    def type(self, tagged):
        match kind(tagged):
            case "generic", "Self":
                return self.own
            case (("generic" | "primitive"), name):
                return name
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", to:
                lifetime = f"{to['lifetime']} " if to["lifetime"] else ""
                return f"&{lifetime}{'mut ' * to['is_mutable']}{self.type(to['type'])}"
            case "slice", of:
                return f"[{self.type(of)}]"
            case "array", of:
                return f"[{self.type(of['type'])}; {of['len']}]"
            case "tuple", parts:
                return f"({self.list(parts)})"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", of:
                return "dyn " + " + ".join(self.path(each["trait"]) for each in of["traits"])
            case "function_pointer", of:
                inputs = self.list(given for _, given in of["sig"]["inputs"])
                return f"fn({inputs}){self.returns(of['sig']['output'])}"
            case "qualified_path", of:
                return f"{self.type(of['self_type'])}::{of['name']}"
        raise NotImplementedError(tagged)

    def bounds(self, bounds):
        spelt = (each.get("outlives") or self.path(each["trait_bound"]["trait"]) for each in bounds)
        return " + ".join(spelt)

    def generics(self, *scopes):
        """The parameters of nested scopes, with the bounds that name them, and the other bounds."""
        bounds, clauses = defaultdict(list), []
        for parameter in (each for scope in scopes for each in scope["params"]):
            of_type = parameter["kind"].get("type", {})
            if not of_type.get("is_synthetic"):
                bounds[parameter["name"]] += of_type.get("bounds", [])
        for clause in (each for scope in scopes for each in scope["where_predicates"]):
            clause = clause["bound_predicate"]
            if (name := self.type(clause["type"])) in bounds:
                bounds[name] += clause["bounds"]
            else:
                clauses.append(f"{name}: {self.bounds(clause['bounds'])}")
        spelt = [
            f"{name}: {self.bounds(on)}" if on else name for name, on in sorted(bounds.items())
        ]
        where = f" where {', '.join(clauses)}" if clauses else ""
        return f"<{', '.join(spelt)}>" if spelt else "", where
