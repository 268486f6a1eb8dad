//! Regression tests on behaviour.
