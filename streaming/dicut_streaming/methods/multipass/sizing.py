"""How the default multi-pass mode spends a memory budget."""

from dicut_spec.errors import InputError
from dicut_streaming.methods.multipass.visit import Visit
from dicut_streaming.parts.settings import Settings

# So many colours that hardly an edge is lost. The depth, not k, sets the number of passes.
DEFAULT_COLORS = 1000
# Each further level costs a pass, and past this one it moves the value by next to nothing.
DEFAULT_DEPTH = 2
MOST_PASSES = 3 + DEFAULT_DEPTH
# For the counts, the flags and the fixed part of each table.
SPARE_BYTES = 500

_FAN_OUT, _MAX_FAN_OUT = 4, 64
# Beyond this many roots the sampling error is small beside the gap between the two bounds, so
# most of a larger budget goes to depth.
_AMPLE_ROOTS, _AMPLE_BYTES_PER_ROOT = 30_000, 2000


def root_count(settings: Settings) -> int:
    """The most roots whose second pass fits the budget even if they share no vertex."""
    per_root = 16 + 2 * Visit.bytes_per_call(settings.fan_out or _FAN_OUT)
    affordable = (settings.memory - SPARE_BYTES) // per_root
    wanted = settings.roots or 1
    if wanted > affordable:
        raise InputError(
            f"multipass needs at least {SPARE_BYTES + wanted * per_root} bytes, more than "
            "--memory allows: raise it, or lower --roots or --fan-out"
        )
    ample = max(_AMPLE_ROOTS, settings.memory // _AMPLE_BYTES_PER_ROOT)
    return settings.roots or min(affordable, ample)


def fan_out(settings: Settings, edges: int) -> int:
    """A graph with fewer edges than there is room for roots gets a wider fan-out instead."""
    room = _FAN_OUT * root_count(settings) // edges
    return settings.fan_out or min(max(_FAN_OUT, room), _MAX_FAN_OUT)
