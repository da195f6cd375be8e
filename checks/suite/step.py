"""Single-steps the vector kernels on this x86-64 CPU, for instructions that Valgrind cannot run.

Calls that differ only in their secrets must run, read and write the same addresses in the same
order. A stop takes tens of microseconds, so a call instruction that keeps running is followed only
now and then, unless `--every 1` is given. By default it steps the back end that this CPU picks.
"""

import re
import struct
from bisect import bisect
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import count, islice, zip_longest
from math import gcd, prod
from pathlib import Path
from random import Random

import catalogue
from catalogue import rsa
from catalogue.encoding import error, generator
from catalogue.entry import NOTHING, Call, Case, Entry
from runner import build, listing, options, protocol
from runner.elf import Elf
from runner.image import Image
from runner.machines import BY_NAME, X86_64, X86_64_AVX2, host_has
from runner.tools import CHECKS

from . import _shares as shares
from . import _short_rounds as short_rounds
from ._shares import LEAKS

BITS = 1024
"""The least width at which every vector kernel runs."""
ENTRIES = r"\.(pow_mod|jacobi_batch|miller_rabin|solovay_strassen|rsa_root|rsa_generate)$"
KERNELS = ("::Multiplier", "::ShortMultiplier", "::is_power_one", "trial::x86_64::", "::with_avx2")
IFMA_KERNELS = (*KERNELS[:-1], "digit_multiplier::Moduli", "::with_ifma")
"""Functions that must be seen to run."""

LEGACY = ("a[xlh]", "c[xlh]", "d[xlh]", "b[xlh]", "spl?", "bpl?", "sil?", "dil?")
REGISTERS = (*(f"[er]?{name}" for name in LEGACY), *(f"r{n}[dwb]?" for n in range(8, 16)))
STRAIGHT = r"(v[pmabeixz]\w+|mov\w*|cmov\w+|set\w+|mulx|ad[co]x|lea|nop|test|cmp|not|neg|inc|dec"
STRAIGHT += r"|add|adc|sub|sbb|andn?|or|xor|s[ah][lr]d?|i?mul)\b"
"""Instructions that do not branch, and write no general register but those named, rax and rdx."""
UNKNOWN, PLAIN, CALL, RUN = range(4)
INSTRUCTION, STEP = struct.Struct("<HBBI"), struct.Struct("<QQ")


@cache
def registers(text: str) -> int:
    return sum(1 << i for i, name in enumerate(REGISTERS) if re.search(rf"\b{name}\b", text))


@cache
def describe(text: str) -> tuple[int, int, int, int | None]:
    """Of an instruction in Intel's syntax: the registers of its addresses, their mask, its kind,
    and the registers that it may write, if it can be part of a run."""
    memory: str = " ".join(re.findall(r"\[.*?]", text)) * (not re.search(r"\b(lea|nop)\b", text))
    mask = re.search(r"\{k(\d)}", text) if memory else None
    if re.search(r"[xyz]mm", memory) or re.search(r"maskmov|\bbt[csr]? .*],[er]", text):
        return 0, 0, UNKNOWN, None  # A vector or an offset chooses the memory.
    if text.startswith("rep") and memory:
        return registers(memory + " rcx"), 0, RUN, None
    if mask or not re.match(STRAIGHT, text) or re.match(r"movs\b|vpcmp.str", text):
        kind: int = CALL if re.search(r"\bcall\b", text) else PLAIN
        return registers(memory), int(mask[1]) if mask else 0, kind, None
    named: str = re.sub(r"\[.*?]", "", text) + " rax rdx" * bool(re.match(r"i?mul\b", text))
    return registers(memory), 0, PLAIN, registers(named)


def table(functions: Sequence[listing.Function]) -> bytes:
    """_step.c's instructions. Straight code needs no stop while it keeps its address registers."""
    code: str = "".join(function.body for function in functions)
    # A displacement is a constant, and without it most lines repeat.
    texts: str = re.sub(r"0x[0-9a-f]+|(?<=[ ])[0-9a-f]{6,}(?= <)", "0", code)
    found: list[tuple[str, str]] = re.findall(r"(?m)^ +([0-9a-f]+):\t[^\t\n]*\t([^#<\n]*)", texts)
    lines: list[tuple[int, str]] = sorted((int(address, 16), text) for address, text in found)
    entries = bytearray(INSTRUCTION.size * (lines[-1][0] + 1))
    following, end, needed, length = 0, 0, 0, 0
    for address, text in reversed(lines):
        used, mask, kind, written = describe(text)
        if written is None or written & needed or not length:
            end, needed, length = following, 0, 0
        needed, length, following = needed | used, length + 1, address
        kind = RUN if length > 2 else kind
        INSTRUCTION.pack_into(entries, INSTRUCTION.size * address, needed, mask, kind, end)
        if written is None:
            length = 0
    return bytes(entries)


