//! A list of terms that is itself a term.

/// Defines `$Terms`, with a field for each term that a scene may have, and `$Live`, its state in a
/// try. Each stage goes to the terms in the order of the list. Calls through `dyn` would leave the
/// vector code, so this is a macro.
///
/// A term is bound if the expression after its type gives settings. Its field's name is the last
/// part of its key.
macro_rules! term_list {
    (
        $Terms:ident, $Live:ident, $settings:ident: $Settings:ty;
        $($name:ident: $Term:ty = $found:expr,)*
    ) => {
        #[derive(Clone, Debug)]
        pub(crate) struct $Terms {
            $(pub $name: Option<$Term>,)*
        }

        #[derive(Clone, Debug)]
        pub(crate) struct $Live<R: homeon_math::Real> {
            $(pub $name: Option<<$Term as $crate::terms::Term>::Live<R>>,)*
        }

        const _: () = {
            use homeon_input::{Key, Problem};
            use homeon_math::Real;
            use homeon_physics::Engine;
            use $crate::terms::{Binding, Endings, Live, Start, Term, View};

            impl Term for $Terms {
                type Settings = $Settings;
                type Live<R: Real> = $Live<R>;

                fn offer($settings: &$Settings, key: &Key, signals: &mut $crate::Signals) -> Result<(), Problem> {
                    $($found.map_or(Ok(()), |found| <$Term>::offer(found, &key.child(stringify!($name)), signals))?;)*
                    Ok(())
                }

                fn bind($settings: &$Settings, key: &Key, binding: &mut Binding) -> Result<Self, Problem> {
                    Ok(Self {
                        $($name: $found
                            .map(|found| <$Term>::bind(found, &key.child(stringify!($name)), binding))
                            .transpose()?,)*
                    })
                }

                fn metrics(&self) -> Vec<&'static str> {
                    [$(self.$name.as_ref().map(Term::metrics),)*].into_iter().flatten().flatten().collect()
                }

                fn start<R: Real>(&self, start: &Start<R>) -> $Live<R> {
                    $Live { $($name: self.$name.as_ref().map(|term| term.start(start)),)* }
                }
            }

            impl<R: Real> Live<R> for $Live<R> {
                fn prepare<E: Engine<Real = R>>(&mut self, step: u64, engine: &mut E, inputs: &mut [f64]) {
                    $(if let Some(term) = &mut self.$name { Live::<R>::prepare(term, step, engine, inputs) })*
                }

                fn settle(&mut self) {
                    $(if let Some(term) = &mut self.$name { Live::<R>::settle(term) })*
                }

                #[inline(always)]
                fn pass(&mut self, targets: &mut [R]) {
                    $(if let Some(term) = &mut self.$name { term.pass(targets) })*
                }

                #[inline(always)]
                fn check(&self, view: &View<R>, endings: &mut Endings) {
                    $(if let Some(term) = &self.$name { term.check(view, endings) })*
                }

                #[inline(always)]
                fn observe(&mut self, view: &View<R>) {
                    $(if let Some(term) = &mut self.$name { term.observe(view) })*
                }

                #[inline(always)]
                fn conclude(&self, view: &View<R>, endings: &mut Endings) {
                    $(if let Some(term) = &self.$name { term.conclude(view, endings) })*
                }

                fn report(&self, lane: usize, values: &mut Vec<f64>) {
                    $(if let Some(term) = &self.$name { Live::<R>::report(term, lane, values) })*
                }
            }
        };
    };
}

pub(super) use term_list;
