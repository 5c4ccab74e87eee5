"""Whether Coq accepts a theorem as a proof of exactly its statement, from no assumption."""

from collections.abc import Mapping, Sequence

from dicut_verification.proofs.coq.compiler import Compiler, CoqError
from dicut_verification.proofs.coq.development import LIBRARY, Formal

_CLOSED = "Closed under the global context"


def objections(compiler: Compiler, formals: Mapping[str, Formal]) -> dict[str, str]:
    """For each id that is not proved, the reason."""
    keys = {id: compiler.key(_script([each]), modules(each)) for id, each in formals.items()}
    open_ids = [id for id in formals if compiler.recall(keys[id]) is None]
    compiler.build(module for id in open_ids for module in modules(formals[id]))
    found: dict[str, str] = {}

    # Tracing the assumptions is slow, and mostly shared, so ask about many theorems at once.
    def settle(ids: Sequence[str]) -> None:
        compiler.progress("Coq traces what the theorems assume", None)
        objection = _objection(compiler, [formals[id] for id in ids])
        if objection is None:
            for id in ids:
                compiler.remember(keys[id], _CLOSED.encode())
        elif len(ids) == 1:
            found[ids[0]] = objection
        else:
            settle(ids[: len(ids) // 2])
            settle(ids[len(ids) // 2 :])

    if open_ids:
        settle(open_ids)
    return found


def modules(formal: Formal) -> list[str]:
    return sorted(filter(None, {formal.stated_in, formal.proved_in, formal.instance_in}))


def _objection(compiler: Compiler, formals: Sequence[Formal]) -> str | None:
    try:
        printed = compiler.run(_script(formals), [m for each in formals for m in modules(each)])
    except CoqError as error:
        return f"Coq refused it: {error}"
    said = " ".join(printed.split())
    return None if said == _CLOSED else f"Print Assumptions is not empty: {said[:400]}"


def _script(formals: Sequence[Formal]) -> str:
    """Nothing is imported, so no notation or shadowed name can change what is asked."""
    required = sorted({module for formal in formals for module in modules(formal)})
    uses = [
        f"let {name}_proof : {LIBRARY}.{formal.stated_in}.{name} := "
        f"{LIBRARY}.{formal.proved_in}.{name}_holds in "
        f"let {name}_example := {LIBRARY}.{formal.instance_in}.{name}_instance in"
        for formal in formals
        for name in [formal.name]
    ]
    lines = [f"Require {LIBRARY}.{module}." for module in required]
    return "\n".join([*lines, "Definition all :=", *uses, "tt.", "Print Assumptions all.\n"])
