"""With `--cfg residuosity_no_mul64`, no 64-bit multiply on AArch64 sees a secret.

Every such instruction of the linked catalogue is made to trap, and its operands are recorded. Calls
that differ only in their secrets must give each the same operands, and so the same count of those
that fit 32 bits. The control is the default build, in which that count must vary.
"""

import struct
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import catalogue
from catalogue.entry import Call
from runner import options, protocol, qemu, tables
from runner.elf import Elf
from runner.image import Image
from runner.machines import AARCH64
from runner.source import PREFIX

from . import _shares as shares
from ._platform import FOLDER, NO_MUL64

FORM, TRAP = 0xFFE0_0000, 1 << 29
MULTIPLIES: dict[int, str] = {0x9B00_0000: "madd, msub", 0x9B40_0000: "smulh", 0x9BC0_0000: "umulh"}
"""By the bits of `FORM`. The rest of the family takes operands of 32 bits."""

COSTS: tuple[tuple[str, int], ...] = (
    ("jacobi", 256),
    ("invert_mod", 256),
    ("quartic_symbol", 256),
    ("pow_mod", 256),
    ("pow_mod", 1024),
)
"""What the table of costs shows. The default build is the control on those of 256 bits."""
MUST_VARY: tuple[str, ...] = ("jacobi.256", "invert_mod.256")


class Site(NamedTuple):
    """What one instruction did in one call."""

    runs: int
    fitting: int
    """The runs in which both operands fitted 32 bits."""
    operands: int
    """A hash of them all."""


Sites = dict[int, Site]
"""By address."""


def trapping(program: Elf) -> Elf:
    """A copy in which `probe` traps, and each 64-bit multiply of a Rust function."""
    changes: dict[int, bytes] = {program.address("probe"): bytes(4)}
    for symbol in program.symbol_table:
        if symbol.is_function and symbol.name.startswith(("_ZN", "_R", "__multi3", PREFIX)):
            code: bytes = program.read(symbol.value, symbol.size)
            for index, (word,) in enumerate(struct.iter_unpack("<I", code)):
                if word & FORM in MULTIPLIES:
                    changes[symbol.value + 4 * index] = struct.pack("<I", word | TRAP)
    return program.patched(changes)


def asked(calls: Sequence[Call]) -> list[int]:
    """Where the calls stand among those that are made."""
    return [index for index, (_, is_asked) in enumerate(protocol.schedule(calls)) if is_asked]


def record(image: Image, program: Elf, calls: Sequence[Call]) -> dict[Call, Sites]:
    replies, log = protocol.run(image.core, trapping(program).path, calls)
    if wrong := protocol.wrong_answers(replies):
        raise SystemExit("\n".join([f"multiplies: {image}: FAILED", *wrong]))
    parts: list[str] = log.split("end\n")
    rows = ([map(int, line.split()) for line in parts[i].splitlines()] for i in asked(calls))
    found = ({address: Site(*rest) for address, *rest in lines} for lines in rows)
    return dict(zip(calls, found, strict=True))


def groups(recorded: dict[Call, Sites]) -> list[tuple[str, list[Sites]]]:
    """Each operation, with the records of calls that differ only in their secrets."""
    found: dict[Hashable, tuple[str, list[Sites]]] = {}
    for call, sites in recorded.items():
        if call.group is not None:
            found.setdefault(call.group, (call.operation, []))[1].append(sites)
    return [each for each in found.values() if len(each[1]) > 1]


def leaks(program: Elf, recorded: dict[Call, Sites]) -> Iterator[str]:
    for operation, (first, *others) in groups(recorded):
        for other in others:
            for address in sorted(first.keys() | other.keys()):
                if first.get(address) != other.get(address):
                    yield f"a secret of {operation} is multiplied at {program.place(address)}"


