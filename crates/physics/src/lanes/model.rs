//! A world reduced to the constants that a step needs. All lanes share them.

use std::sync::Arc;

use homeon_math::{Real, Rotation, Vec3};
use homeon_world::{Bumps, Inertia, JointKind, Link, Robot, World};
use nalgebra::{Rotation3, Vector3};

use super::contact::{ContactLaw, Probe};
use super::drive::Drive;
use crate::engine::short_steps;

/// Three coordinates, to be copied into all lanes.
pub(super) type Constant = [f32; 3];

pub(super) fn constant(vector: Vector3<f64>) -> Constant {
    vector.cast().into()
}

#[derive(Debug)]
pub(super) struct Model {
    pub step: f32,
    pub substeps: usize,
    pub gravity: f32,
    pub floating: bool,
    /// The link that the state reports as the root.
    pub trunk: usize,
    /// Where the root starts.
    pub home: Constant,
    pub law: ContactLaw,
    pub bumps: Option<Arc<Bumps>>,
    /// In the order of the robot's links.
    pub bodies: Vec<Body>,
    /// In the order of the robot's joints.
    pub hinges: Vec<Hinge>,
    pub probes: Vec<Probe>,
    /// Each site's link and position.
    pub sites: Vec<(usize, Constant)>,
    /// The joints, depth first. Only one path from the root is open at a time, which keeps the
    /// step's scratch space in the first-level cache.
    pub tour: Vec<Visit>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Visit {
    Enter(usize),
    Leave(usize),
}

/// A link, in a frame of its own whose z axis is its hinge's.
#[derive(Debug)]
pub(super) struct Body {
    /// From the link's frame into this one.
    from_link: Rotation3<f64>,
    /// The link's axes in this frame.
    axes: [Constant; 3],
    pub mass: f32,
    pub centre: Constant,
    pub tensor: Tensor,
    pub probes: std::ops::Range<usize>,
    /// How far its shapes reach from its origin.
    pub reach: f32,
}

/// An inertia tensor as `middle` · 1 + `above` `above`ᵀ − `below` `below`ᵀ. Turning a vector or two
/// is cheaper than turning a matrix, and a rod needs only one.
#[derive(Debug)]
pub(super) struct Tensor {
    pub middle: f32,
    pub above: Option<Constant>,
    pub below: Option<Constant>,
}

/// A hinge, or a slide along the same axis.
#[derive(Debug)]
pub(super) struct Hinge {
    pub slides: bool,
    pub parent: usize,
    /// The number of joints between its link and the root, itself included.
    pub depth: usize,
    /// The child's origin, z axis and x axis at angle zero, in the parent's frame.
    pub anchor: Constant,
    pub axis: Constant,
    pub reference: Constant,
    pub drive: Drive,
}

impl Model {
    pub fn new(world: &World) -> Self {
        let robot = &*world.robot;
        let substeps = short_steps(world);
        let step = world.period / substeps as f64;

        let mut probes = Vec::new();
        let mut bodies = vec![Body::new(&robot.links[0], Rotation3::identity(), &mut probes)];
        let mut hinges: Vec<Hinge> = Vec::new();
        for (index, (joint, link)) in robot.joints.iter().zip(&robot.links[1..]).enumerate() {
            let reference = perpendicular(&joint.axis);
            let axes = [reference, joint.axis.cross(&reference), *joint.axis];
            let into_parent = bodies[joint.parent].from_link;
            hinges.push(Hinge {
                slides: joint.kind == JointKind::Slide,
                parent: joint.parent,
                depth: joint.parent.checked_sub(1).map_or(1, |above| hinges[above].depth + 1),
                anchor: constant(into_parent * (link.origin - robot.links[joint.parent].origin)),
                axis: constant(into_parent * *joint.axis),
                reference: constant(into_parent * reference),
                drive: Drive::new(robot, index, step),
            });
            bodies.push(Body::new(
                link,
                Rotation3::from_basis_unchecked(&axes).inverse(),
                &mut probes,
            ));
        }
        let sites = (robot.sites.iter())
            .map(|site| (site.link, constant(bodies[site.link].from_link * site.position)))
            .collect();
        Self {
            step: step as f32,
            substeps,
            gravity: world.gravity as f32,
            floating: robot.floating,
            trunk: robot.trunk(),
            home: constant(robot.links[0].origin + world.start.offset),
            law: ContactLaw::new(robot, step),
            bumps: world.arena.bumps.clone(),
            bodies,
            hinges,
            probes,
            sites,
            tour: tour(robot),
        }
    }
}

impl Body {
    fn new(link: &Link, from_link: Rotation3<f64>, probes: &mut Vec<Probe>) -> Self {
        let first = probes.len();
        let solids = link.solids.iter().filter(|solid| solid.collides);
        probes.extend(solids.flat_map(|solid| Probe::covering(solid, &from_link)));
        Self {
            from_link,
            axes: [0, 1, 2].map(|axis| constant(from_link.matrix().column(axis).into())),
            mass: link.inertia.mass as f32,
            centre: constant(from_link * link.inertia.centre),
            tensor: Tensor::new(&link.inertia, &from_link),
            probes: first..probes.len(),
            reach: probes[first..].iter().map(Probe::reach).fold(f32::NEG_INFINITY, f32::max),
        }
    }

    /// The axes of the link's own frame, given those of this one.
    #[inline(always)]
    pub fn link_axes<R: Real>(&self, rotation: &Rotation<R>) -> Rotation<R> {
        let [x, y, z] = self.axes;
        Rotation {
            x: rotation.apply(Vec3::splat(x)),
            y: rotation.apply(Vec3::splat(y)),
            z: rotation.apply(Vec3::splat(z)),
        }
    }
}

impl Tensor {
    fn new(inertia: &Inertia, from_link: &Rotation3<f64>) -> Self {
        let principal = inertia.tensor.symmetric_eigen();
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| principal.eigenvalues[a].total_cmp(&principal.eigenvalues[b]));
        let middle = principal.eigenvalues[order[1]];
        let excess = |axis: usize| {
            let difference = (principal.eigenvalues[axis] - middle).abs();
            let vector = principal.eigenvectors.column(axis) * difference.sqrt();
            (difference > 1e-7 * middle).then(|| constant(from_link * vector))
        };
        Self { middle: middle as f32, above: excess(order[2]), below: excess(order[0]) }
    }
}

fn perpendicular(axis: &Vector3<f64>) -> Vector3<f64> {
    axis.cross(&Vector3::ith(axis.iamin(), 1.0)).normalize()
}

fn tour(robot: &Robot) -> Vec<Visit> {
    let mut children = vec![Vec::new(); robot.links.len()];
    for (index, joint) in robot.joints.iter().enumerate().rev() {
        children[joint.parent].push(Visit::Enter(index));
    }
    let mut tour = Vec::new();
    let mut pending = std::mem::take(&mut children[0]);
    while let Some(visit) = pending.pop() {
        if let Visit::Enter(joint) = visit {
            pending.push(Visit::Leave(joint));
            pending.append(&mut children[joint + 1]);
        }
        tour.push(visit);
    }
    tour
}
