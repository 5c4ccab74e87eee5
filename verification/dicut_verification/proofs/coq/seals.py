"""The formal statements that have been read against the spec, each as a digest of its meaning.

Coq shows that a theorem proves its statement. It cannot show that the statement is the paper's,
so one that has changed since it was sealed earns nothing. After reading a changed statement and
its definitions, run this module to seal them again.
"""

import json
from pathlib import Path

from dicut_spec import catalogue
from dicut_verification.proofs.coq.development import Development

SEALS = Path(__file__).with_name("seals.json")


def sealed() -> dict[str, str]:
    return dict(json.loads(SEALS.read_text("utf-8")))


def current(development: Development) -> dict[str, str]:
    """Of every result that has a theorem."""
    formals = {id: development.formal(id) for id in sorted(catalogue.statements())}
    return {
        id: development.meaning(each) for id, each in formals.items() if each and each.proved_in
    }


if __name__ == "__main__":
    SEALS.write_text(json.dumps(current(Development()), indent=2) + "\n", "utf-8")
