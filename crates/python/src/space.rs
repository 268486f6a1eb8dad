//! `homeon.Evaluator`: from vectors to jobs.

use homeon_evolution::{Dimension, FreeParameter};
use homeon_experiment::{Backend, Evaluator, Kit, Tries};
use homeon_input::Error;
use pyo3::prelude::*;

use crate::fault::Result;
use crate::recipe::robot_recipe;
use crate::scoring::Job;
use crate::{arguments, arrays};

/// The free numbers of a recipe's starting controller, and the tries that each vector gets.
#[pyclass(frozen, module = "homeon._native")]
pub struct Space {
    evaluator: Evaluator,
    space: homeon_evolution::Space,
    tries: Tries,
}

#[pymethods]
impl Space {
    #[new]
    #[pyo3(signature = (kit, tries, seconds))]
    fn new(kit: &str, tries: Option<usize>, seconds: Option<f64>) -> Result<Self> {
        let kit: Kit = serde_json::from_str(kit)?;
        let evaluator = Evaluator::new(&kit)?;
        let recipe = robot_recipe(evaluator.recipe())?;
        let space = recipe.encoding().space(&recipe.encoding().start());
        if space.parameters().is_empty() {
            let error =
                Error::new("the constraints leave no number of the starting controller free");
            return Err(error.help("give a bias, weight or rate a range in [constraints]").into());
        }
        let stage = recipe.schedule().stages()[0];
        let seconds = seconds.map_or(Ok(stage.seconds), arguments::seconds)?;
        let tries =
            Tries::on(Backend::named(kit.engine())?, 0, tries.unwrap_or(stage.tries), seconds);
        Ok(Self { evaluator, space, tries })
    }

    /// The names, and each one's start, lowest and highest value.
    fn parameters(&self) -> (Vec<String>, Vec<[f64; 3]>) {
        let fields = |parameter: &FreeParameter| {
            let Dimension { start, min, max, .. } = parameter.dimension;
            (parameter.name.clone(), [start, min, max])
        };
        self.space.parameters().iter().map(fields).unzip()
    }

    fn metric_names(&self) -> Vec<&'static str> {
        self.evaluator.recipe().metric_names()
    }

    fn job(&self, vectors: &[u8], seed: u64) -> Result<Job> {
        let (width, mut tries) = (self.space.parameters().len(), self.tries.clone());
        tries.seed = seed;
        let genomes =
            arrays::rows(vectors, width)?.chunks(width).map(|row| self.space.genome(row)).collect();
        Ok(Job(self.evaluator.job(genomes, tries).into()))
    }

    fn controller(&self, vector: &[u8]) -> Result<String> {
        let genome = self.space.genome(&arrays::vector(vector, self.space.parameters().len())?);
        let recipe = robot_recipe(self.evaluator.recipe())?;
        Ok(recipe.controller_file(&genome, "From a vector of its free numbers."))
    }
}
