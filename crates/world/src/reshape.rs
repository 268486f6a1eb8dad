//! Changing a robot without editing its file.

use nalgebra::{Isometry3, UnitQuaternion, Vector3};

use crate::{Inertia, Link, Motor, Robot, Servo, Shape};

/// The radius of the ball, in sizes of the robot, whose inertia a link without shapes gets.
const BALL: f64 = 0.05;

impl Link {
    /// Its inertia if `mass` filled its collision shapes evenly, or else a ball of this `radius`.
    fn filled(&self, mass: f64, radius: f64) -> Inertia {
        let solids = self.solids.iter().filter(|solid| solid.collides);
        let full = solids.fold(Inertia::default(), |sum, solid| {
            sum.joined(&solid.shape.inertia(solid.shape.volume()).moved(&solid.pose))
        });
        let tensor = full.tensor * (mass / full.mass);
        match full.mass > 0.0 && tensor.symmetric_eigenvalues().min() >= Inertia::LEAST {
            true => Inertia { mass, centre: full.centre, tensor },
            false => Shape::Sphere { radius }.inertia(mass),
        }
    }
}

impl Motor {
    /// Replaces its limit on speed, which for a velocity servo is also that on its target.
    pub fn set_max_speed(&mut self, speed: f64) {
        self.max_speed = speed;
        if matches!(self.servo, Servo::Velocity { .. }) {
            self.target_limits = [-speed, speed];
        }
    }

    /// Multiplies its torque in every state, and so its limit too. At zero its joint is limp.
    pub fn scale_strength(&mut self, factor: f64) {
        self.servo = match self.servo {
            Servo::Position { stiffness, damping } => {
                Servo::Position { stiffness: stiffness * factor, damping: damping * factor }
            }
            Servo::Velocity { gain } => Servo::Velocity { gain: gain * factor },
            Servo::Torque { gain } => Servo::Torque { gain: gain * factor },
        };
        // Infinity times zero is not zero.
        self.max_torque = if factor == 0.0 { 0.0 } else { self.max_torque * factor };
    }
}

impl Robot {
    /// Multiplies every link's mass and inertia.
    pub fn scale_mass(&mut self, factor: f64) {
        for link in &mut self.links {
            link.inertia.mass *= factor;
            link.inertia.tensor *= factor;
        }
    }

    /// Multiplies the friction between every shape and the surroundings.
    pub fn scale_friction(&mut self, factor: f64) {
        let solids = self.links.iter_mut().flat_map(|link| &mut link.solids);
        solids.for_each(|solid| solid.friction *= factor);
    }

    /// Multiplies every motor's torque.
    pub fn scale_strength(&mut self, factor: f64) {
        self.motors.iter_mut().for_each(|motor| motor.scale_strength(factor));
    }

    /// Turns the whole robot about its root's origin, to make that its rest pose.
    pub fn turn(&mut self, rotation: UnitQuaternion<f64>) {
        let (pivot, turn) =
            (self.links[0].origin, Isometry3::from_parts([0.0; 3].into(), rotation));
        for link in &mut self.links {
            link.origin = pivot + rotation * (link.origin - pivot);
            link.inertia = link.inertia.moved(&turn);
            link.solids.iter_mut().for_each(|solid| solid.pose = turn * solid.pose);
        }
        self.joints.iter_mut().for_each(|joint| joint.axis = rotation * joint.axis);
        for site in &mut self.sites {
            (site.position, site.orientation) =
                (rotation * site.position, rotation * site.orientation);
        }
    }

    /// Gives a link another mass, spread as before.
    pub fn set_mass(&mut self, link: usize, mass: f64) {
        let inertia = &mut self.links[link].inertia;
        if inertia.mass > 0.0 {
            inertia.tensor *= mass / inertia.mass;
        }
        inertia.mass = mass;
    }

    /// Gives these links the inertia of their shapes. Each keeps its mass and its centre of mass.
    pub fn take_inertia_from_shapes(&mut self, links: &[usize]) {
        let radius = BALL * self.size();
        self.retuned(|robot| {
            for &link in links {
                let link = &mut robot.links[link];
                link.inertia.tensor = link.filled(link.inertia.mass, radius).tensor;
            }
        });
    }

    /// Replaces the root's inertia by that of a `mass` that fills its shapes evenly.
    pub fn fill_root(&mut self, mass: f64) {
        let filled = self.links[0].filled(mass, BALL * self.size());
        self.retuned(|robot| robot.links[0].inertia = filled);
    }

    /// Fixes a point of this `mass` to a link, at a `position` in its frame.
    pub fn add_mass(&mut self, link: usize, mass: f64, position: Vector3<f64>) {
        let inertia = &mut self.links[link].inertia;
        *inertia = inertia.joined(&crate::Inertia { mass, centre: position, ..Default::default() });
    }

    /// Stretches a link until its centre of mass is `length` from its joint.
    ///
    /// Its shapes, sites and children move with it, and rods along the stretch get longer. Its
    /// inertia about its centre of mass stays, as for a weight on a light rod.
    pub fn set_length(&mut self, link: usize, length: f64) {
        let stretched = &mut self.links[link];
        let along = stretched.inertia.centre.normalize();
        let growth = length / stretched.inertia.centre.norm() - 1.0;
        let shift = |point: Vector3<f64>| along * (growth * point.dot(&along));

        stretched.inertia.centre = along * length;
        for solid in &mut stretched.solids {
            solid.pose.translation.vector += shift(solid.pose.translation.vector);
            if let Shape::Capsule { half_length, .. } | Shape::Cylinder { half_length, .. } =
                &mut solid.shape
            {
                *half_length *= 1.0 + growth * (solid.pose * Vector3::z()).dot(&along).powi(2);
            }
        }
        for site in self.sites.iter_mut().filter(|site| site.link == link) {
            site.position += shift(site.position);
        }
        let origin = self.links[link].origin;
        let mut moved = vec![Vector3::zeros(); self.links.len()];
        for (index, joint) in self.joints.iter().enumerate() {
            let child = &mut self.links[index + 1];
            moved[index + 1] = if joint.parent == link {
                shift(child.origin - origin)
            } else {
                moved[joint.parent]
            };
            child.origin += moved[index + 1];
        }
    }
}
