//! A robot as a tree of rigid links on hinges.

use nalgebra::{Matrix3, Unit, UnitQuaternion, Vector3};

use crate::Solid;

/// A checked description of a robot.
///
/// In the rest pose, with every angle at zero, all link frames are parallel to the world's.
#[derive(Clone, Debug, PartialEq)]
pub struct Robot {
    /// The name in the robot's file.
    pub name: String,
    /// Whether the root moves freely. If not, it is everything that is fixed to the world.
    pub floating: bool,
    /// The root, then the other links with parents before children.
    pub links: Vec<Link>,
    /// Joint `i` turns link `i + 1`.
    pub joints: Vec<Joint>,
    /// At most one for each joint.
    pub motors: Vec<Motor>,
    /// Named points.
    pub sites: Vec<Site>,
    /// Distance sensors.
    pub rays: Vec<Ray>,
    /// The index of each light sensor's site.
    pub light_sensors: Vec<usize>,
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
            let corners = link.solids.iter().flat_map(|solid| {
                let (centre, half) = (solid.pose.translation.vector, solid.half_extents());
                [centre - half, centre + half]
            });
            for point in corners.chain([Vector3::zeros(), link.inertia.centre]) {
                (low, high) = (low.inf(&(link.origin + point)), high.sup(&(link.origin + point)));
            }
        }
        (high - low).max().max(1e-3)
    }
}

/// A rigid part: one body of the file, with all bodies that are welded to it.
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

/// Mass properties in a link's frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia {
    /// In kg.
    pub mass: f64,
    /// The centre of mass.
    pub centre: Vector3<f64>,
    /// The inertia tensor about the centre of mass, in kg·m².
    pub tensor: Matrix3<f64>,
}

/// A hinge between a link and its parent.
#[derive(Clone, Debug, PartialEq)]
pub struct Joint {
    /// The name that signals use.
    pub name: String,
    /// The index of the parent link.
    pub parent: usize,
    /// The axis, which is the same in both links' frames.
    pub axis: Unit<Vector3<f64>>,
    /// The lowest and highest angle, in radians.
    pub limits: Option<[f64; 2]>,
    /// Viscous friction, in N·m·s/rad.
    pub damping: f64,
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

/// A distance sensor that looks along its site's z axis, through its own robot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// The index of its site.
    pub site: usize,
    /// What it reads when it meets nothing sooner, in metres.
    pub range: f64,
}
