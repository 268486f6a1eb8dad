//! Evolution of network structure and biases under symmetry constraints.
