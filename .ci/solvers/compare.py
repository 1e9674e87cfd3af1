"""Runs each case, and compares Stokes with the solver: compare.py STOKES FOLDER [CASE...]"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable

from foam import Case, continuity_errors

STOKES = sys.argv[1]
TEXT, BINARY = "writeFormat ascii;", "writeFormat binary;"


def stokes(*arguments: object) -> list[Any]:
    done = subprocess.run([STOKES, *map(str, arguments), "--json"], capture_output=True, text=True)
    if done.returncode > 1:
        raise RuntimeError(f"{arguments}: {done.stderr}")
    return [json.loads(line) for line in done.stdout.splitlines()]


def expect(what: str, ours: Any, theirs: Any, slack: float = 0) -> None:
    if not (ours == theirs or (slack > 0 and abs(ours - theirs) <= slack)):
        raise AssertionError(f"{what}: Stokes has {ours}, and the solver {theirs}")


def compare(case: Case, log: str, step: float, verdict: str, *options: str) -> list[Any]:
    """The log has Δt Σ|residual| / volume, and Δt net / volume."""
    run = stokes("balance", case.folder, "--time", "all", *options)
    errors = continuity_errors(log)
    expect("the last time", run[-1]["time"], max(errors))
    for one in run:
        scale = step / one["measure"]
        ours = (scale * one["residuals"]["magnitude"], scale * one["net"])
        for name, own, theirs in zip(("sum local", "global"), ours, errors[one["time"]]):
            slack = 1e-8 * abs(theirs) + 1e-9 * scale * one["throughput"]
            expect(f"{name} at {one['time']}", own, theirs, slack)
    expect("the verdict", run[-1]["verdict"], verdict)
    if (case.folder / "system/decomposeParDict").exists():
        case.run("reconstructPar")
        for folder in case.folder.glob("processor*"):
            folder.rename(folder.with_name("kept-" + folder.name))
        whole = stokes("balance", case.folder, "--time", "all", *options)[-1]
        for key in ("worst", "cell"):
            expect(key, run[-1]["residuals"][key], whole["residuals"][key], 1e-12)
    for patch, flow in case.patch_flows(run[-1]["time"]).items():
        expect(patch, run[-1]["patches"][patch]["flow"], flow, 1e-10)
    return run


def steady(folder: Path) -> None:
    case = Case(folder, "24 12 1", top=1.6)
    case.flow()
    case.control(200, 1, TEXT + " writeCompression on;")
    case.run("blockMesh")
    compare(case, case.run("simpleFoam"), 1, "balanced")


def transient(folder: Path) -> None:
    case = Case(folder, "10 6 5", top=0.7)
    case.flow()
    case.control(5, 0.02, BINARY, sweeps=2)
    case.run("blockMesh")
    compare(case, case.run("pimpleFoam"), 0.02, "leaks")


def compressible(folder: Path) -> None:
    case = Case(folder, "16 8 1", top=1.2)
    case.flow("1e5", inlet="fixedValue; value uniform (30 0 0)")
    case.field("T", "0 0 0 1", "300", "zeroGradient", inlet="fixedValue; value uniform 350")
    case.write(
        "constant/thermophysicalProperties",
        "thermoType { type hePsiThermo; mixture pureMixture; transport const; thermo hConst;"
        " equationOfState perfectGas; specie specie; energy sensibleEnthalpy; }"
        " mixture { specie { molWeight 29; } thermodynamics { Cp 1005; Hf 0; }"
        " transport { mu 2e-5; Pr 0.7; } }",
    )
    case.control(6, 2e-4, BINARY)
    case.run("blockMesh")
    log = case.run("rhoPimpleFoam")
    run = stokes("balance", folder, "--time", "all", "--storage", "rho")
    # The log has the gap between the stored density and the one that continuity gives, over mass.
    for one in run:
        at = ("--mesh", folder, "--time", one["time"])
        mass = stokes("integrate", *at, "--density", "rho")[0]["integral"]["value"]
        theirs = continuity_errors(log)[one["time"]]
        ours = (2e-4 * one["residuals"]["magnitude"] / mass, -2e-4 * one["net"] / mass)
        for name, own, logged in zip(("sum local", "global"), ours, theirs):
            expect(f"{name} at {one['time']}", own, logged, 1e-5 * abs(logged) + 1e-13)
    expect("the times", len(run), 5)
    expect("with no storage", stokes("balance", folder)[0]["verdict"], "leaks")
    for patch, flow in case.patch_flows(run[-1]["time"]).items():
        expect(patch, run[-1]["patches"][patch]["flow"], flow, 1e-10)


def periodic(folder: Path) -> None:
    case = Case(folder, "12 8 1", cyclic=True)
    case.flow(inlet="cyclic", outlet="cyclic", top="fixedValue; value uniform (2 0 0)")
    case.control(4, 0.02, TEXT)
    case.run("blockMesh")
    log = case.run_parallel("pimpleFoam", "2 2 1")
    split = stokes("balance", folder, "--flux", "U")[0]
    compare(case, log, 0.02, "balanced")
    whole = stokes("balance", folder, "--flux", "U")[0]
    expect("U", split["patches"]["inlet"]["flow"], whole["patches"]["inlet"]["flow"], 1e-10)


def snappy(folder: Path) -> None:
    case = Case(folder, "12 6 6")
    case.flow()
    case.control(6, 1, BINARY, sweeps=2)
    case.write(
        "system/snappyHexMeshDict",
        """castellatedMesh true; snap true; addLayers false; mergeTolerance 1e-6;
        geometry { ball { type searchableSphere; centre (0.8 0.45 0.5); radius 0.27; } }
        castellatedMeshControls { maxLocalCells 99999; maxGlobalCells 99999; minRefinementCells 0;
          nCellsBetweenLevels 1; features (); refinementSurfaces { ball { level (2 2); } }
          resolveFeatureAngle 30; refinementRegions {} locationInMesh (0.05 0.05 0.05);
          allowFreeStandingZoneFaces true; }
        snapControls { nSmoothPatch 3; tolerance 2; nSolveIter 30; nRelaxIter 5; }
        addLayersControls {}
        meshQualityControls { maxNonOrtho 65; maxBoundarySkewness 20; maxInternalSkewness 4;
          maxConcave 80; minVol 1e-13; minTetQuality 1e-15; minArea -1; minTwist 0.02;
          minDeterminant 0.001; minFaceWeight 0.05; minVolRatio 0.01; minTriangleTwist -1;
          nSmoothScale 4; errorReduction 0.75; }""",
    )
    case.run("blockMesh")
    case.run("snappyHexMesh", "-overwrite")
    run = compare(case, case.run("simpleFoam"), 1, "leaks")
    volume = float(re.findall(r"Total volume = (\S+)\.\s", case.run("checkMesh"))[0])
    expect("the volume", run[-1]["measure"], volume, 1e-10)
    case.run("foamToVTK")
    for mesh in (folder, next(folder.glob("VTK/*.series"))):
        facts = stokes("mesh", mesh)[0]
        expect("the cells", facts["cells"], run[-1]["cells"])
        expect("the holes", facts["betti"], [1, 0, 1, 0])
        expect("the volume", facts["measure"], volume, 1e-6)


def decomposed(folder: Path, *options: str) -> None:
    case = Case(folder, "9 6 6", top=1.3)
    case.flow()
    case.control(3, 0.02, BINARY if options else TEXT, sweeps=3)
    case.write(
        "system/topoSetDict",
        """actions (
          { name s; type cellSet; action new; source boxToCell; box (0.5 0 0) (1.5 0.7 9); }
          { name core; type cellZoneSet; action new; source setToCellZone; set s; } );""",
    )
    case.run("blockMesh")
    case.run("topoSet")
    log = case.run_parallel("pimpleFoam", "3 1 2", *options)

    def parts() -> list[float]:
        core = stokes("balance", folder, "--region", "core")[0]
        plane = ("--mesh", folder, "--plane", "x + z = 1.4", "--form", "phi")
        flow = stokes("integrate", *plane)[0]["integral"]["value"]
        return [core["net"], core["measure"], core["patches"]["(unnamed)"]["area"], flow]

    before = parts()
    compare(case, log, 0.02, "leaks", "--engine", "spark")
    for own, whole in zip(before, parts()):
        expect("a region or a plane", own, whole, 1e-10)


def moving(folder: Path) -> None:
    case = Case(folder, "12 6 1")
    case.flow(top="movingWallVelocity; value uniform (0 0 0)")
    still = "fixedValue; value uniform (0 0 0)"
    press = "fixedValue; value uniform (0 -0.8 0)"
    case.field("pointMotionU", "0 1 -1 0", "(0 0 0)", "slip", bottom=still, top=press)
    case.write(
        "constant/dynamicMeshDict",
        'dynamicFvMesh dynamicMotionSolverFvMesh; motionSolverLibs ("libfvMotionSolvers.so");'
        " motionSolver velocityLaplacian; diffusivity uniform;",
    )
    case.control(4, 0.02, TEXT)
    case.run("blockMesh")
    log = case.run("pimpleFoam")
    for options in ((), ("--storage", "1")):
        last = compare(case, log, 0.02, "balanced", *options)[-1]
        expect("the volume's rate", last["storage"], -1.6, 1e-7)


def conduction(folder: Path) -> None:
    case = Case(folder, "10 6 4")
    warm, cool = "fixedValue; value uniform 3", "fixedGradient; gradient uniform -2"
    case.field("T", "0 0 0 1", "1", "zeroGradient", inlet=warm, top=cool)
    case.control(3, 0.05, BINARY)
    case.run("blockMesh")
    case.run("laplacianFoam")
    law = ("--flux=-0.3 gradient(T)", "--storage", "T", "--allow", "1e-9")
    run = stokes("balance", folder, "--time", "all", *law)
    expect("the verdicts", [one["verdict"] for one in run], ["balanced"] * 3)
    wall = ("--mesh", folder, "--patch", "top", "--form", "flux(-0.3 gradient(T))")
    expect("the wall's heat", stokes("integrate", *wall)[0]["integral"]["value"], 1.2, 1e-10)


def jump(folder: Path) -> None:
    case = Case(folder, "6 4 1", cyclic=True)
    step = "fixedJump; patchType cyclic; jump uniform 5; value uniform 1"
    warm = "fixedValue; value uniform 3"
    case.field("T", "0 0 0 1", "1", "zeroGradient", inlet=step, outlet=step, top=warm)
    case.control(3, 0.05, BINARY)
    case.run("blockMesh")
    case.run("laplacianFoam")
    law = ("--flux=-0.3 gradient(T)", "--storage", "T", "--allow", "1e-9")
    expect("the verdict", stokes("balance", folder, *law)[0]["verdict"], "balanced")


def dolfinx(folder: Path) -> None:
    folder.mkdir()
    script = Path(__file__).with_name("fenics.py")
    command = ["mpirun", "-n", "2", sys.executable, str(script), str(folder)]
    theirs = json.loads(Case.run_in(folder, *command))
    wall = ("--mesh", folder / "heat.xdmf", "--patch", "7", "--form", "flux(-gradient(T))")
    expect("a wall", stokes("integrate", *wall)[0]["integral"]["value"], theirs["wall"], 1e-10)
    darcy = stokes("balance", folder / "darcy.pvd", "--flux", "q", "--source", "1 + x")[0]
    expect("the outflow", darcy["patches"]["(unnamed)"]["flow"], theirs["outflow"], 1e-10)
    expect("the source", darcy["source"], theirs["mean"], 1e-10)
    expect("the residuals", darcy["residuals"]["magnitude"], 0, 1e-10)


CASES: dict[str, Callable[[Path], None]] = {
    "steady": steady,
    "transient": transient,
    "compressible": compressible,
    "periodic": periodic,
    "snappy": snappy,
    "decomposed": decomposed,
    "collated": lambda folder: decomposed(folder, "-fileHandler", "collated"),
    "moving": moving,
    "conduction": conduction,
    "jump": jump,
    "dolfinx": dolfinx,
}
failures = 0
for title in sys.argv[3:] or CASES:
    shutil.rmtree(Path(sys.argv[2], title), ignore_errors=True)
    try:
        CASES[title](Path(sys.argv[2], title))
        print("ok:", title, flush=True)
    except (AssertionError, RuntimeError) as failure:
        failures += 1
        print(f"FAILED: {title}: {failure}", flush=True)
sys.exit(failures > 0)
