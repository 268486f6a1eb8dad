//! What `homeon_export` has released.

use homeon_export::{Program, SourceFile, graphviz};

members! {
    Program { to_c, new, inputs, outputs, state_bytes, constant_bytes, to_rust }
}

implements! {
    Program { Send, Sync }
}

const _: fn(SourceFile) -> (&'static str, String) = |same| same;

functions! { graphviz }
