"""The parts of the catalogue that builds take, since compiling all of it each time takes too long.

A part is a pattern on an entry's `area.name`. The three shares hold every entry once. Each keeps
together areas that share code.
"""

from collections.abc import Iterable
from functools import partial

import catalogue
from catalogue import controls
from catalogue.entry import TURNS, Call, Entry
from runner import remains
from runner.image import Image
from runner.machines import X86_64, X86_64_NARROW

from . import _short_rounds

KEYS = r"^(rsa|jobs|generate|prime)"
ROOTS = r"^(roots|character|pair)"
SYMBOLS = rf"^(?!{KEYS}|{ROOTS})"
"""Also the gcd, modular arithmetic and any new area."""
WHOLE = ""
MAKING_A_KEY = r"\.(rsa_generate|key_job)"
"""They take too long on Cortex-M0."""
VECTOR_KERNELS = r"\.(pow_mod|jacobi_batch|miller_rabin|solovay_strassen|rsa_root|rsa_generate)$"

LEAKS: list[Call] = controls.calls(controls.leaky_branch, controls.leaky_index)
"""The controls of the checks of constant time."""


def entries(only: str, skip: str = "") -> list[Entry]:
    """It stops the check if a pattern finds nothing."""
    if not (found := catalogue.entries(only, skip)):
        raise SystemExit(f"no entry of the catalogue matches '{only}'")
    return found


def calls(
    image: Image, chosen: list[Entry], widths: Iterable[int], instructions: float
) -> list[Call]:
    """At the widths of `TURNS` that are named, or narrower if a call takes more `instructions`.

    On x86-64 the width of the vector lanes brings the short numbers with it.
    """
    widths = list(widths)
    affords = partial(image.affords, instructions=instructions)
    turns = (range(TURNS.index(bits), TURNS.index(bits) + 1) for bits in widths)
    found = (call for turn in turns for call in catalogue.calls(chosen, turn, affords))
    short: list[Call] = []
    if 1024 in widths and image.core.target == X86_64.target and image.core != X86_64_NARROW:
        short = [call for entry in chosen for call in _short_rounds.calls(entry)]
    return catalogue.by_context(dict.fromkeys([*found, *short]))


HOST = Image(X86_64, "3", zeroize=True, lto=False, hook=True)
"""The largest build. `leftovers` and `memcheck` both use it, so it is compiled once."""
HOST_WIDTHS = (192, 1024)


def build_host() -> None:
    secret: list[Entry] = [each for each in entries(WHOLE) if each.is_constant_time]
    HOST.build([*calls(HOST, secret, HOST_WIDTHS, float("inf")), *LEAKS, *remains.CONTROLS])