class Stepper:
    def __init__(self, program: Elf, every: int) -> None:
        self.functions = listing.functions(X86_64, program, "-Mintel")
        self.functions.sort(key=lambda each: each.address)
        self.program: Path = program.path
        tracer, entries = self.program.with_name("step"), self.program.with_name("table")
        build.cc(X86_64, tracer, "-Wall", "-Wextra", "-Werror", CHECKS / "suite/_step.c")
        entries.write_bytes(table(self.functions))
        self.file: Path = self.program.with_name("trace")
        probe: int = program.address("probe")
        self.command = [str(each) for each in (tracer, entries, self.file, probe, every)]
        self.seen: set[int] = set()
        self.steps: int = 0

    def function(self, address: int) -> str:
        return self.functions[bisect(self.functions, address, key=lambda f: f.address) - 1].name

    def faults(self, calls: Sequence[Call]) -> Iterator[str]:
        # Each is made once unwatched, so that the library has looked at the CPU.
        both: list[Call] = [*calls, *calls]
        early: int = len(protocol.schedule(calls))
        watched = [asked and i >= early for i, (_, asked) in enumerate(protocol.schedule(both))]
        wanted_calls: str = "".join(str(int(each)) for each in watched)
        replies, _ = protocol.run(X86_64, self.program, both, options=[*self.command, wanted_calls])
        yield from protocol.wrong_answers(replies)
        steps: Iterator[tuple[int, int]] = STEP.iter_unpack(self.file.read_bytes())
        first: dict[Hashable, list[tuple[int, int]]] = {}
        for call in calls:
            trace: list[tuple[int, int]] = list(iter(steps.__next__, (0, 0)))
            self.steps += len(trace)
            self.seen.update(address for address, _ in trace)
            if (wanted := first.setdefault(call.group, trace)) != trace:
                index: int = next(
                    i for i, (a, b) in enumerate(zip_longest(wanted, trace)) if a != b
                )
                # After a branch the addresses differ, and it is the step before.
                address: int = trace[index - (trace[index][0] != wanted[index][0])][0]
                yield f"a secret steers {call.operation} at {address:#x}, in {self.function(address)}"
        self.file.unlink()


def candidates() -> Iterator[Call]:
    """Streams of eight composites that trial division lets through to the lanes, and no more."""
    small: int = prod(n for n in range(3, 1 << 16, 2) if pow(2, n - 1, n) == 1)
    for seed in (1, 2):
        numbers = (Random(f"{seed} {i}").getrandbits(BITS) | 3 << BITS - 2 | 7 for i in count())
        survivors = (n for n in numbers if gcd(n, small) == 1 and pow(2, n - 1, n) != 1)
        script: bytes = b"".join(n.to_bytes(BITS // 8, "big") for n in islice(survivors, 8))
        stream: bytes = generator(seed, script, len(script))
        yield rsa.rsa_generate.call(BITS, Case([stream], error("RngFailure")))


def pair(entry: Entry) -> list[Call]:
    """The first and the last call of the last group that leaks nothing but its success."""
    bits: int = 256 if entry.name == "jacobi_batch" else BITS
    calls: list[Call] = list(candidates()) if entry is rsa.rsa_generate else entry.calls(bits)
    quiet: list[Call] = [call for call in calls if call.case.leak in (NOTHING, "passes")]
    first: Call = next(call for call in quiet if call.group == quiet[-1].group)
    assert first.inputs != quiet[-1].inputs, entry.name
    return [first, quiet[-1]]


def main(arguments: list[str]) -> int:
    parser = options.parser(__doc__)
    parser.add_argument("--every", type=int, default=499, help="follow one in so many calls")
    chosen = parser.parse_args(arguments)
    has_ifma: bool = host_has("avx512ifma")
    if not has_ifma:
        print("step: SKIPPED the IFMA instructions, which this CPU lacks")
    if not host_has("avx2"):
        print("step: SKIPPED the AVX2 instructions, which this CPU lacks")
        return 0
    names: list[str] = chosen.machines or [
        X86_64.name,
        *[X86_64_AVX2.name] * (has_ifma and chosen.all),
    ]
    if has_ifma and X86_64_AVX2.name not in names:
        print("step: SKIPPED the AVX2 instructions, which --all steps and memcheck runs")
    if chosen.every > 1:
        print(f"step: SKIPPED all but one in {chosen.every} repeated calls; see --every")
    if any(BY_NAME[name].target != X86_64.target for name in names):
        parser.error("only this computer's CPU can be stepped")
    entries = shares.entries(chosen.only or ENTRIES, chosen.skip)
    # Five rounds are one group of four bases.
    calls: list[Call] = [call for entry in entries for call in short_rounds.calls(entry, 5)]
    # At the full width, Solovay-Strassen runs no kernel that the others do not.
    calls += [call for entry in entries if entry.name != "solovay_strassen" for call in pair(entry)]
    failures: list[str] = []
    for name in names:
        image = Image(BY_NAME[name], "3", zeroize=True, lto=False)
        image.build([*calls, *LEAKS])
        stepper = Stepper(image.link(), chosen.every)
        caught: str = "\n".join(stepper.faults(LEAKS))
        missed = {call.operation for call in LEAKS if f"steers {call.operation}" not in caught}
        found: list[str] = [f"control not caught: {operation}" for operation in missed]
        found += stepper.faults(catalogue.by_context(calls))
        if not (chosen.only or chosen.skip):
            ran: str = "\n".join({stepper.function(address) for address in stepper.seen})
            wanted = IFMA_KERNELS if has_ifma and name == X86_64.name else KERNELS
            found += [f"{kernel} did not run" for kernel in wanted if kernel not in ran]
        verdict: str = f"{len(found)} FAILED" if found else "no leak"
        print(
            "\n  ".join(
                [f"step: {image}: {len(calls)} calls, {stepper.steps} stops, {verdict}", *found]
            )
        )
        failures += found
    return int(bool(failures))
