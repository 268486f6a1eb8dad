//! What a viewer needs to see of the reference engine.

use homeon_math::Vec3;
use homeon_world::{Shape, Solid};
use rapier3d::prelude::*;

use super::{Rapier, build, convert};

impl Rapier {
    /// Each point at which the robot presses on something, with the normal there.
    pub fn contacts(&self) -> Vec<[Vec3<f32>; 2]> {
        let PhysicsWorld { colliders, narrow_phase, .. } = &self.physics.0;
        let mut contacts = Vec::new();
        for pair in narrow_phase.contact_pairs() {
            let (first, second) = (&colliders[pair.collider1], &colliders[pair.collider2]);
            for (manifold, point) in super::pressing(pair) {
                // The point on the surroundings is taken, since the robot's turns with a wheel.
                let (side, subshape, local, normal) = match first.parent() {
                    None => (first, manifold.subshape_pos1(), point.local_p1, manifold.data.normal),
                    Some(_) => {
                        (second, manifold.subshape_pos2(), point.local_p2, -manifold.data.normal)
                    }
                };
                let local = subshape.map_or(local, |pose| pose.transform_point(local));
                contacts.push(
                    [side.position().transform_point(local), normal].map(convert::our_vector),
                );
            }
        }
        contacts
    }

    /// A copy of Rapier's world to draw and pick from, not to step.
    ///
    /// Its ray casts find the robot alone, from time zero on, with the plain shapes that collide
    /// with nothing too. Each of those colliders has its link's `mark` as its user data.
    pub fn snapshot(&self, mark: impl Fn(usize) -> u128) -> PhysicsWorld {
        let mut copy = self.physics.clone().0;
        copy.broad_phase = BroadPhaseBvh::new();
        for (index, (link, &body)) in self.robot.links.iter().zip(&self.links).enumerate() {
            // The hull of a mesh is too dear to build for every frame.
            let is_ghost =
                |solid: &&Solid| !solid.collides && !matches!(solid.shape, Shape::Mesh(_));
            for solid in link.solids.iter().filter(is_ghost) {
                let ghost = build::shape(solid).density(0.0).sensor(true);
                copy.colliders.insert_with_parent(ghost, body, &mut copy.bodies);
            }
            for &handle in copy.bodies[body].colliders() {
                let collider = &mut copy.colliders[handle];
                collider.user_data = mark(index);
                let bounds = collider.compute_aabb();
                if bounds.mins.is_finite() && bounds.maxs.is_finite() {
                    copy.broad_phase.set_aabb(&copy.integration_parameters, handle, bounds);
                }
            }
        }
        copy
    }
}
