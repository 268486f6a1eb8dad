//! Why an expansion stops.

/// A byte of one of the files that were read, which go by their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub source: usize,
    pub offset: usize,
}

#[derive(Debug)]
pub(crate) struct Fault {
    pub message: String,
    pub help: String,
    pub at: Option<Spot>,
    /// Whether a definition further on in the file could put it right.
    pub is_undefined: bool,
}

pub(crate) type Outcome<T> = Result<T, Box<Fault>>;

pub(crate) fn fault(message: impl Into<String>, help: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { message: message.into(), help: help.into(), at: None, is_undefined: false })
}

pub(crate) fn undefined(message: String, help: String) -> Box<Fault> {
    Box::new(Fault { message, help, at: None, is_undefined: true })
}

pub(crate) trait Placed {
    /// Gives a fault a place, unless it has a closer one.
    fn at(self, spot: Spot) -> Self;
}

impl<T> Placed for Outcome<T> {
    fn at(mut self, spot: Spot) -> Self {
        if let Err(fault) = &mut self {
            fault.at.get_or_insert(spot);
        }
        self
    }
}
