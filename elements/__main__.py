"""Write the kernels of every element, or of those named: `python -m elements [hermite ...]`."""

import sys

from elements.codegen import TARGET, definitions, source

for name in sys.argv[1:] or definitions():
    (TARGET / f"{name}.py").write_text(source(name), encoding="utf-8")
