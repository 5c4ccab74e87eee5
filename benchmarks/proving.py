"""What Coq costs `dicut check`: once, on an empty cache, and then on every run."""

import os
import resource
import tempfile

from dicut_spec import catalogue
from dicut_verification.proofs.coq.development import Development
from dicut_verification.proofs.coq.evidence import coq_evidence
from dicut_verification.suite import targets  # noqa: F401  A plain check has imported as much.
from harness import publish, seconds


def prove() -> None:
    checks = coq_evidence(catalogue.statements()).checks
    if not checks or any(proof.status != "proved" for proof, *_ in checks.values()):
        raise SystemExit("Coq is missing, or did not prove everything.")


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        os.environ["DICUT_CACHE"] = cache
        cold, warm = seconds(prove, repeats=1), seconds(prove, repeats=1)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
    sources = Development().sources.values()
    lines = sum(source.count("\n") for source in sources)
    publish(
        "proofs.md",
        "coq-times",
        f"On {os.cpu_count()} cores, its {lines:,} lines in {len(sources)} files "
        f"take {cold:.0f} s, and at most {peak:.0f} MB a process. Later runs add {warm:.1f} s\n"
        "(`python benchmarks/proving.py`).",
    )


if __name__ == "__main__":
    main()
