"""Methods that prove their minimum. Each states its problem as clauses for one MaxSAT solver."""
