//! The values of the signals that one reader has chosen.

use std::ops::Index;
use std::sync::Arc;

use homeon_math::Real;

use super::family::Frame;
use super::source::Source;
use super::table::Signals;

/// The signals that one reader needs, in the order in which it chose them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection(Arc<Vec<Source>>);

/// Where a chosen signal stands in the [`Readings`] of its selection.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot(usize);

impl Selection {
    /// Chooses the signal of this name, if there is one.
    pub fn add(&mut self, signals: &Signals, name: &str) -> Option<Slot> {
        Arc::make_mut(&mut self.0).push(signals.source(name)?.clone());
        Some(Slot(self.0.len() - 1))
    }

    pub fn readings<R: Real>(&self) -> Readings<R> {
        Readings { selection: self.clone(), values: vec![R::zero(); self.0.len()] }
    }
}

/// Room for the values of some signals, which [`crate::Episode::read`] fills.
#[derive(Clone, Debug)]
pub struct Readings<R> {
    selection: Selection,
    values: Vec<R>,
}

impl<R: Real> Readings<R> {
    /// For the signals with these `names`, if the table has them all.
    pub fn new<'a>(signals: &Signals, names: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut selection = Selection::default();
        names.into_iter().try_for_each(|name| selection.add(signals, name).map(drop))?;
        Some(selection.readings())
    }

    /// In the order of the names.
    pub fn values(&self) -> impl Iterator<Item = R> {
        self.values.iter().copied()
    }

    /// The first lane's values. The time and the inputs keep their double precision.
    pub(crate) fn exact(&self, frame: &Frame<R>) -> impl Iterator<Item = f64> {
        self.selection.0.iter().zip(&self.values).map(|(source, value)| match source {
            Source::Clock(_) => frame.time,
            Source::Input(input) => frame.inputs[input.0],
            _ => value.lane(0),
        })
    }

    /// Not inlined, since every kind of signal is compiled into it.
    #[inline(never)]
    pub(crate) fn refresh(&mut self, frame: &Frame<R>) {
        R::vectorized(
            #[inline(always)]
            || {
                for (value, source) in self.values.iter_mut().zip(self.selection.0.iter()) {
                    *value = source.read(frame);
                }
            },
        );
    }
}

impl<R> Index<Slot> for Readings<R> {
    type Output = R;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &R {
        &self.values[slot.0]
    }
}
