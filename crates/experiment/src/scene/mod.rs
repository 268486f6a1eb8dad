//! A robot, its surroundings, a controller and what to measure, checked once at load.

mod settings;

use std::ops::RangeInclusive;
use std::sync::Arc;

use homeon_input::{Document, Error, File, Key, Override};
use homeon_world::{Robot, World};

use self::settings::Settings;
use crate::controller::Sockets;
use crate::metrics::MetricsPlan;
use crate::{Controller, GaitSettings};

/// A checked scene.
#[derive(Clone, Debug)]
pub struct Scene {
    robot: Arc<Robot>,
    robot_file: File,
    controller: Controller,
    document: Document,
    pub(crate) sockets: Arc<Sockets>,
    pub(crate) settings: Settings,
    pub(crate) metrics: MetricsPlan,
}

impl Scene {
    /// How long an episode may be, in seconds.
    pub const SECONDS: RangeInclusive<f64> = 0.01..=10_000.0;

    /// Reads a scene with its robot and controller. Overrides of `controller.…` go to the latter.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        Self::load_with(file, None, overrides)
    }

    /// As [`Scene::load`], with another controller in place of the one that the scene names.
    pub fn load_with(
        file: &File,
        controller: Option<&File>,
        overrides: &[Override],
    ) -> Result<Self, Error> {
        let (for_controller, overrides) = Override::split_off(overrides, "controller");
        let document = Document::read(file, &overrides)?;
        let locate = |problem| document.locate(problem);
        let settings: Settings = document.parse()?;
        settings.check().map_err(locate)?;

        let robot_file = document.follow(&Key::new("robot"), &settings.robot)?;
        let robot = Arc::new(Robot::load(&robot_file)?);
        let controller_file = match controller {
            Some(file) => file.clone(),
            None => document.follow(&Key::new("controller"), &settings.controller)?,
        };
        let controller = Controller::load(&controller_file, &for_controller)?;
        let metrics = settings.metrics.plan(&robot, 1.0 / settings.control_hz).map_err(locate)?;
        let sockets = Arc::new(Sockets::new(&robot));
        let scene = Self { robot, robot_file, controller, document, sockets, settings, metrics };
        scene.check_controller(&scene.controller)?;
        Ok(scene)
    }

    /// Checks that the robot has every signal and motor that `controller` names.
    pub fn check_controller(&self, controller: &Controller) -> Result<(), Error> {
        let bound = self.sockets.bind(&controller.network.neurons);
        bound.map(drop).map_err(|problem| controller.document.locate(problem))
    }

    /// The file that it came from.
    pub fn file(&self) -> &File {
        self.document.file()
    }

    /// The robot.
    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    /// The controller that it runs unless given another.
    pub fn controller(&self) -> &Controller {
        &self.controller
    }

    /// The length of a try unless given another.
    pub fn seconds(&self) -> f64 {
        self.settings.seconds
    }

    /// The time between control steps, in seconds.
    pub fn period(&self) -> f64 {
        1.0 / self.settings.control_hz
    }

    /// The feet, if the scene measures a gait.
    pub fn gait(&self) -> Option<&GaitSettings> {
        self.settings.metrics.gait.as_ref()
    }

    /// The names of its metrics, in the order in which they are reported.
    pub fn metric_names(&self) -> Vec<&'static str> {
        self.metrics.names()
    }

    /// Why the lanes engine cannot run it, if so.
    pub fn lanes_obstacle(&self) -> Option<String> {
        homeon_physics::lanes_obstacle(&self.world(0))
    }

    /// The world of the try with this seed.
    pub fn world(&self, _seed: u64) -> World {
        World {
            period: self.period(),
            gravity: self.settings.gravity,
            ..World::new(self.robot.clone())
        }
    }

    /// The names and contents of scene.toml and all that it refers to, for a folder of their own.
    pub fn files(&self) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
        let mut scene = self.document.editable();
        scene["robot"] = toml_edit::value("robot.xml");
        scene["controller"] = toml_edit::value("controller.toml");
        Ok(vec![
            ("robot.xml", self.robot_file.read()?.into_owned()),
            ("controller.toml", self.controller.text().into_bytes()),
            ("scene.toml", scene.to_string().into_bytes()),
        ])
    }
}
