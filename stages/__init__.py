"""One thin module a stage. Each offers `build(settings)`, which returns a `Stage`."""
