"""The linter and the type check for JavaScript."""
