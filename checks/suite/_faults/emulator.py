"""Runs an operation once for each fault. The structures here are those of `sweep.c`."""

import ctypes
import re
import sys
from ctypes import POINTER, c_bool, c_char_p, c_uint8, c_uint16, c_uint32, c_void_p
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import Literal

from runner import listing
from runner.elf import Elf
from runner.machines import M0, Machine
from runner.tools import output, scratch

from . import judge
from .subjects import HERE, UNTOUCHED, Call, Layout, Subject

ARITHMETIC: re.Pattern[str] = re.compile(r"residuosity::(modular|arch::(cortex_m|portable))::")
"""These functions and all that they call are arithmetic. The rest is control flow."""
CONDITIONS: str = "eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le"
REGISTERS: list[str] = [*(f"r{i}" for i in range(13)), "sp", "lr", "pc", "xpsr"]
NZCV, GE = 28, 16
"""Where the two groups of flags are in xpsr."""


class Ending(IntEnum):
    ENDED = 0
    PENDING = 1
    """After a start, or a step that says that there is more to do."""
    STOPPED = 2
    """The CPU took an exception, or ran for far too long."""


@dataclass(frozen=True)
class Sample:
    """Which faults are tried in one part of the operation."""

    visits: int
    """To each instruction from each chain of callers, spread from the first visit to the last."""
    one_in: tuple[int, int, int]
    """Of the skips, flags and register bits there, one in so many. 0 is for none."""


@dataclass(frozen=True)
class Finding:
    """An output that is not the root, zeros or untouched."""

    fault: str
    is_jump: bool
    """Whether the fault is in pc."""
    age: int
    """Instructions between the entry to the library and the fault."""
    ending: Ending
    status: int
    is_stray: bool
    """Whether stores that were meant for other memory have caused it, by hitting it or a."""
    output: bytes


@dataclass(frozen=True)
class Result:
    executed: list[int]
    """Instructions of the sound run: of its control flow, its last copy and its arithmetic."""
    tried: list[list[int]]
    """For each of those parts: skips, flags and register bits."""
    outcomes: list[int]
    """Runs that left the root, zeros or nothing, that stopped, and that left anything else."""
    findings: list[Finding]


class _Instruction(ctypes.Structure):
    _fields_ = (
        ("registers", c_uint16),
        ("length", c_uint8),
        ("it_state", c_uint8),
        ("flags", c_uint8),
        ("is_call", c_uint8),
        ("is_arithmetic", c_uint8),
        ("writes_output", c_uint8),
    )


_Call = c_uint32 * 9
_Report = ctypes.CFUNCTYPE(None, c_void_p, c_uint32, c_uint32, c_uint32, c_void_p)


class _Plan(ctypes.Structure):
    _fields_ = (
        ("code", c_void_p),
        ("memory", c_void_p),
        ("root", c_char_p),
        ("instructions", POINTER(_Instruction)),
        ("report", _Report),
        *((name, c_uint32) for name in ("is_m0", "flash", "flash_size", "ram", "ram_size")),
        *((name, c_uint32) for name in ("stack", "returned", "input", "output", "length", "done")),
        *((name, _Call) for name in ("start", "step", "read")),
        ("visits", c_uint32 * 3),
        ("one_in", c_uint32 * 3 * 3),
        ("executed", c_uint32 * 3),
        ("sites", c_uint32 * 3),
        ("tried", c_uint32 * 3 * 3),
        ("outcomes", c_uint32 * 5),
        ("bad_resume", c_uint32),
    )


def _unicorn() -> Path:
    """The folder of its Python package, which has the C library. The first run installs it."""
    tools: Path = scratch("unicorn")
    package: Path = tools / "packages/unicorn"
    if not package.exists():
        output(sys.executable, "-m", "venv", tools)
        output(tools / "bin/pip", "install", "--target", package.parent, "unicorn==2.1.4")
    return package


