//! A controller file.

use homeon_input::{Document, Error, File, Override};
use homeon_neuro::{Block, Blueprint, Network};
use homeon_reservoir::Fdcr;

use crate::Bundled;
use crate::reservoirs::fdcr_of;

/// A checked controller file.
#[derive(Clone, Debug)]
pub struct Controller {
    /// As it is written.
    pub blueprint: Blueprint,
    /// With its modules copied out.
    pub network: Network,
    pub(crate) document: Document,
}

impl Controller {
    /// Reads and checks a controller, apart from the names that only a robot can confirm.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        Self::load_changed(file, overrides, |_| {})
    }

    /// The same, with a `change` to the blueprint before it is checked.
    pub(crate) fn load_changed(
        file: &File,
        overrides: &[Override],
        change: fn(&mut Blueprint),
    ) -> Result<Self, Error> {
        let document = Bundled::Controller.read(file, overrides)?;
        let mut blueprint: Blueprint = document.parse()?;
        change(&mut blueprint);
        let network = blueprint.expand().map_err(|problem| document.locate(problem))?;
        Ok(Self { blueprint, network, document })
    }

    /// A warning for each reservoir that has yet to be trained.
    pub fn warnings(&self) -> Vec<String> {
        let untrained = self.network.blocks.iter().filter(|block| block.spec.trained.is_none());
        let warning = |Block { name, .. }: &Block| {
            format!(
                "the reservoir {name:?} is not trained, so its readouts stay at 0; use `homeon train`"
            )
        };
        untrained.map(warning).collect()
    }

    /// Its reservoirs, if all are trained.
    pub fn reservoirs(&self) -> Option<Vec<Fdcr>> {
        let fdcr = |block: &Block| Some(fdcr_of(&block.spec, block.spec.trained.as_ref()?));
        self.network.blocks.iter().map(fdcr).collect()
    }

    /// The file that it came from.
    pub fn file(&self) -> &File {
        self.document.file()
    }

    /// The file's text, with any overrides applied.
    pub fn text(&self) -> String {
        self.document.editable().to_string()
    }
}
