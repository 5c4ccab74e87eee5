"""cvc5's answer to an exported proof."""

from importlib.util import find_spec

from dicut_verification.engine.results import SecondOpinion


def second_opinion(script: str, effort: int = 100_000) -> SecondOpinion:
    """Whether cvc5 also finds the script unsatisfiable.

    `effort` is in cvc5's own units of work, so the answer does not depend on the machine's load.
    """
    if find_spec("cvc5") is None:
        return "not installed"
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(effort))
    solver.setOption("tlimit-per", "20000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "proof")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    answers: dict[str, SecondOpinion] = {"unsat": "confirmed", "sat": "disagrees"}
    return answers.get(output.strip(), "unfinished")