@cache
def _library() -> ctypes.CDLL:
    unicorn: Path = _unicorn()
    path: Path = scratch("faults") / "sweep.so"
    options: list[str] = ["-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
    options += [f"-I{unicorn}/include", f"-Wl,-rpath,{unicorn}/lib"]
    path.unlink(missing_ok=True)
    output("gcc", *options, HERE / "sweep.c", unicorn / "lib/libunicorn.so.2", "-o", path)
    library: ctypes.CDLL = ctypes.CDLL(str(path))
    library.prepare.restype = library.sweep.restype = c_bool
    return library


def _registers(mnemonic: str, operands: str) -> int:
    """A bit for each register that an instruction names or implies, and for pc."""
    names: set[str] = {"pc", *re.findall(r"\b(?:r\d+|sp|lr)\b", operands)}
    for low, high in re.findall(r"r(\d+)-r(\d+)", operands):
        names.update(REGISTERS[int(low) : int(high) + 1])
    if mnemonic.startswith(("push", "pop")):
        names.add("sp")
    return sum(1 << REGISTERS.index(name) for name in names)


@cache
def _code(machine: Machine, image: Elf) -> tuple[bytes, bytes, dict[int, tuple[str, str]]]:
    """Flash, a description of each instruction, and each one's function and text."""
    code: bytes = b""
    for segment in (each for each in image.segments if each.data and not each.writable):
        code = code.ljust(segment.start - machine.flash, b"\xff") + segment.data
    code = code.ljust(len(code) // 4096 * 4096 + 4096, b"\xff")
    table, texts = (_Instruction * (len(code) // 2))(), {}
    for function in listing.functions(machine, image, "-Mreg-names-std"):
        it_state: int = 0
        for each in function.instructions:
            mnemonic, _, operands = re.split(r"[;@<]", each.text)[0].strip().partition("\t")
            texts[each.address] = function.name, f"{mnemonic} {operands}"
            is_it: bool = bool(re.fullmatch(r"it[te]*", mnemonic))
            is_conditional = re.match(rf"b({CONDITIONS})(\.|$)|adc|sbc|rrx|mrs", mnemonic)
            reads_flags: bool = bool(is_it or it_state or is_conditional or "rrx" in operands)
            table[(each.address - machine.flash) // 2] = _Instruction(
                _registers(mnemonic, operands),
                len(each.code),
                it_state,
                GE if mnemonic == "sel" else NZCV if reads_flags else 0,
                bool(re.fullmatch(rf"blx?({CONDITIONS})?", mnemonic)),
                bool(ARITHMETIC.search(function.name)),
            )
            advanced: int = it_state & 0xE0 | it_state << 1 & 0x1F if it_state & 7 else 0
            it_state = each.code[0] if is_it else advanced
    return code, bytes(table), texts


def sweep(
    machine: Machine, subject: Subject, at: Layout, key: judge.Key, samples: list[Sample]
) -> Result:
    """`samples` are for the control flow, the last copy and the arithmetic."""
    image, length = subject.image, key.bits // 8
    order: Literal["little", "big"] = "little" if subject.read else "big"
    code, table, texts = _code(machine, image)
    flash = ctypes.create_string_buffer(code)
    memory = ctypes.create_string_buffer(at.size)
    given: dict[int, bytes] = {
        at.state: judge.SEED.to_bytes(4, "little"),
        at.result: UNTOUCHED * (4 + length),
    }
    for address, data in (subject.memory | given).items():
        ctypes.memmove(ctypes.addressof(memory) + address - machine.ram, data, len(data))
    findings: list[Finding] = []

    def words(call: Call) -> ctypes.Array[c_uint32]:
        return _Call(*(image.symbols[each] if isinstance(each, str) else each for each in call))

    def report(fault: int, ending: int, status: int, is_stray: int, found: int) -> None:
        address, caller, age, kind, target, bit = (c_uint32 * 6).from_address(fault)
        what: str = f"bit {bit} of {REGISTERS[target]} at" if kind else "skipping"
        place: str = f"{what} {address:#x} `{texts[address][1]}` in {texts[address][0]}"
        place += f", from {image.place(caller)}" if caller else ""
        data: bytes = int.from_bytes(ctypes.string_at(found, length), order).to_bytes(length)
        is_jump: bool = REGISTERS[target] == "pc"
        findings.append(Finding(place, is_jump, age, Ending(ending), status, bool(is_stray), data))

    plan: _Plan = _Plan(
        code=ctypes.addressof(flash),
        memory=ctypes.addressof(memory),
        root=key.root.to_bytes(length, order),
        instructions=(_Instruction * (len(code) // 2)).from_buffer_copy(table),
        report=_Report(report),
        is_m0=machine.target == M0.target,
        flash=machine.flash,
        flash_size=len(code),
        ram=machine.ram,
        ram_size=at.size,
        stack=at.stack,
        returned=image.address("returned"),
        input=at.a,
        output=at.output,
        length=length,
        done=at.done if subject.start else 0,
        start=words(subject.start),
        step=words(subject.step),
        read=words(subject.read),
        visits=tuple(each.visits for each in samples),
        one_in=tuple(each.one_in for each in samples),
    )
    if not _library().prepare(ctypes.byref(plan), words(subject.load)):
        raise RuntimeError(f"{subject.name}: the key does not load")
    # The caller wipes what it loaded the key from, and the stack. Those are not the operation's.
    ctypes.memset(memory, 0, at.stack - machine.ram)
    ctypes.memset(ctypes.addressof(memory) + at.primes - machine.ram, 0, length)
    if not _library().sweep(ctypes.byref(plan)):
        raise RuntimeError(f"{subject.name}: a run with no fault does not find the root")
    if plan.bad_resume:
        raise RuntimeError(f"{subject.name}: Unicorn cannot resume at {texts[plan.bad_resume]}")
    tried: list[list[int]] = [list(each) for each in plan.tried]
    return Result(list(plan.executed), tried, list(plan.outcomes), findings)
