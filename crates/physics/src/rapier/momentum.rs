//! Carrying a multibody's motion from one step into the next.
//!
//! Rapier adds a linearised Coriolis term to the mass matrix with which it applies forces, but not
//! to the one with which it applies contacts and limits. Forces that should cancel then leave a
//! remainder that grows with the speed, and a robot can swim on it. The term is zero at rest. So each
//! step begins at rest, and every link is given its momentum as an impulse.

use homeon_world::{JointKind, Robot};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, Matrix6xX, Vector3, Vector6};
use rapier3d::parry::utils::SdpMatrix3;
use rapier3d::prelude::{Multibody, RigidBodyHandle, RigidBodySet, Vector};

type Triple = Vector3<f64>;

#[derive(Clone)]
pub(super) struct Momentum {
    /// Rapier's links, in its order.
    links: Vec<Link>,
    /// The velocities along which the robot as a whole is free, and so keeps its momentum.
    free: Vec<usize>,
    /// From Rapier's velocities to the linear momentum, and the angular momentum about `pivot`, in
    /// the pose in which the last step began.
    totals: Matrix6xX<f64>,
    pivot: Triple,
}

/// One link at the start of a step, in the world's axes.
#[derive(Clone, Copy, Default)]
struct Link {
    handle: RigidBodyHandle,
    mass: f64,
    inertia: Matrix3<f64>,
    centre: Triple,
    velocity: Triple,
    spin: Triple,
    /// How those two change while no joint accelerates.
    drift: [Triple; 2],
    /// The linear and angular impulse that it is given.
    impulse: [Triple; 2],
    /// The force that was on it already.
    push: Vector,
}

impl Momentum {
    /// The velocity of the robot's first joint has the index `first_joint`.
    pub fn new(robot: &Robot, multibody: &Multibody, first_joint: usize) -> Self {
        let travels = 0..robot.trunk();
        let slides = travels.clone().filter(|&joint| robot.joints[joint].kind == JointKind::Slide);
        // A hinge that cannot follow the robot through its plane takes up torque.
        let joints: Vec<_> =
            if slides.clone().count() < 2 { slides.collect() } else { travels.collect() };
        let link = |handle| Link { handle, ..Link::default() };
        Self {
            links: multibody.links().map(|one| link(one.rigid_body_handle())).collect(),
            free: match robot.floating {
                true => (0..6).collect(),
                false => joints.iter().map(|joint| first_joint + joint).collect(),
            },
            totals: Matrix6xX::zeros(multibody.ndofs()),
            pivot: Triple::zeros(),
        }
    }

    /// Stops the multibody, and sets the forces that give it its motion back within one `step`.
    pub fn hand_over(&mut self, multibody: &mut Multibody, bodies: &mut RigidBodySet, step: f32) {
        let velocities = multibody.generalized_velocity().map(f64::from);
        self.measure(multibody, bodies, &velocities, step.into());
        if !self.free.is_empty() {
            self.conserve(multibody, &velocities);
        }
        multibody.generalized_velocity_mut().fill(0.0);
        for link in &mut self.links {
            let body = &mut bodies[link.handle];
            let [force, torque] = link.impulse.map(|impulse| narrow(impulse / f64::from(step)));
            link.push = body.user_force();
            body.add_force(force, false);
            body.add_torque(torque, false);
        }
    }

    /// Takes those forces off again.
    pub fn release(&self, bodies: &mut RigidBodySet) {
        for link in &self.links {
            let body = &mut bodies[link.handle];
            body.reset_forces(false);
            body.reset_torques(false);
            body.add_force(link.push, false);
        }
    }

