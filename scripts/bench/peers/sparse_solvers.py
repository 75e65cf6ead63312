"""MUMPS, UMFPACK or METIS on compressed rows, for scripts/bench/factorization.ts.

    sparse_solvers.py mumps|umfpack|metis FOLDER

FOLDER holds the raw arrays `start`, `columns` (int32) and, for the solvers, `values` and `rhs` (float64).
Prints one JSON object. Times are the least of several, in milliseconds.
"""

import ctypes
import ctypes.util
import json
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np


def least_time(task: Callable[[], object], seconds: float = 1.0) -> float:
    times: list[float] = []
    while len(times) < 2 or sum(times) < seconds:
        begin = time.perf_counter()
        task()
        times.append(time.perf_counter() - begin)
    return 1000 * min(times)


def loaded_blas() -> str:
    paths = {Path(line.split()[-1]) for line in Path("/proc/self/maps").read_text().splitlines()}
    found = sorted(f"{path.parent.name}/{path.name}" for path in paths if "blas" in path.name and path.name.startswith("lib"))
    return ", ".join(found).replace("blas/libblas", "the reference BLAS, libblas")


def order_by_metis(start: np.ndarray, columns: np.ndarray) -> dict:
    metis = ctypes.CDLL(ctypes.util.find_library("metis"))
    size = ctypes.c_int32(len(start) - 1)
    order, ranks = np.zeros((2, size.value), np.int32)

    def dissect() -> None:
        if metis.METIS_NodeND(ctypes.byref(size), start.ctypes, columns.ctypes, None, None, order.ctypes, ranks.ctypes) != 1:
            raise RuntimeError("METIS failed")

    return {"time": least_time(dissect, 0.2), "order": order.tolist()}


def solve_by_petsc(solver: str, start: np.ndarray, columns: np.ndarray, folder: Path) -> dict:
    from petsc4py import PETSc

    PETSc.Options()["mat_mumps_icntl_14"] = 100  # room for delayed pivots
    size = len(start) - 1
    matrix = PETSc.Mat().createAIJ((size, size), csr=(start, columns, np.fromfile(folder / "values")))
    rhs = PETSc.Vec().createWithArray(np.fromfile(folder / "rhs"))
    solution, product = rhs.duplicate(), rhs.duplicate()
    lu = PETSc.PC().create()
    lu.setType("lu")
    lu.setFactorSolverType(solver)
    lu.setOperators(matrix)
    lu.setUp()

    def refactor() -> None:
        matrix.assemble()  # marks the values as new, and keeps the symbolic phase
        lu.setUp()

    result = {"factor": least_time(refactor), "solve": least_time(lambda: lu.apply(rhs, solution))}
    matrix.mult(solution, product)
    result["residual"] = (product - rhs).norm() / rhs.norm()
    if solver == "mumps":
        result["bytes"] = 1e6 * lu.getFactorMatrix().getMumpsInfog(22)  # used, not allocated
    return {**result, "blas": loaded_blas()}


def main(name: str, folder: Path) -> dict:
    start, columns = (np.fromfile(folder / array, np.int32) for array in ("start", "columns"))
    return order_by_metis(start, columns) if name == "metis" else solve_by_petsc(name, start, columns, folder)


if __name__ == "__main__":
    print(json.dumps(main(sys.argv[1], Path(sys.argv[2]))))
