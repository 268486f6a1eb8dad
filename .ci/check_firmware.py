"""Cross-compiles exported controllers for a Cortex-M4, and checks their flash and RAM.

Usage: check_firmware.py HOMEON SCENE...
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

MAX_FLASH = 8192
MAX_RAM = 2048
COMPILE = [
    "arm-none-eabi-gcc",
    *("-mcpu=cortex-m4", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16", "-Os"),
    *("-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-fstack-usage", "-c"),
]


def fits(homeon: str, scene: str, folder: Path) -> bool:
    """Prints what the controller needs, and compares that with the limits."""
    export = json.loads(subprocess.check_output([homeon, "export", scene, "--json"], cwd=folder))
    (folder / "state.c").write_text('#include "controller.h"\ncontroller_state state;\n')
    subprocess.run([*COMPILE, "controller.c", "state.c"], cwd=folder, check=True)
    sizes = ["arm-none-eabi-size", "--totals", "controller.o", "state.o"]
    totals = subprocess.check_output(sizes, cwd=folder, text=True).splitlines()[-1]
    code, data, zeroed = map(int, totals.split()[:3])
    # No function calls itself, so all their frames together bound the stack.
    frames = (folder / "controller.su").read_text().splitlines()
    stack = sum(int(frame.split("\t")[1]) for frame in frames)
    flash, ram = code + data, data + zeroed
    is_as_said = ram == export["ram_bytes"] and export["constant_bytes"] < flash
    is_fine = is_as_said and flash <= MAX_FLASH and ram + stack <= MAX_RAM
    print(
        f"{scene}: {flash} bytes of flash ({export['constant_bytes']} constant), "
        f"{ram} of state, at most {stack} of stack: {'ok' if is_fine else 'WRONG'}"
    )
    return is_fine


def main() -> None:
    """Exits with 1 unless every scene's controller fits."""
    results = []
    for scene in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as folder:
            results.append(fits(str(Path(sys.argv[1]).resolve()), scene, Path(folder)))
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