    /// Each link's momentum, less what the Coriolis, centrifugal and gyroscopic forces take in a step.
    fn measure(
        &mut self,
        multibody: &Multibody,
        bodies: &RigidBodySet,
        velocities: &DVector<f64>,
        step: f64,
    ) {
        for (index, own) in multibody.links().enumerate() {
            let body = &bodies[own.rigid_body_handle()];
            // Rapier's own numbers, since any other rounding would add up from step to step.
            let twist: Vector6<f64> =
                (0..velocities.len()).map(|at| column(multibody, index, at) * velocities[at]).sum();
            let (velocity, spin) = (twist.xyz(), twist.fixed_rows::<3>(3).into_owned());
            let (mass, inertia) = match body.is_dynamic() {
                true => {
                    let properties = body.mass_properties();
                    let SdpMatrix3 { m11, m12, m13, m22, m23, m33 } =
                        properties.effective_angular_inertia();
                    let inertia = Matrix3::new(m11, m12, m13, m12, m22, m23, m13, m23, m33).cast();
                    (properties.effective_mass().x.into(), inertia)
                }
                false => (0.0, Matrix3::zeros()),
            };
            let centre = widen(body.center_of_mass());
            let mut link = Link { mass, inertia, centre, velocity, spin, ..self.links[index] };
            if let Some(parent) = own.parent_id() {
                link.drift = link.drift_below(&self.links[parent], widen(body.translation()));
            }
            let angular = inertia * spin;
            link.impulse = [
                (velocity - link.drift[0] * step) * mass,
                angular - (inertia * link.drift[1] + spin.cross(&angular)) * step,
            ];
            self.links[index] = link;
        }
    }

    /// Those forces are right only to first order. This moves all links as one rigid body, by as much
    /// as makes the whole robot's momentum exactly what the last step left.
    fn conserve(&mut self, multibody: &Multibody, velocities: &DVector<f64>) {
        let pivot = self.links[self.links.len() - 1].centre;
        let before = &self.totals * velocities;
        let mut missing = shifted(self.pivot - pivot) * before;
        self.pivot = pivot;
        self.totals.fill(0.0);
        for (index, link) in self.links.iter().enumerate() {
            let [linear, angular] = link.impulse;
            let shift = shifted(link.centre - pivot);
            missing -=
                shift * Vector6::new(linear.x, linear.y, linear.z, angular.x, angular.y, angular.z);
            let weight = shift * link.spatial_inertia();
            for (at, mut total) in self.totals.column_iter_mut().enumerate() {
                total += weight * column(multibody, index, at);
            }
        }
        let last = self.links.len() - 1;
        let axis = |row: usize| column(multibody, last, self.free[row]);
        let count = self.free.len();
        let inertia = DMatrix::from_fn(count, count, |row, at| {
            axis(row).dot(&self.totals.column(self.free[at]))
        });
        let wanted = DVector::from_fn(count, |row, _| axis(row).dot(&missing));
        let Some(change) = inertia.lu().solve(&wanted) else { return };
        for (index, link) in self.links.iter_mut().enumerate() {
            let twists = self
                .free
                .iter()
                .zip(&change)
                .map(|(&at, change)| column(multibody, index, at) * *change);
            let extra = link.spatial_inertia() * twists.sum::<Vector6<f64>>();
            link.impulse[0] += extra.xyz();
            link.impulse[1] += extra.fixed_rows::<3>(3);
        }
    }
}

impl Link {
    /// Its `drift`, given that of its `parent` and the place of the `joint` between them.
    fn drift_below(&self, parent: &Self, joint: Triple) -> [Triple; 2] {
        let (above, below) = (joint - parent.centre, self.centre - joint);
        let sliding =
            self.velocity - self.spin.cross(&below) - parent.velocity - parent.spin.cross(&above);
        let angular = parent.drift[1] + parent.spin.cross(&self.spin);
        let at_joint = parent.drift[0]
            + parent.drift[1].cross(&above)
            + parent.spin.cross(&(parent.spin.cross(&above) + 2.0 * sliding));
        [at_joint + angular.cross(&below) + self.spin.cross(&self.spin.cross(&below)), angular]
    }

    fn spatial_inertia(&self) -> Matrix6<f64> {
        let mut both = Matrix6::identity() * self.mass;
        both.fixed_view_mut::<3, 3>(3, 3).copy_from(&self.inertia);
        both
    }
}

/// How a link's centre of mass moves and turns with one of Rapier's velocities.
fn column(multibody: &Multibody, link: usize, velocity: usize) -> Vector6<f64> {
    let jacobian = multibody.body_jacobian(link);
    Vector6::from_fn(|row, _| jacobian[(row, velocity)].into())
}

/// Takes a linear and an angular momentum about a point at `offset` to those about the origin.
fn shifted(offset: Triple) -> Matrix6<f64> {
    let mut shift = Matrix6::identity();
    shift.fixed_view_mut::<3, 3>(3, 0).copy_from(&offset.cross_matrix());
    shift
}

fn widen(vector: Vector) -> Triple {
    vector.to_array().map(f64::from).into()
}

fn narrow(vector: Triple) -> Vector {
    Vector::from_array(vector.cast().into())
}