def control(program: Elf, recorded: dict[Call, Sites]) -> Iterator[str]:
    caught: str = "\n".join(leaks(program, recorded))
    for wanted in MUST_VARY:
        spans = (
            sorted(sum(site.fitting for site in sites.values()) for sites in group)
            for operation, group in groups(recorded)
            if operation == wanted
        )
        counts: list[int] = max(spans, key=lambda each: each[-1] - each[0], default=[0])
        print(f"multiplies: by default, {counts[0]} to {counts[-1]} of {wanted} fit 32 bits")
        if counts[0] == counts[-1] or wanted not in caught:
            yield f"control not caught: {wanted}"


def instructions(image: Image, program: Elf, calls: Sequence[Call]) -> list[int]:
    probe = qemu.Probe(image.core, program, count_only=True)
    protocol.run(image.core, program.path, calls, options=probe.options)
    records: list[qemu.Record] = probe.records()
    return [records[index].instructions for index in asked(calls)]


def linked(image: Image, calls: Sequence[Call]) -> Elf:
    image.build(calls)
    return image.link("multiplies", str(FOLDER / "multiplies.c"))


def main(arguments: list[str]) -> int:
    parser = options.parser(__doc__)
    parser.add_argument("--levels", nargs="+", choices=("3", "2", "1", "s", "z"))
    parser.add_argument("--dense", action="store_true", help="also 1024 bits, and variable time")
    parser.add_argument("--write-docs", action="store_true", help="rewrite the table of costs")
    chosen = parser.parse_args(arguments)
    priced: list[list[Call]] = [catalogue.ENTRIES[name].calls(bits) for name, bits in COSTS]
    shown: list[Call] = [calls[-1] for calls in priced]
    narrow: list[Call] = [call for calls in priced for call in calls if call.bits == 256]

    # Under its own name, so that it does not overwrite the image of another check.
    default = Image(replace(AARCH64, name="aarch64-mul64"), "3", zeroize=True, lto=False)
    program: Elf = linked(default, [*narrow, *shown])
    failures: list[str] = list(control(program, record(default, program, narrow)))
    before: list[int] = instructions(default, program, shown)

    # Calls in variable time are compared with none, but their answers are checked.
    part: str = chosen.only
    if not (chosen.all or chosen.dense or part):
        print("multiplies: SKIPPED the roots and the characters, which --all runs")
        part = f"{shares.KEYS}|{shares.SYMBOLS}"
    named = shares.entries(part, chosen.skip)
    entries = [each for each in named if each.is_constant_time or chosen.dense]
    widths: list[int] = [192, 1024] if chosen.dense else [192]
    if not chosen.dense:
        print("multiplies: SKIPPED 1024 bits and the calls in variable time, which --dense runs")
    for level in chosen.levels or (("3", "s", "z") if chosen.all or chosen.dense else ("3",)):
        image = Image(NO_MUL64, level, zeroize=True, lto=False)
        calls: list[Call] = shares.calls(image, entries, widths, chosen.patience * 135e6) + narrow
        calls = catalogue.by_context(dict.fromkeys(calls))
        program = linked(image, [*calls, *shown])
        recorded: dict[Call, Sites] = record(image, program, calls)
        found: list[str] = list(dict.fromkeys(leaks(program, recorded)))
        compared: set[str] = {operation.split(".")[0] for operation, _ in groups(recorded)}
        if missing := {each.name for each in entries} - {call.entry.name for call in calls}:
            found.append(f"too slow to be called: {', '.join(sorted(missing))}")
        if not compared:
            found.append("no two secrets were compared")
        verdict: str = f"{len(found)} FAILED" if found else "no 64-bit multiply sees a secret"
        print(f"multiplies: {image}: {len(compared)} entries, {len(calls)} calls, {verdict}")
        failures += found
        if level == "3":
            rows = (
                [f"`{call.entry.name}`", str(call.bits), f"{old:,}", f"{new:,}", f"{new / old:.1f}"]
                for call, old, new in zip(
                    shown, before, instructions(image, program, shown), strict=True
                )
            )
            header = ["Operation", "Bits", "Instructions by default", "With `no_mul64`", "Ratio"]
            print(text := tables.table(header, rows), end="")
            if chosen.write_docs:
                tables.write("multiplies", "cost", text)
    print(*(f"  {each}\n" for each in failures), sep="", end="")
    return int(bool(failures))
