"""Self-contained HTML pages: the report on the paper, and the result of an audit."""
