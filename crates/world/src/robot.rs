//! A robot as a tree of rigid links on hinges and slides.

use nalgebra::{Isometry3, Unit, UnitQuaternion, Vector3};

use crate::{Inertia, Shape, Solid};

/// A checked description of a robot.
///
/// In the rest pose, with every angle at zero, all link frames are parallel to the world's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Robot {
    /// The name in the robot's file.
    pub name: String,
    /// What its file is written in.
    pub format: Format,
    /// Whether the root moves freely. If not, it is everything that is fixed to the world.
    pub floating: bool,
    /// The root, then the other links with parents before children.
    pub links: Vec<Link>,
    /// Joint `i` moves link `i + 1`.
    pub joints: Vec<Joint>,
    /// At most one for each joint.
    pub motors: Vec<Motor>,
    /// Named points.
    pub sites: Vec<Site>,
    /// Distance sensors.
    pub rays: Vec<Ray>,
    /// The index of each light sensor's site.
    pub light_sensors: Vec<usize>,
    /// Each joint's angle in the pose that the file suggests, if it does.
    pub keyframe: Option<Vec<f64>>,
    /// What the file asks for that is not simulated, each with its place.
    pub warnings: Vec<String>,
}

impl Robot {
    /// The mass of all links, in kg.
    pub fn mass(&self) -> f64 {
        self.links.iter().map(|link| link.inertia.mass).sum()
    }

    /// The links that can move: all of them, or all but a fixed root.
    pub fn moving_links(&self) -> &[Link] {
        &self.links[usize::from(!self.floating)..]
    }

    /// The longest side of a box around its moving links in the rest pose, in metres.
    pub fn size(&self) -> f64 {
        let (mut low, mut high) = (Vector3::repeat(f64::MAX), Vector3::repeat(f64::MIN));
        for link in self.moving_links() {
            // The size sets the engines' steps, so it must not depend on meshes that may be missing.
            let counts = |solid: &&Solid| solid.collides || !matches!(solid.shape, Shape::Mesh(_));
            let corners = link.solids.iter().filter(counts).flat_map(Solid::bounds);
            for point in corners.chain([Vector3::zeros(), link.inertia.centre]) {
                (low, high) = (low.inf(&(link.origin + point)), high.sup(&(link.origin + point)));
            }
        }
        (high - low).max().max(1e-3)
    }
}

/// A kind of robot file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MuJoCo's.
    #[default]
    Mjcf,
    /// That of ROS.
    Urdf,
}

/// A rigid part: one body of the file, with all bodies that are welded to it. A body with
/// several joints has a link without mass or shapes between each two.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The body's name.
    pub name: String,
    /// Where the link's frame is in the world in the rest pose. Its joint turns about this point.
    pub origin: Vector3<f64>,
    /// How its mass is spread.
    pub inertia: Inertia,
    /// Its shapes, in the link's frame.
    pub solids: Vec<Solid>,
}

impl Link {
    /// One without mass or shapes.
    pub(crate) fn bare(name: String, origin: Vector3<f64>) -> Self {
        Self { name, origin, inertia: Inertia::default(), solids: Vec::new() }
    }
}

/// How a joint lets its link move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JointKind {
    /// About its axis.
    Hinge,
    /// Along its axis. Its "angle" is in metres and its "torque" in newtons, here and everywhere.
    Slide,
}

/// A hinge or slide between a link and its parent.
#[derive(Clone, Debug, PartialEq)]
pub struct Joint {
    /// The name that signals use.
    pub name: String,
    /// Whether it turns or slides.
    pub kind: JointKind,
    /// The index of the parent link.
    pub parent: usize,
    /// The axis, which is the same in both links' frames.
    pub axis: Unit<Vector3<f64>>,
    /// The lowest and highest angle, in radians.
    pub limits: Option<[f64; 2]>,
    /// Viscous friction, in N·m·s/rad.
    pub damping: f64,
    /// Inertia that resists its own motion alone, such as a geared rotor's, in kg·m².
    pub armature: f64,
    /// Of its spring, in N·m/rad.
    pub stiffness: f64,
    /// The angle at which the spring is slack.
    pub slack: f64,
}

/// A servo on a joint.
#[derive(Clone, Debug, PartialEq)]
pub struct Motor {
    /// The index of its joint.
    pub joint: usize,
    /// How it turns a target into torque.
    pub servo: Servo,
    /// The most torque it gives either way, in N·m. May be infinite.
    pub max_torque: f64,
    /// How fast a controller may move a position servo's target, in rad/s. May be infinite.
    pub max_speed: f64,
    /// The engines hold targets within these bounds, which may be infinite.
    pub target_limits: [f64; 2],
}

/// A servo's control law, before the torque limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Servo {
    /// torque = `stiffness` · (target − angle) − `damping` · velocity
    Position {
        /// In N·m/rad.
        stiffness: f64,
        /// In N·m·s/rad.
        damping: f64,
    },
    /// torque = `gain` · (target − velocity)
    Velocity {
        /// In N·m·s/rad.
        gain: f64,
    },
    /// torque = `gain` · target
    Torque {
        /// 1, unless a scene changes the motor's strength.
        gain: f64,
    },
}

impl Servo {
    /// The three factors of torque = a · target − b · angle − c · velocity.
    pub fn factors(self) -> [f64; 3] {
        match self {
            Self::Position { stiffness, damping } => [stiffness, stiffness, damping],
            Self::Velocity { gain } => [gain, 0.0, gain],
            Self::Torque { gain } => [gain, 0.0, 0.0],
        }
    }
}

/// A named point and direction on a link, such as a foot.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    /// The name that signals use.
    pub name: String,
    /// The index of its link.
    pub link: usize,
    /// In the link's frame.
    pub position: Vector3<f64>,
    /// In the link's frame. A sensor on the site looks along its z axis.
    pub orientation: UnitQuaternion<f64>,
}

impl Site {
    /// A site with this `pose` in its link's frame.
    pub fn at(name: String, link: usize, pose: &Isometry3<f64>) -> Self {
        Self { name, link, position: pose.translation.vector, orientation: pose.rotation }
    }
}

/// A distance sensor that looks along its site's z axis, through its own robot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// The index of its site.
    pub site: usize,
    /// What it reads when it meets nothing sooner, in metres.
    pub range: f64,
}
