//! MuJoCo's rules for floors, classes, frames and keyframes. Figures are those of MuJoCo 4.2.

use homeon_world::{Machine, Servo};

use crate::{assert_near, machine};

const ROD: &str = "<geom type='capsule' fromto='0 0 0 .3 0 0' size='.02'/>";
const PLANE: &str = "<geom name='f' type='plane' size='9 9 1' friction='2'/>";
const PUCK: &str =
    "<body name='p' pos='0 0 1'><freejoint/><geom name='g' size='.1' friction='.2'/></body>";

fn model(head: &str, world: &str) -> Machine {
    machine(&format!("<mujoco>{head}<worldbody>{world}</worldbody></mujoco>"))
}

fn arm(joint: &str) -> String {
    format!("<body pos='0 0 2'><joint name='j' axis='0 1 0' {joint}/>{ROD}</body>")
}

#[test]
fn a_damping_ratio_refers_to_the_inertia_with_the_other_joints_free() {
    let robot = model(
        "<actuator><position joint='j' kp='15' dampratio='1'/><position joint='k' kp='5' dampratio='1'/></actuator>",
        &arm("").replace(
            "</body>",
            &format!("<body pos='.3 0 0'><joint name='k' axis='0 1 0'/>{ROD}</body></body>"),
        ),
    );
    let dampings = Vec::from_iter(robot.motors.iter().map(|motor| motor.servo.factors()[2]));
    assert_near(&dampings, &[1.18750611, 0.24688462]);
}

#[test]
fn gains_come_from_the_nearest_class_of_the_same_kind() {
    let servo = |classes: &str, kind: &str| {
        let head = format!(
            "<default>{classes}</default><actuator><{kind} class='x' joint='j'/></actuator>"
        );
        model(&head, &arm("")).motors[0].servo
    };
    let nested =
        |inner: &str| format!("<position kp='7' kv='2'/><default class='x'>{inner}</default>");
    assert_eq!(servo(&nested(""), "velocity"), Servo::Velocity { gain: 1.0 });
    assert_eq!(servo(&nested("<general/>"), "velocity"), Servo::Velocity { gain: 7.0 });
    assert_eq!(
        servo(&nested("<velocity kv='3'/>"), "position"),
        Servo::Position { stiffness: 7.0, damping: 2.0 }
    );
}

#[test]
fn an_inherited_range_gives_way_to_the_actuators_own_settings() {
    let highest = |own: &str| {
        let head = format!(
            "<default><position inheritrange='.3'/></default><actuator><position joint='j' {own}/></actuator>"
        );
        model(&head, &arm("range='-60 60'")).motors[0].target_limits[1]
    };
    assert_near(
        &["", "ctrlrange='-1 1'", "gear='2'"].map(highest),
        &[18_f64.to_radians(), 1.0, 9_f64.to_radians()],
    );
    assert_eq!(highest("ctrllimited='false'"), f64::INFINITY);
}

#[test]
fn pairs_exclusions_and_floors_in_bodies_decide_contact() {
    let in_body = format!("<body name='b' pos='0 0 -1'><frame pos='0 0 .5'>{PLANE}</frame></body>");
    let contact = |rules: &str| format!("<contact>{rules}</contact>");
    let (pair, exclude) =
        ("<pair geom1='g' geom2='f' friction='.5 .5'/>", "<exclude body1='world' body2='p'/>");
    for (head, floor, friction, height) in [
        (String::new(), in_body.as_str(), Some(2.0), 1.5),
        (contact(exclude), PLANE, None, 1.0),
        (contact(exclude), &in_body, Some(2.0), 1.5),
        (contact(&format!("{pair}{exclude}")), PLANE, Some(0.5), 1.0),
        (contact(pair), &PLANE.replace("/>", " contype='0' conaffinity='0'/>"), Some(0.5), 1.0),
        ("<option fricmix='min'/>".to_owned(), PLANE, Some(0.2), 1.0),
        (
            String::new(),
            &PLANE.replace("/>", " priority='-1' contype='-1' castshadow='false'/>"),
            Some(0.2),
            1.0,
        ),
    ] {
        let robot = model(&head, &format!("{floor}{PUCK}"));
        let (link, solid) = (&robot.links[0], &robot.links[0].solids[0]);
        assert_eq!(
            (solid.collides.then_some(solid.friction), link.origin.z),
            (friction, height),
            "{head}{floor}"
        );
        assert_eq!(robot.warnings, [""; 0]);
    }
}

#[test]
fn without_a_floor_only_a_robot_that_would_fall_has_ground() {
    let touches = |world: &str, has_things| {
        let mut robot = model("", world);
        robot.clear_ground(has_things);
        robot.links.last().unwrap().solids[0].collides
    };
    let slider =
        |axis: &str| format!("<body><joint type='slide' axis='{axis}'/><geom size='.1'/></body>");
    assert!(!touches(&slider("1 0 0"), false) && !touches(&arm(""), false));
    assert!(touches(PUCK, false) && touches(&slider("0 0 1"), false));
    assert!(touches(&arm(""), true) && touches(&format!("{PLANE}{}", arm("")), false));
}

#[test]
fn loose_objects_count_in_the_total_mass_and_in_keyframes() {
    let ball = "<body pos='3 0 1'><freejoint/><geom size='.1'/></body>";
    let scaled = model("<compiler settotalmass='2'/>", &format!("{ball}{}", arm("")));
    assert!((scaled.mass() - 0.179).abs() < 1e-3, "{}", scaled.mass());
    for (qpos, world) in [
        ("0.7 2 0 1 1 0 0 0", arm("ref='10'") + ball),
        ("0.7", arm("ref='10'") + ball),
        ("200 0 1 1 0 0 0 0.7", format!("{ball}{}", arm("ref='10'"))),
    ] {
        let robot = model(&format!("<keyframe><key qpos='{qpos}'/></keyframe>"), &world);
        assert_near(robot.keyframe.as_ref().unwrap(), &[0.7 - 10_f64.to_radians()]);
    }
}

#[test]
fn a_frame_moves_what_it_holds() {
    let robot = model(
        "",
        &format!(
            "<body><frame pos='1 0 0' euler='0 0 90'><joint axis='1 0 0'/><frame pos='0 0 1'>{ROD}</frame></frame></body>"
        ),
    );
    assert_near(robot.joints[0].axis.as_slice(), &[0.0, 1.0, 0.0]);
    assert_near(robot.links[1].origin.as_slice(), &[1.0, 0.0, 0.0]);
    assert_near(robot.links[1].inertia.centre.as_slice(), &[0.0, 0.15, 1.0]);
}

#[test]
fn frictionloss_is_dry_friction_and_huge_ranges_are_none() {
    let world = arm("frictionloss='.2' range='-1e16 1e16' actuatorfrcrange='-1e30 1e30'");
    let robot = model("<actuator><motor joint='j' ctrlrange='-1e20 1e20'/></actuator>", &world);
    assert_eq!((&robot.details.dry_friction, robot.warnings.len()), (&[(0, 0.2)].into(), 0));
    assert_eq!((robot.joints[0].limits, robot.motors[0].max_torque), (None, f64::INFINITY));
    let switched_off = model("<option><flag frictionloss='disable'/></option>", &world);
    assert!(switched_off.details.dry_friction.is_empty());
}
