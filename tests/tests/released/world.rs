//! What `homeon_world` has released.

use std::fmt::Debug;
use std::sync::Arc;

use homeon_world::{
    Arena, ArenaSpec, Bumps, Format, Inertia, Joint, JointKind, Light, Link, Mesh, Motor, Ray,
    Robot, Servo, Shape, Signal, Site, Solid, Start, StartZone, World,
};
use nalgebra::{Isometry3, Matrix3, Unit, UnitQuaternion, Vector2, Vector3};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;

fields! {
    Arena {
        bumps: Option<Arc<Bumps>>, obstacles: Vec<Solid>, ramps: Vec<Solid>, lights: Vec<Light>,
        start: Option<StartZone>, exit: Option<f64>
    }
    Inertia { mass: f64, centre: Vector3<f64>, tensor: Matrix3<f64> }
    Joint {
        name: String, kind: JointKind, parent: usize, axis: Unit<Vector3<f64>>,
        limits: Option<[f64; 2]>, damping: f64, armature: f64, stiffness: f64, slack: f64
    }
    Light { at: [f64; 3], brightness: f64, reach: f64 }
    Link { name: String, origin: Vector3<f64>, inertia: Inertia, solids: Vec<Solid> }
    Motor { joint: usize, servo: Servo, max_torque: f64, max_speed: f64, target_limits: [f64; 2] }
    Ray { site: usize, range: f64 }
    Robot {
        name: String, format: Format, floating: bool, links: Vec<Link>, joints: Vec<Joint>,
        motors: Vec<Motor>, sites: Vec<Site>, rays: Vec<Ray>, light_sensors: Vec<usize>,
        keyframe: Option<Vec<f64>>, warnings: Vec<String>
    }
    Site { name: String, link: usize, position: Vector3<f64>, orientation: UnitQuaternion<f64> }
    Solid {
        shape: Shape, pose: Isometry3<f64>, collides: bool, friction: f64, colour: Option<[f32; 4]>
    }
    Start { offset: Vector3<f64>, heading: f64, angles: Vec<f64> }
    StartZone { centre: Vector2<f64>, spread: Vector2<f64>, heading_spread: f64 }
    World { robot: Arc<Robot>, arena: Arena, period: f64, gravity: f64, start: Start }
}

members! {
    Arena { bounds }
    ArenaSpec { build, check }
    Bumps { CELLS, new, spacing, at_node, at }
    Light { check, seen_from }
    Mesh { triangles, corners }
    Motor { scale_strength }
    Robot {
        trunk, roams, poses, carried, carried_inertia, reach, is_wheel, load, from_text, files,
        scale_mass, scale_friction, scale_strength, turn, set_mass, set_length, mass, moving_links,
        size, set_servo, set_fixed, position_servo, velocity_servo, signals, targets
    }
    Servo { factors }
    Site { at }
    Solid { is_visible, farthest, bounds, half_extents }
    World { new }
}

implements! {
    Arena { Clone, Debug, Default, Send, Sync }
    ArenaSpec { Clone, Debug, Default, DeserializeOwned, JsonSchema, Send, Sync }
    Bumps { Clone, Debug, PartialEq, Send, Sync }
    Format { Copy, Debug, Default, Eq, Send, Sync }
    Inertia { Copy, Debug, Default, PartialEq, Send, Sync }
    Joint { Clone, Debug, PartialEq, Send, Sync }
    JointKind { Copy, Debug, Eq, Send, Sync }
    Light { Copy, Debug, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Link { Clone, Debug, PartialEq, Send, Sync }
    Mesh { Debug, PartialEq, Send, Sync }
    Motor { Clone, Debug, PartialEq, Send, Sync }
    Ray { Copy, Debug, PartialEq, Send, Sync }
    Robot { Clone, Debug, Default, PartialEq, Send, Sync }
    Servo { Copy, Debug, PartialEq, Send, Sync }
    Shape { Clone, Debug, PartialEq, Send, Sync }
    Signal { Copy, Debug, Eq, Send, Sync }
    Site { Clone, Debug, PartialEq, Send, Sync }
    Solid { Clone, Debug, PartialEq, Send, Sync }
    Start { Clone, Debug, PartialEq, Send, Sync }
    StartZone { Copy, Debug, PartialEq, Send, Sync }
    World { Clone, Debug, Send, Sync }
}

fn match_format(value: Format) {
    match value {
        Format::Mjcf | Format::Urdf => (),
        _ => (),
    }
}

fn match_joint_kind(value: JointKind) {
    match value {
        JointKind::Hinge | JointKind::Slide => (),
    }
}

fn match_servo(value: Servo) {
    match value {
        Servo::Position { stiffness, damping } => crate::is::<(f64, f64)>((stiffness, damping)),
        Servo::Velocity { gain } => crate::is::<f64>(gain),
        Servo::Torque { gain } => crate::is::<f64>(gain),
    }
}

fn match_shape(value: Shape) {
    match value {
        Shape::Sphere { radius } => crate::is::<f64>(radius),
        Shape::Capsule { radius, half_length } => crate::is::<(f64, f64)>((radius, half_length)),
        Shape::Cylinder { radius, half_length } => crate::is::<(f64, f64)>((radius, half_length)),
        Shape::Box { half_size } => crate::is::<Vector3<f64>>(half_size),
        Shape::Mesh(a) => crate::is::<Arc<Mesh>>(a),
    }
}

fn match_signal(value: Signal) {
    match value {
        Signal::Roll | Signal::Pitch | Signal::Yaw => (),
        Signal::Angle(a) => crate::is::<usize>(a),
        Signal::Velocity(a) => crate::is::<usize>(a),
        Signal::Contact(a) => crate::is::<usize>(a),
        Signal::Distance(a) => crate::is::<usize>(a),
        Signal::Light(a) => crate::is::<usize>(a),
    }
}

fn inertia_with_moments(this: &Inertia, change: impl Fn(Vector3<f64>) -> Vector3<f64>) {
    let _: Inertia = Inertia::with_moments(this, change);
}
