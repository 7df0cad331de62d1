"""Prints a module of tests/released_api from a crate's rustdoc JSON. See README.md."""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from spelling import PUBLIC_MODULE, Speller, kind

# No program can rely on these.
UNUSABLE = {"Drop", "Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}
NO_GENERICS = {"params": [], "where_predicates": []}


def snake(name):
    return re.sub(r"\W+", "_", re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name)).strip("_").lower()


class Module(Speller):
    def item(self, number):
        return self.crate["index"][str(number)]

    def function(self, item, path, scope=NO_GENERICS):
        function = item["inner"]["function"]
        generics, where = self.generics(scope, function["generics"])
        names = ["it" if name == "self" else name for name, _ in function["sig"]["inputs"]]
        names = [name if name.isidentifier() else f"arg{at}" for at, name in enumerate(names)]
        types = [self.type(given) for _, given in function["sig"]["inputs"]]
        returns = self.returns(function["sig"]["output"])
        # Outside an impl block, the result no longer borrows from `self` unless it says so.
        elided = r"&(?!')|'_"
        if re.search(elided, returns) and len(re.findall("[&']", "".join(types))) > 1:
            types[0] = "&'it " + types[0][1:]
            returns = re.sub("&(?!')", "&'it ", returns).replace("'_", "'it")
            generics = f"<'it, {generics[1:] or '>'}"
        header = function["header"]
        prefix = "const " * header["is_const"] + "async " * header["is_async"]
        borrows = "::" in path and "'_" in self.own
        if not (prefix or generics or borrows or "impl " in "".join(types) + returns):
            return f"const _: fn({', '.join(types)}){returns} = {path};"
        own = [each for each in function["generics"]["params"] if "type" in each["kind"]]
        own = [each["name"] for each in own if not each["kind"]["type"]["is_synthetic"]]
        call = f"{path}{'::<' + ', '.join(own) + '>' if own else ''}({', '.join(names)})"
        inputs = ", ".join(f"{name}: {spelt}" for name, spelt in zip(names, types, strict=True))
        if header["is_async"]:
            # Whether a future is `Send` is part of the signature, if the inputs leave no doubt.
            doubt = re.search(r"impl (?!Message)(?![^:]*Send)", inputs)
            call = f"{call}.await" if doubt else f"super::send({call}).await"
        name = snake(path) if "::" in path else f"call_{path}"
        return f"\n{prefix}fn {name}{generics}({inputs}){returns}{where} {{ {call} }}\n"

    def constant(self, item, path):
        return f"const _: {self.type(kind(item['inner'])[1]['type'])} = {path};"

    def unnamed(self, tagged):
        """Whether a type is the crate's own, and yet not exported."""
        known = self.crate["paths"].get(str(tagged.get("resolved_path", {}).get("id")))
        return known and known["crate_id"] == 0 and tagged["resolved_path"]["id"] not in self.ids

    def fields(self, shape):
        """The name and type of each public field, and whether there are no others."""
        style, of = kind(shape)
        numbers = of if style == "tuple" else of["fields"] if of else []
        fields = [self.item(number) for number in numbers if number is not None]
        whole = None not in of if style == "tuple" else not (of and of["has_stripped_fields"])
        types = {each["name"]: each["inner"]["struct_field"] for each in fields}
        return [(n, "_" if self.unnamed(t) else self.type(t)) for n, t in types.items()], whole

    def shape(self, item, name):
        """Takes a value apart. Where users could list every field or variant, so does this."""
        style, inner = kind(item["inner"])
        closed = "non_exhaustive" not in item["attrs"]
        variants = [(name, inner.get("kind"))]
        if style == "enum":
            variants = [self.item(number) for number in inner["variants"]]
            variants = [(f"{name}::{v['name']}", v["inner"]["variant"]["kind"]) for v in variants]
        arms = []
        for path, shape in variants:
            fields, whole = self.fields(shape)
            names = [f"field{field}" if field.isdigit() else field for field, _ in fields]
            rest = [] if whole and (closed or style == "enum") else [".."]
            brackets = {"tuple": "({})", "plain": " {{ {} }}", "struct": " {{ {} }}"}
            pattern = "" if isinstance(shape, str) else brackets[kind(shape)[0]]
            if style == "struct" and kind(shape)[0] == "tuple" and not closed:
                # Outside its crate, such a struct has no tuple pattern.
                pattern = " {{ {} }}"
                rest = [f"{field}: field{field}" for field, _ in fields] + rest
            listed = rest if pattern == " {{ {} }}" and kind(shape)[0] == "tuple" else names + rest
            types = [spelt for _, spelt in fields]
            body = "".join(f"let _: {t} = {n};" for n, t in zip(names, types, strict=True))
            body = body.replace("_: _ ", "_ ")
            arms.append((path + pattern.format(", ".join(listed)), body))
        generics, where = self.generics(inner["generics"])
        head = f"\nfn {snake(name)}_shape{generics}(it: {self.own}){where}"
        if style == "enum":
            arms = "".join(f"{pattern} => {{ {body} }}" for pattern, body in arms)
            return f"{head} {{ match it {{ {arms} {'' if closed else '_ => {}'} }} }}\n"
        [(pattern, body)] = arms
        return f"{head} {{ let {pattern} = it; {body} }}\n" if body else ""

    def data_type(self, item, name):
        inner = kind(item["inner"])[1]
        parameters = ", ".join(each["name"] for each in inner["generics"]["params"])
        self.own = f"{name}<{parameters}>" if parameters else name
        yield self.shape(item, name)
        for block in (self.item(number)["inner"]["impl"] for number in inner["impls"]):
            if block["trait"] is None:
                self.own = self.type(block["for"])
                for member in map(self.item, block["items"]):
                    path = f"{name}::{member['name']}"
                    if "function" in member["inner"]:
                        yield self.function(member, path, block["generics"])
                    else:
                        yield self.constant(member, path)

    def trait_impls(self):
        groups = defaultdict(set)
        for item in self.crate["index"].values():
            block = item["inner"].get("impl")
            if not block or not block["trait"] or block["blanket_impl"] or block["is_negative"]:
                continue
            if self.unnamed(block["for"]) or block["trait"]["path"].split("::")[-1] in UNUSABLE:
                continue
            self.own = self.type(block["for"])
            trait, generics = dict(block["trait"]), block["generics"]
            given = (trait["args"] or {}).get("angle_bracketed", {"args": []})["args"]
            bound = [
                {"name": member["name"], "binding": {"equality": member["inner"]["assoc_type"]}}
                for member in map(self.item, block["items"])
                if "assoc_type" in member["inner"]
            ]
            trait["args"] = {"angle_bracketed": {"args": given, "constraints": bound}}
            spelt = re.sub("&(?!')", "&'_ ", self.path(trait)).replace("'_", "'any")
            # The impls of auto traits leave out the bounds of the type itself.
            declared = NO_GENERICS
            if block["is_synthetic"]:
                declared = kind(self.item(block["for"]["resolved_path"]["id"])["inner"])[1][
                    "generics"
                ]
            groups[self.own, *self.generics(declared, generics)].add(
                f"for<'any> {spelt}" if "'any" in spelt else spelt
            )
        seen = defaultdict(int)
        for (own, generics, where), traits in sorted(groups.items()):
            name = snake(own.partition("<")[0])
            seen[name] += 1
            name += "_impls" + (f"_{seen[name]}" if seen[name] > 1 else "")
            bounds = " + ".join(sorted(traits))
            yield f"\nfn {name}{generics}(it: {own}) -> impl {bounds}{where} {{ it }}\n"

    def source(self):
        root = self.item(self.crate["root"])
        items = map(self.item, root["inner"]["module"]["items"])
        self.exported = {item["name"] or item["inner"]["use"]["name"]: item for item in items}
        homes = dict.fromkeys(self.exported, root["name"])
        if module := self.exported.pop(PUBLIC_MODULE, None):
            for item in map(self.item, module["inner"]["module"]["items"]):
                assert item["name"] not in self.exported, item["name"]
                self.exported[item["name"]] = item
                homes[item["name"]] = f"{root['name']}::{PUBLIC_MODULE}"
        self.ids = {item["inner"].get("use", item)["id"] for item in self.exported.values()}
        lines = []
        for name, item in self.exported.items():
            use = item["inner"].get("use")
            if use and str(use["id"]) not in self.crate["index"]:
                print(f"by hand: the re-export {name}", file=sys.stderr)
                continue
            item = self.item(use["id"]) if use else item
            style = kind(item["inner"])[0]
            if style not in ["function", "constant", "struct", "enum"]:
                print(f"by hand: the {style} {name}", file=sys.stderr)
                continue
            self.imports.add(f"{homes[name]}::{name}")
            if style == "function":
                lines.append(self.function(item, name))
            elif style == "constant":
                lines.append(self.constant(item, name))
            else:
                lines += ["", *self.data_type(item, name), ""]
        lines += self.trait_impls()
        return f"//! Written by released/make_api.py.\n\n{self.uses()}\n" + "\n".join(lines)


if __name__ == "__main__":
    print(Module(json.loads(Path(sys.argv[1]).read_text())).source())
