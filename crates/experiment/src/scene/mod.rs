//! A robot, its surroundings, a controller and what to measure, checked once at load.

mod body;
mod fittings;
mod motors;
mod settings;
mod start;
mod variation;

use std::ops::RangeInclusive;
use std::sync::Arc;

use homeon_input::{Document, Error, File, Key, Override, Problem};
use homeon_math::Seed;
use homeon_neuro::{Blueprint, Network};
use homeon_world::{Robot, World};

pub(crate) use self::body::rotation;
pub(crate) use self::fittings::{Push, find, find_joint, find_new_site};
pub(crate) use self::settings::Settings;
use crate::controller::Sockets;
use crate::metrics::MetricsPlan;
use crate::{Bundled, Controller, Cues, Expectations, GaitSettings, SwingSettings};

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
    pub(crate) pushes: Arc<[Push]>,
    pub(crate) cues: Option<Arc<Cues>>,
}

impl Scene {
    /// How long an episode may be, in seconds.
    pub const SECONDS: RangeInclusive<f64> = 0.01..=10_000.0;

    /// The length of a try as it is typed, or else advice.
    pub fn parse_seconds(text: &str) -> Result<f64, String> {
        let range = Self::SECONDS;
        let seconds = text.parse().ok().filter(|seconds| range.contains(seconds));
        seconds.ok_or_else(|| format!("use a number from {} to {}", range.start(), range.end()))
    }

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
        Self::load_changed(file, controller, overrides, |_| {})
    }

    /// The same, with a `change` to the controller before it is checked.
    pub(crate) fn load_changed(
        file: &File,
        controller: Option<&File>,
        overrides: &[Override],
        change: fn(&mut Blueprint),
    ) -> Result<Self, Error> {
        let (for_controller, overrides) = Override::split_off(overrides, "controller");
        let document = Bundled::Scene.read(file, &overrides)?;
        let locate = |problem| document.locate(problem);
        let settings: Settings = document.parse()?;
        settings.check().map_err(locate)?;

        let robot_file = document.follow(&Key::new("robot"), &settings.robot)?;
        let mut robot = Robot::load(&robot_file)?;
        settings.body.fit(&mut robot).map_err(locate)?;
        fittings::reshape(&mut robot, &settings.links).map_err(locate)?;
        settings.motors.fit(&mut robot).map_err(locate)?;
        settings.sensors.fit(&mut robot).map_err(locate)?;
        settings.arena.check(robot.size(), &Key::new("arena")).map_err(locate)?;
        settings.start.check(&robot).map_err(locate)?;
        let period = 1.0 / settings.control_hz;
        let pushes = fittings::timetable(&settings.events, &robot, period).map_err(locate)?.into();
        let cues = settings.cues.as_ref().map(|cues| cues.check(&robot, period).map(Arc::new));
        let cues = cues.transpose().map_err(locate)?;
        if let Some(train) = &settings.train {
            train.check(cues.as_deref(), period).map_err(locate)?;
        }
        let robot = Arc::new(robot);

        let controller_file = match controller {
            Some(file) => file.clone(),
            None => Bundled::Controller.follow(&document, "controller", &settings.controller)?,
        };
        let controller = Controller::load_changed(&controller_file, &for_controller, change)?;
        let metrics = settings.metrics.plan(&robot, period, cues.is_some()).map_err(locate)?;
        if let Some(expectations) = &settings.expect {
            expectations.check(&metrics.names()).map_err(locate)?;
        }
        let sockets = Arc::new(Sockets::new(&robot, cues.as_deref()));
        let scene = Self {
            robot,
            robot_file,
            controller,
            document,
            sockets,
            settings,
            metrics,
            pushes,
            cues,
        };
        scene.check_controller(&scene.controller)?;
        if let (world, false) = scene.set_up(0) {
            return Err(scene.document.locate(scene.settings.start.blocked(&world)));
        }
        Ok(scene)
    }

    /// Checks that the robot has every signal and motor that `controller` names.
    pub fn check_controller(&self, controller: &Controller) -> Result<(), Error> {
        let bound = self.sockets.bind(&controller.network);
        bound.map(drop).map_err(|problem| controller.document.locate(problem))
    }

    /// Whether a network would pass [`Scene::check_controller`].
    pub fn accepts(&self, network: &Network) -> bool {
        self.sockets.bind(network).is_ok()
    }

    /// The file that the robot came from.
    pub fn robot_file(&self) -> &File {
        &self.robot_file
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

    /// The opening seconds that measures of steady behaviour leave out.
    pub fn settling_seconds(&self) -> f64 {
        self.settings.metrics.settle
    }

    /// The number of control steps in a try of this length.
    pub fn steps_in(&self, seconds: f64) -> u64 {
        (seconds / self.period()).round().max(1.0) as u64
    }

    /// The feet, if the scene measures a gait.
    pub fn gait(&self) -> Option<&GaitSettings> {
        self.settings.metrics.gait.as_ref()
    }

    /// The two joints, if the scene measures a swing.
    pub fn swing(&self) -> Option<&SwingSettings> {
        self.settings.metrics.swing.as_ref()
    }

    /// The cues, if it has any.
    pub fn cues(&self) -> Option<&Cues> {
        self.cues.as_deref()
    }

    pub(crate) fn locate(&self, problem: Problem) -> Error {
        self.document.locate(problem)
    }

    /// Whether the scene measures how the robot gets around.
    pub fn measures_travel(&self) -> bool {
        self.settings.metrics.travel.is_some()
    }

    /// The names of its metrics, in the order in which they are reported.
    pub fn metric_names(&self) -> Vec<&'static str> {
        self.metrics.names()
    }

    /// The bounds that its metrics should keep, if it has any.
    pub fn expectations(&self) -> Option<&Expectations> {
        self.settings.expect.as_ref()
    }

    /// A warning if tries of this length leave next to nothing to measure after settling.
    pub fn settling_warning(&self, seconds: f64) -> Option<String> {
        let settle = self.settings.metrics.settle;
        let settles = self.gait().is_some() || self.swing().is_some();
        (settles && settle < seconds && seconds < 1.25 * settle).then(|| {
            format!("a try of {seconds} s is measured only after {settle} s; make it longer, or lower `metrics.settle`")
        })
    }

    /// Why the lanes engine cannot run it, if so.
    pub fn lanes_obstacle(&self) -> Option<String> {
        homeon_physics::lanes_obstacle(&self.world(0))
    }

    /// The world of the try with this seed.
    pub fn world(&self, seed: u64) -> World {
        self.set_up(seed).0
    }

    /// The world of a try, and whether the robot found a free place in it.
    pub(crate) fn set_up(&self, seed: u64) -> (World, bool) {
        let mut world = World {
            period: self.period(),
            gravity: self.settings.gravity,
            arena: self.settings.arena.build(self.robot.size(), Seed(seed)),
            ..World::new(self.settings.variation.robot(&self.robot, Seed(seed)))
        };
        let is_free = self.settings.start.place(&mut world, Seed(seed));
        (world, is_free)
    }

    /// The names and contents of scene.toml and all that it refers to, for a folder of their own.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let mut scene = self.document.editable();
        let mut files = Robot::files(&self.robot_file)?;
        scene["robot"] = toml_edit::value(&files[0].0);
        scene["controller"] = toml_edit::value("controller.toml");
        files.push(("controller.toml".into(), self.controller.text().into_bytes()));
        files.push(("scene.toml".into(), scene.to_string().into_bytes()));
        Ok(files)
    }
}
