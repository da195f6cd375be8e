"""Fails if the catalogue lacks a public Rust function that is constant time by its name.

The list of functions is rustdoc's, so it has those that macros and derives make.
"""

import argparse
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

import catalogue
from catalogue.entry import Entry
from runner import build
from runner.machines import X86_64
from runner.tools import ROOT

Item = dict[str, Any]

EXEMPT: dict[str, str] = {
    r".*_vartime": "it says so",
    r"(Error|FipsCriterion|PrimeOptions|RsaKeyOptions|Partition|Cubic|Quartic)::.*": "the type is public data",
    r"random_candidate_rounds": "a bit length is public",
    r"backend": "it takes nothing",
    r".*::(fmt|from_str)|JacobiSymbol::from": "documented as variable time",
    r"(Symbol|PowerSymbol|RingInteger|SquareFactors|RabinWilliamsRoot|Primality|RsaParts)::(clone|default)": "a plain copy",
    r"RingInteger::(new|from|from_i32|a|b)": "it moves or lends its argument",
    r"\w+Job::(new|default)|\w+::empty": "it takes nothing",
    r"Primality::(eq|is_probable_prime)": "a verdict is public",
}
"""Patterns of names that need no entry, and why."""


def documentation() -> Item:
    """The JSON form is unstable, but the few fields that are read have long been the same."""
    arguments: list[str] = [
        "--lib",
        "--all-features",
        "--",
        "-Zunstable-options",
        "--output-format=json",
    ]
    unstable: dict[str, str] = {"RUSTC_BOOTSTRAP": "residuosity"}
    build.cargo(X86_64, "rustdoc", *arguments, manifest=ROOT / "Cargo.toml", environment=unstable)
    path = build.cargo_folder(X86_64) / X86_64.target / "doc/residuosity.json"
    parsed: Item = json.loads(path.read_text())
    return parsed


def exported(index: dict[str, Item], key: int) -> Iterator[Item]:
    """The items that a module shows. It leaves out those that only a hidden module re-exports."""
    if (item := index.get(str(key))) is None:
        return
    yield item
    inner: Item = item["inner"]
    for member in (
        [inner["use"]["id"]] if "use" in inner else inner.get("module", {}).get("items", ())
    ):
        yield from exported(index, member)


def public_functions(crate: Item) -> Iterator[str]:
    """`name` or `Type::name`, for all but what belongs to `classic`."""
    index, paths = crate["index"], crate["paths"]

    def is_classic(key: int) -> bool:
        return "classic" in paths.get(str(key), {}).get("path", ())

    for item in exported(index, crate["root"]):
        if "function" in item["inner"] and item["crate_id"] == 0 and not is_classic(item["id"]):
            yield item["name"]
    for item in index.values():
        block: Item | None = item["inner"].get("impl")
        if not block or block["blanket_impl"] or item["crate_id"] != 0:
            continue
        kind: Item = block["for"].get("borrowed_ref", {"type": block["for"]})["type"]
        if "resolved_path" in kind and is_classic(kind["resolved_path"]["id"]):
            continue
        owner: str = kind.get("primitive") or kind["resolved_path"]["path"].split("::")[-1]
        members = (index[str(key)] for key in block["items"])
        yield from (f"{owner}::{each['name']}" for each in members if "function" in each["inner"])


def called(entries: Iterable[Entry]) -> set[str]:
    found: set[str] = set()
    for entry in entries:
        text: str = f"{entry.body} {entry.show}"
        text = re.sub(r"drop_in_place::<(\w+)", r"\1::drop::<", text)
        while (shorter := re.sub(r"(::)?<[^<>()]*>", "", text)) != text:
            text = shorter
        found.update(re.findall(r"(?<![.\w])(\w+(?:::\w+)?)\(", text))
    return found


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="changes nothing")
    parser.parse_args(arguments)
    functions: set[str] = set(public_functions(documentation()))
    owed: set[str] = {f for f in functions if not any(re.fullmatch(rule, f) for rule in EXEMPT)}
    entries: list[Entry] = [each for each in catalogue.entries() if each.is_constant_time]
    failures: list[str] = [f"{name} has no entry" for name in sorted(owed - called(entries))]
    idle = (rule for rule in EXEMPT if not any(re.fullmatch(rule, name) for name in functions))
    failures += [f"the exemption {rule} matches nothing" for rule in idle]
    for name, lost in (("mul_mod", "mul_mod"), ("pair_drop", "PrimePair::drop")):
        if lost not in owed - called(each for each in entries if each.name != name):
            failures.append(f"control not caught: {lost} is not missed without its entry")
    summary: str = f"complete: {len(owed)} constant-time functions, {len(entries)} entries"
    print(summary, *failures, sep="\n  ")
    return int(bool(failures))
