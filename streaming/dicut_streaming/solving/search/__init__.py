"""Finding large cuts. Nothing here gives a bound."""
