"""The parts from which `wnn._space.products` is made."""
