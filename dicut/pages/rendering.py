"""Filling a template. Every value is escaped, and a page may load nothing from anywhere."""

import operator
import re
from base64 import b64encode
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(−?\w+))")


def render_template(name: str, script: str | None = None, **values: object) -> str:
    """The page, with the file `script` inlined as the only code that a browser will let it run."""
    environment = Environment(
        loader=PackageLoader("dicut.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=counted, raised=raised)
    environment.tests.update(contains=operator.contains)
    code = (files("dicut.pages") / "templates" / script).read_text("utf-8") if script else ""
    digest = b64encode(sha256(code.encode()).digest()).decode()
    page = environment.get_template(name).render(
        script=code, script_digest=digest, version=version("dicut"), **values
    )
    # A file name that is not valid UTF-8 holds surrogates, which could not be written out.
    return page.encode(errors="backslashreplace").decode()


def counted(number: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "case"), counted(1200, "case"), counted(2, "vertex", "vertices")
    ('1 case', '1,200 cases', '2 vertices')
    """
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def raised(text: str) -> Markup:
    """The text, escaped, with its exponents as superscripts.

    >>> print(raised("n^(1−1/(2a)) < 2^k"))
    n<sup>1−1/(2a)</sup> &lt; 2<sup>k</sup>
    """
    return Markup(_POWER.sub(r"<sup>\1\2</sup>", str(escape(text))))
