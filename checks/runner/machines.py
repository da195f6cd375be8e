"""The chips and Linux hosts that the checks run on, and how each is emulated."""

from dataclasses import dataclass, field, replace
from pathlib import Path

RAM_BYTES = 384 << 10


@dataclass(frozen=True)
class Machine:
    name: str
    title: str
    target: str
    qemu: str
    flash: int = 0
    ram: int = 0x2000_0000
    environment: dict[str, str] = field(default_factory=dict, compare=False)
    boot: int | None = None
    """Where a chip finds its vectors, if not at the start of `flash`."""
    board: str = "cortex_m"
    """The start-up in checks/board. A Linux machine has none."""
    gnu: str = "arm-none-eabi"
    """The prefix of its gcc and binutils."""
    cflags: str = ""
    debian: str = ""
    """Debian's name for a Linux machine that is not the host."""
    ram_bytes: int = RAM_BYTES
    unit: int = 0
    """Its floating-point and vector registers, as images/catalogue/src/switch describes them."""
    slowness: float = 10
    """Roughly the time of a 32-bit product in optimised code, in emulated instructions."""

    @property
    def is_chip(self) -> bool:
        """Whether it has no operating system."""
        return bool(self.board)

    @property
    def word(self) -> int:
        """The bytes of a register."""
        return 8 if "64" in self.target.split("-")[0] else 4

    def tool(self, name: str) -> str:
        """Its gcc, or a program of its binutils."""
        return f"{self.gnu}-{name}" if self.gnu else name

    @property
    def cc(self) -> str:
        return f"{self.tool('gcc')} {self.cflags}"

    @property
    def has_vectors(self) -> bool:
        return bool(self.unit & 1) or not self.is_chip


def host_has(feature: str) -> bool:
    """Whether this computer's CPU has a feature, by Linux's name for it."""
    return feature in Path("/proc/cpuinfo").read_text().split()


def flags(text: str) -> dict[str, str]:
    return {"RUSTFLAGS": text}


def linux(name: str, title: str, target: str, qemu: str, gnu: str, debian: str) -> Machine:
    return Machine(name, title, target, qemu, board="", gnu=gnu, debian=debian)


X86_64 = replace(linux("x86-64", "x86-64", "x86_64-unknown-linux-gnu", "", "", ""), slowness=0.03)
X86_64_NARROW = replace(X86_64, name="x86-64-narrow", environment=flags('--cfg cpubits="32"'))
X86_64_AVX2 = replace(X86_64, name="x86-64-avx2", environment=flags('--cfg residuosity_ifma="off"'))
X86_64_IFMA_MODEL = replace(
    X86_64,
    name="x86-64-ifma-model",
    environment=flags('--cfg residuosity_ifma="portable"'),
    slowness=0.1,
)
I686 = linux("i686", "i686", "i686-unknown-linux-gnu", "qemu-i386", "i686-linux-gnu", "i386")
AARCH64 = linux(
    "aarch64", "AArch64", "aarch64-unknown-linux-gnu", "qemu-aarch64", "aarch64-linux-gnu", "arm64"
)
ARMV7 = replace(
    linux(
        "armv7",
        "Armv7",
        "armv7-unknown-linux-gnueabihf",
        "qemu-arm",
        "arm-linux-gnueabihf",
        "armhf",
    ),
    environment=flags("-Ctarget-feature=+neon"),
    unit=3,
)

