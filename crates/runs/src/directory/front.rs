//! The Pareto front of a run with several objectives: pareto.csv and the controllers in pareto/.

use std::fs;
use std::path::PathBuf;

use homeon_input::{Error, File, Survives};
use homeon_sim::csv_text;

use super::checkpoint::numbered;
use crate::storage;
use crate::{AnyRecipe, Fitness, RunDirectory, RunError};

/// The controllers of the last generation that no other beats in every objective.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Front {
    /// The formula of each objective. More is better.
    pub objectives: Vec<String>,
    /// By falling first objective.
    pub members: Vec<FrontMember>,
}

/// One controller of a [`Front`], with its figures from the search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrontMember {
    /// Its file.
    pub controller: File,
    /// Its id in the search.
    pub id: u64,
    /// Its fitness.
    pub fitness: f64,
    /// Its value in each objective.
    pub objectives: Vec<f64>,
}

impl RunDirectory {
    /// The front as of when the run last ended or was stopped, if its recipe has objectives.
    pub fn front(&self) -> Result<Option<Front>, Error> {
        let path = self.front_path();
        if !path.exists() {
            return Ok(None);
        }
        let AnyRecipe::Robot(recipe) = self.recipe()? else { return Ok(None) };
        let objectives: Vec<_> =
            recipe.objectives().iter().map(|one| one.text().to_owned()).collect();
        let unreadable = |fault: &dyn std::fmt::Display| {
            let help = "remove it and result.json, and `homeon evolve --resume` writes both anew";
            Error::new(format!("cannot read the front: {fault}")).at(path.display()).help(help)
        };
        let table = storage::read(&path).map_err(|error| unreadable(&error))?;
        let mut reader = csv::Reader::from_reader(&table[..]);
        let member = |record: csv::Result<csv::StringRecord>| {
            let row = record.and_then(|record| record.deserialize(None));
            let (name, id, fitness, values): (String, _, _, Vec<f64>) =
                row.map_err(|error| unreadable(&error))?;
            if values.len() != objectives.len() {
                return Err(unreadable(&"its columns have been changed"));
            }
            let controller = File::on_disk(self.path().join(name));
            Ok(FrontMember { controller, id, fitness, objectives: values })
        };
        let members = reader.records().map(member).collect::<Result<_, _>>()?;
        Ok(Some(Front { objectives, members }))
    }

    /// Takes each member's id, its fitness followed by its objectives, and its controller's text.
    pub(crate) fn write_front<'a>(
        &self,
        objectives: &[Fitness],
        members: impl Iterator<Item = (u64, &'a [f64], String)>,
    ) -> Result<(), RunError> {
        let folder = self.path().join("pareto");
        fs::create_dir_all(&folder).map_err(RunError::writing(&folder))?;
        let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        let formulas: Vec<_> = objectives.iter().map(|one| csv_text(one.text())).collect();
        table.serialize(("controller", "id", "fitness", formulas)).expect("a row is flat");
        let mut count = 0;
        for (id, values, text) in members {
            count += 1;
            let name = format!("pareto/{count:04}.toml");
            storage::replace(&self.path().join(&name), text.as_bytes(), Survives::Kill)?;
            table.serialize((name, id, values)).expect("a row is flat");
        }
        let table = table.into_inner().expect("writing to memory cannot fail");
        storage::replace(&self.front_path(), &table, Survives::Kill)?;
        let mut stale = numbered(&folder, "toml").into_iter().filter(|(number, _)| *number > count);
        stale.try_for_each(|(_, path)| storage::remove(&path))
    }

    fn front_path(&self) -> PathBuf {
        self.path().join("pareto.csv")
    }
}
