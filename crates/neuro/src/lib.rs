//! Networks of self-regulating and plain neurons.
