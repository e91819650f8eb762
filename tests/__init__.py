"""A package, because a peer of the benchmarks installs one of the same name."""
