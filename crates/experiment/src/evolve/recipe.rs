//! What to evolve and how, checked once at load.

use homeon_evolution::{Constraints, Encoding, Schedule, StageSpec};
use homeon_input::{Document, Error, File, Key, Override};
use serde::Deserialize;

use super::Fitness;
use super::retest::{Retest, RetestSpec};
use crate::{Bundled, Controller, Scene};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RecipeSpec {
    scene: String,
    start: Option<String>,
    fitness: String,
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    constraints: Constraints,
    stages: Vec<StageSpec>,
    #[serde(default)]
    retest: RetestSpec,
}

/// A checked recipe that evolves a controller in a scene.
#[derive(Clone, Debug)]
pub struct Recipe {
    document: Document,
    scene: Scene,
    start: Controller,
    fitness: Fitness,
    seed: u64,
    schedule: Schedule,
    pub(super) encoding: Encoding,
    pub(super) retest: Option<Retest>,
}

impl Recipe {
    /// Reads a recipe with its scene and starting controller. Overrides of `scene.…` and `start.…`
    /// go to those.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        let (for_scene, overrides) = Override::split_off(overrides, "scene");
        let (for_start, overrides) = Override::split_off(&overrides, "start");
        let document = Bundled::Recipe.read(file, &overrides)?;
        let locate = |problem| document.locate(problem);
        let spec: RecipeSpec = document.parse()?;

        let scene =
            Scene::load(&Bundled::Scene.follow(&document, "scene", &spec.scene)?, &for_scene)?;
        let (inherited, _) = Override::split_off(&for_scene, "controller");
        let start = match (&spec.start, inherited.first()) {
            (None, _) => {
                Controller::load(scene.controller().file(), &[inherited, for_start].concat())
            }
            (Some(name), None) => {
                Controller::load(&Bundled::Controller.follow(&document, "start", name)?, &for_start)
            }
            (Some(_), Some(change)) => {
                Err(Error::new("this recipe does not use the scene's controller")
                    .at(change)
                    .help("change the one that it starts from, with --set start.KEY=VALUE"))
            }
        }?;
        scene.check_controller(&start)?;

        let fitness = Fitness::new(&spec.fitness, &scene.metric_names(), &Key::new("fitness"));
        let encoding = Encoding::new(&start.blueprint, &spec.constraints, &Key::new("constraints"));
        Ok(Self {
            fitness: fitness.map_err(locate)?,
            encoding: encoding.map_err(locate)?,
            schedule: Schedule::new(&spec.stages, &Key::new("stages")).map_err(locate)?,
            retest: spec
                .retest
                .check(Some(scene.seconds()), &Key::new("retest"))
                .map_err(locate)?,
            seed: spec.seed,
            document,
            scene,
            start,
        })
    }

    /// The file that it came from.
    pub fn file(&self) -> &File {
        self.document.file()
    }

    /// Where candidates are tried.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The controller that evolution starts from.
    pub fn start(&self) -> &Controller {
        &self.start
    }

    /// What is maximised.
    pub fn fitness(&self) -> &Fitness {
        &self.fitness
    }

    /// The seed of all random choices.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The settings of each generation.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The names and contents of evolve.toml and all that it refers to, for a folder of their own.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let mut recipe = self.document.editable();
        recipe["scene"] = toml_edit::value("scene.toml");
        recipe["start"] = toml_edit::value("start.toml");
        let mut files = self.scene.files()?;
        files.push(("start.toml".into(), self.start.text().into_bytes()));
        files.push(("evolve.toml".into(), recipe.to_string().into_bytes()));
        Ok(files)
    }
}
