//! Why a file gives no mesh.

/// Why a file gives no mesh.
pub(crate) enum Fault {
    /// It is not for us to read, with the reason and the fix.
    Unusable(String, &'static str),
    /// It is broken in this way.
    Damaged(String),
}
