"""A peer on the standard test integrals, each compiled as C.

The second argument is CQUAD or CUHRE, or for the peaks alone VEGAS or DIVONNE.
Prints for each run: the id, the tolerance, whether it converged, the value, the error, the
evaluations and the seconds.
"""

import ast
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CUBA = "/usr/lib/R/site-library/cubature/libs/cubature.so"
OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
NAMES = {"pi": "M_PI", "x": "x[0]", "abs": "fabs"}


def to_c(node: ast.expr) -> str:
    if isinstance(node, ast.Constant):
        return repr(float(node.value))
    if isinstance(node, ast.Name):
        numbered = re.fullmatch(r"x(\d+)", node.id)
        return f"x[{int(numbered[1]) - 1}]" if numbered else NAMES.get(node.id, node.id)
    if isinstance(node, ast.UnaryOp):
        return f"({'-' if isinstance(node.op, ast.USub) else '+'}{to_c(node.operand)})"
    if isinstance(node, ast.Call):
        return f"{to_c(node.func)}({to_c(node.args[0])})"
    assert isinstance(node, ast.BinOp)
    left, right = to_c(node.left), to_c(node.right)
    if isinstance(node.op, ast.Pow):
        return f"pow({left}, {right})"
    return f"({left} {OPERATORS[type(node.op)]} {right})"


def formula(text: str) -> str:
    scalar = re.sub(r"( dx|\*volume\(\d+\))$", "", text).replace("^", "**")
    return to_c(ast.parse(scalar, mode="eval").body)


def source(problems: list[dict]) -> str:
    functions, calls = [], []
    for number, problem in enumerate(problems):
        body = formula(problem["form"])
        functions.append(f"static double f{number}(const double *x) {{ return {body}; }}")
        sides = [side.split(":") for side in problem["box"].split(",")]
        ends = [", ".join(formula(side[end]) for side in sides) for end in (0, 1)]
        for run in problem["runs"]:
            calls.append(
                f'run("{problem["id"]}", f{number}, {len(sides)}, (double[]){{{ends[0]}}},'
                f' (double[]){{{ends[1]}}}, {run["tolerance"]});'
            )
    driver = Path(__file__).with_name("suites.c").read_text()
    return "\n".join([driver, *functions, "int main(void) {", *calls, "}"])


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as lines, tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/suites"
        command = ["gcc", "-O2", "-x", "c", "-", "-x", "none", CUBA, "-lgsl", "-lm", "-o", program]
        method = sys.argv[2]
        problems = [json.loads(line) for line in lines]
        if method in ("VEGAS", "DIVONNE"):
            problems = [problem for problem in problems if problem["suite"] == "peaks"]
        text = f"#define METHOD {method}\n{source(problems)}"
        subprocess.run(command, input=text, text=True, check=True)
        subprocess.run([program], env={"CUBACORES": "0"}, check=True)
