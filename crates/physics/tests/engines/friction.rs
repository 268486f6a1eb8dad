//! Dry friction in a joint.

use std::sync::Arc;

use homeon_world::{Setup, World};

use crate::bench::{Scalar, assert_near, world};

fn with_friction(world: World, joint: usize, torque: f64) -> Setup {
    let mut setup = Setup::from(world);
    Arc::make_mut(&mut setup.details).dry_friction.insert(joint, torque);
    setup
}

pub fn a_joint_sticks_below_its_dry_friction_and_slides_above_it<E: Scalar>() {
    // Its moment is 0.4 · 2.5 kg · (0.1 m)² = 0.01 kg·m².
    let wheel = "<body pos='0 0 1'><joint name='j'/><geom size='0.1' mass='2.5'/></body>";
    let mut engine = E::set_up(&with_friction(world(wheel, "<motor joint='j'/>"), 0, 0.1));
    engine.run(500, &[0.09]);
    assert_near(engine.angle(), 0.0, 1e-4);
    engine.run(100, &[0.12]);
    assert_near(engine.state().velocities[0], 2.0, 0.02);
    engine.run(30, &[0.0]);
    assert_near(engine.state().velocities[0], 0.0, 1e-4);
}

pub fn dry_friction_ends_a_swing_as_in_mujoco<E: Scalar>() {
    let pendulum =
        "<body pos='0 0 1'><joint axis='0 1 0'/><geom pos='0 0 -0.5' size='0.02' mass='1'/></body>";
    let mut setup = with_friction(world(pendulum, ""), 0, 0.2);
    setup.start.angles[0] = 0.5;
    let mut engine = E::set_up(&setup);
    engine.run(143, &[]);
    assert_near(engine.angle(), 0.3319, 1e-3);
    engine.run(500, &[]);
    assert_near(engine.angle(), 0.0041, 1e-3);
    assert_near(engine.state().velocities[0], 0.0, 1e-4);
}

pub fn a_joint_slips_when_what_carries_it_accelerates_hard<E: Scalar>() {
    let carts = "<body pos='0 0 1'><joint name='j' type='slide' axis='1 0 0'/><geom size='0.1' mass='1'/>\
                 <body><joint type='slide' axis='1 0 0'/><geom size='0.1' mass='1'/></body></body>";
    let setup = with_friction(world(carts, "<motor joint='j'/>"), 1, 2.0);
    // Up to 4 N both go together. With 10 N the lower gains 8 m/s², and the upper only 2.
    for (force, slipping) in [(3.0, 0.0), (10.0, -6.0)] {
        let mut engine = E::set_up(&setup);
        engine.run(100, &[force]);
        assert_near(engine.state().velocities[1], slipping, 0.001 - 0.03 * slipping);
    }
}