M0 = Machine(
    "m0",
    "Cortex-M0",
    "thumbv6m-none-eabi",
    "qemu-system-arm -M microbit"
    f" -global nrf51-soc.flash-size={4 << 20} -global nrf51-soc.sram-size={RAM_BYTES}",
    cflags="-mcpu=cortex-m0 -mthumb",
    slowness=25,
)
M3 = Machine(
    "m3",
    "Cortex-M3",
    "thumbv7m-none-eabi",
    "qemu-system-arm -M mps2-an385",
    cflags="-mcpu=cortex-m3 -mthumb",
)
M4 = Machine(
    "m4",
    "Cortex-M4",
    "thumbv7em-none-eabi",
    "qemu-system-arm -M mps2-an386",
    cflags="-mcpu=cortex-m4 -mthumb",
    slowness=3,
)
M4F = replace(
    M4,
    name="m4f",
    title="Cortex-M4F",
    target="thumbv7em-none-eabihf",
    cflags=f"{M4.cflags} -mfloat-abi=hard -mfpu=fpv4-sp-d16",
    unit=1,
)
M4_PORTABLE = replace(
    M4, name="m4-portable", environment=flags("--cfg residuosity_portable"), slowness=10
)
# Nightly compilers show Arm's target features, and crypto-bigint then takes 64-bit limbs. Cargo
# does not track that variable, so an idle flag keeps these builds apart from the others.
M4_NIGHTLY = replace(
    M4, name="m4-nightly", environment={"RUSTC_BOOTSTRAP": "1"} | flags("--cfg as_nightly")
)
# It boots from its secure alias.
M33 = Machine(
    "m33",
    "Cortex-M33",
    "thumbv8m.main-none-eabi",
    "qemu-system-arm -M mps2-an505",
    flash=0x1000_0000,
    ram=0x3800_0000,
    cflags="-mcpu=cortex-m33 -mthumb",
)
M33_DSP = replace(M33, name="m33-dsp", environment=flags("-Ctarget-cpu=cortex-m33"), slowness=3)
# ARMv8-M Baseline code, run on the Cortex-M33 that QEMU has.
M23 = replace(
    M33,
    name="m23",
    title="Cortex-M23",
    target="thumbv8m.base-none-eabi",
    cflags="-mcpu=cortex-m23 -mthumb",
    slowness=25,
)
# The soft-float ABI, under which the compiler still uses Helium's registers.
M55 = Machine(
    "m55",
    "Cortex-M55",
    M33.target,
    "qemu-system-arm -M mps3-an547",
    flash=0x2100_0000,
    ram=0x0100_0000,
    environment=flags("-Ctarget-cpu=cortex-m55"),
    boot=0,
    cflags="-mcpu=cortex-m55 -mthumb",
    unit=5,
    slowness=3,
)
RV32 = Machine(
    "rv32",
    "RV32",
    "riscv32imac-unknown-none-elf",
    "qemu-system-riscv32 -M virt -bios none",
    flash=0x8000_0000,
    ram=0x8100_0000,
    board="riscv",
    gnu="riscv64-unknown-elf",
    cflags="-march=rv32imac -mabi=ilp32",
)
RV64 = replace(
    RV32,
    name="rv64",
    title="RV64",
    target="riscv64gc-unknown-none-elf",
    qemu="qemu-system-riscv64 -M virt -bios none",
    cflags="-march=rv64gc -mabi=lp64d -mcmodel=medany",
    ram_bytes=4 << 20,
    unit=1,
    slowness=3,
)
AARCH64_NONE = Machine(
    "aarch64-none",
    "AArch64 with no OS",
    "aarch64-unknown-none",
    "qemu-system-aarch64 -M virt -cpu cortex-a53",
    flash=0x4020_0000,
    ram=0x4200_0000,
    board="aarch64",
    gnu="aarch64-linux-gnu",
    ram_bytes=4 << 20,
    unit=1,
    slowness=3,
)
# It runs as a process, on the stack that Linux gives it.
X86_64_NONE = Machine(
    "x86-64-none",
    "x86-64 with no OS",
    "x86_64-unknown-none",
    "",
    flash=0x40_0000,
    ram=0x400_0000,
    board="x86_64",
    gnu="",
    slowness=0.1,
)

MATRIX = (
    X86_64,
    I686,
    AARCH64,
    ARMV7,
    M0,
    M4,
    M4F,
    M33,
    M55,
    RV32,
    RV64,
    AARCH64_NONE,
    X86_64_NONE,
)
"""Where leftovers are looked for."""
OTHERS = (X86_64_NARROW, X86_64_AVX2, X86_64_IFMA_MODEL, M3, M4_PORTABLE, M4_NIGHTLY, M23, M33_DSP)
BY_NAME = {machine.name: machine for machine in (*MATRIX, *OTHERS)}
