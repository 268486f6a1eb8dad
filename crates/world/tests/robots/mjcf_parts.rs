//! Meshes, actuators, planar roots and compiler settings in MJCF. Figures are MuJoCo's.

use std::f64::consts::PI;

use homeon_world::{JointKind, Robot, Servo};

use crate::{assert_near, parse};

fn robot(head: &str, bodies: &str) -> Robot {
    parse(&format!("<mujoco>{head}<worldbody>{bodies}</worldbody></mujoco>")).unwrap()
}

#[test]
fn a_hollow_mesh_is_filled_as_mujoco_fills_it() {
    let prism = "vertex='0 0 0 2 0 0 2 1 0 1 1 0 1 3 0 0 3 0 0 0 1 2 0 1 2 1 1 1 1 1 1 3 1 0 3 1' \
                 face='0 2 1 6 7 8 0 3 2 6 8 9 0 4 3 6 9 10 0 5 4 6 10 11 0 1 7 0 7 6 1 2 8 1 8 7 \
                 2 3 9 2 9 8 3 4 10 3 10 9 4 5 11 4 11 10 5 0 6 5 6 11' refpos='1 0 0' refquat='2 0 1 0'";
    for (filling, expected) in [
        ("legacy", [8.321988, -0.053329, -0.248298, 0.012228, 0.025595, 0.270038]),
        ("exact", [8.0, -0.055, -0.25, 0.01, 0.024402, 0.268333]),
        ("convex", [10.0, -0.048, -0.266667, 0.019333, 0.034163, 0.303778]),
    ] {
        let head = format!(
            "<default><mesh scale='0.1 -0.2 0.1'/></default><asset><mesh name='l' inertia='{filling}' {prism}/></asset>"
        );
        let inertia =
            robot(&head, "<body><freejoint/><geom type='mesh' mesh='l'/></body>").links[0].inertia;
        let (centre, moments) = (inertia.centre, inertia.tensor.symmetric_eigenvalues());
        let found = [inertia.mass, centre.x, centre.y, centre.z, moments.min(), moments.max()];
        assert!(
            found.iter().zip(expected).all(|(one, other)| (one - other).abs() < 1e-5),
            "{filling}: {found:?}"
        );
    }
}

#[test]
fn a_general_hands_its_gains_down_to_all_kinds() {
    let motor = |actuator: &str| {
        let head = format!(
            "<default><general gainprm='200' biasprm='0 -200 -20' biastype='affine'/><default class='soft'>\
             <position kp='8' dampratio='0.5' inheritrange='0.5'/></default></default><actuator>{actuator}</actuator>"
        );
        let arm = "<body><joint name='a' range='0 90' armature='0.1' actuatorfrcrange='-7 7'/><geom size='0.1' pos='0.3 0 0'/></body>";
        robot(&head, arm).motors.remove(0)
    };
    let soft = motor("<position class='soft' joint='a'/>");
    assert_near(&soft.servo.factors(), &[8.0, 8.0, 1.987453203]);
    assert_near(&soft.target_limits, &[PI / 8.0, 3.0 * PI / 8.0]);
    let stiff = Servo::Position { stiffness: 200.0, damping: 20.0 };
    let halved = motor("<general joint='a' gainprm='100' ctrlrange='0 1'/>");
    assert_eq!((halved.servo, halved.target_limits, halved.max_torque), (stiff, [0.0, 0.5], 7.0));
    assert_eq!(motor("<position joint='a'/>").servo, stiff);
    assert_eq!(motor("<velocity joint='a'/>").servo, Servo::Velocity { gain: 200.0 });
    let geared = motor("<motor joint='a' gear='-4' ctrlrange='-0.5 1'/>");
    assert_eq!(
        (geared.servo, geared.target_limits, geared.max_torque),
        (Servo::Torque { gain: 1.0 }, [-4.0, 2.0], 4.0)
    );
}

#[test]
fn a_planar_root_is_a_chain_of_joints_that_ends_in_the_trunk() {
    let robot = robot(
        "<compiler settotalmass='14'/><keyframe><key qpos='0 3 0.1 0.2'/></keyframe>",
        "<geom type='plane' size='1 1 1' pos='0 0 -1'/><body name='torso' pos='0 0 1'><joint type='slide' axis='1 0 0'/>\
         <joint type='slide' ref='1' range='0 5'/><joint axis='0 1 0'/><geom size='0.1'/>\
         <body><joint stiffness='3' springref='90' ref='45'/><geom size='0.1'/></body></body>",
    );
    assert_eq!((robot.floating, robot.roams(), robot.trunk()), (false, true, 3));
    assert_eq!(
        (robot.joints[1].kind, robot.joints[1].limits),
        (JointKind::Slide, Some([-1.0, 4.0]))
    );
    assert_eq!((robot.links[3].name.as_str(), robot.links[3].origin.z), ("torso", 2.0));
    assert_near(
        &robot.links.iter().map(|link| link.inertia.mass).collect::<Vec<_>>(),
        &[0.0, 0.0, 0.0, 7.0, 7.0],
    );
    assert_near(&[robot.joints[3].slack], &[PI / 4.0]);
    assert_near(&robot.keyframe.unwrap(), &[0.0, 2.0, 0.1, 0.2 - PI / 4.0]);
}

#[test]
fn global_coordinates_give_the_same_links_as_local_ones() {
    let leg = |head, [joint, ends]: [&str; 2]| {
        let knee = format!(
            "<body pos='0 0 1'><joint pos='{joint}'/><geom type='capsule' size='0.1' fromto='{ends}'/></body>"
        );
        robot(head, &knee).links
    };
    assert_eq!(
        leg("<compiler coordinate='global'/>", ["0 0 2", "0 0 2 1 0 1"]),
        leg("", ["0 0 1", "0 0 1 1 0 0"])
    );
}

#[test]
fn the_compiler_bounds_and_balances_inertias_and_chooses_geoms() {
    let inertia = |settings: &str, parts: &str| {
        let link =
            robot(&format!("<compiler {settings}/>"), &format!("<body><freejoint/>{parts}</body>"))
                .links
                .remove(0);
        [link.inertia.mass, link.inertia.tensor.m11, link.inertia.tensor.m33]
    };
    let lopsided = "<inertial pos='0 0 0' mass='1' diaginertia='1 1 4'/>";
    assert_near(&inertia("balanceinertia='true'", lopsided), &[1.0, 2.0, 2.0]);
    assert_near(
        &inertia("boundmass='3' boundinertia='1'", "<geom size='1' mass='1'/>"),
        &[3.0, 1.0, 1.0],
    );
    let two = "<geom size='1' mass='1' group='2'/><geom size='1' mass='5' group='3'/>";
    assert_near(&inertia("inertiagrouprange='3 4'", two), &[5.0, 2.0, 2.0]);
}
