//! URDF as its tools and authors write it.

use homeon_world::{Machine, Servo};

use crate::{assert_near, machine};

const BALL: &str = "<inertial><mass value='1'/><inertia ixx='.1' iyy='.1' izz='.1'/></inertial>\
                    <collision><geometry><sphere radius='.1'/></geometry></collision>";
const SERVO: &str = "<limit lower='-1' upper='1' effort='2'/>";

/// A joint with its link, both called `name`.
fn limb(name: &str, parent: &str, kind: &str, rest: &str) -> String {
    format!(
        "<link name='{name}'>{BALL}</link><joint name='{name}' type='{kind}'><parent link='{parent}'/><child link='{name}'/>{rest}</joint>"
    )
}

fn text(parts: &str) -> String {
    format!("<robot><link name='base'>{BALL}</link>{parts}</robot>")
}

fn driven(robot: &Machine) -> String {
    Vec::from_iter(robot.motors.iter().map(|motor| robot.joints[motor.joint].name.as_str()))
        .join(" ")
}

fn transmissions(joints: &str) -> String {
    joints
        .split(' ')
        .map(|joint| format!("<transmission><joint name='{joint}'/></transmission>"))
        .collect()
}

#[test]
fn joints_that_ros2_control_does_not_command_are_passive() {
    let cart = ["l", "r", "swivel"]
        .map(|name| limb(name, "base", "continuous", "<limit effort='1'/>"))
        .concat();
    assert_eq!(driven(&machine(&text(&cart))), "l r swivel");
    let robot = machine(&text(&format!(
        "{cart}<ros2_control><joint name='l'><command_interface name='velocity'/></joint>\
         <joint name='r'><command_interface name='position'/></joint>\
         <joint name='swivel'><state_interface name='position'/></joint></ros2_control>"
    )));
    let [left, right] = &robot.motors[..] else { panic!("{}", driven(&robot)) };
    assert!(matches!((left.servo, right.servo), (Servo::Velocity { .. }, Servo::Position { .. })));
    let [warning] = &robot.warnings[..] else { panic!("{:?}", robot.warnings) };
    assert!(warning.contains("\"swivel\"") && warning.contains("passive"), "{warning}");
}

#[test]
fn limbs_that_transmissions_leave_out_by_oversight_keep_their_servos() {
    let leg = |hip: &str, knee: &str| {
        limb(hip, "base", "revolute", SERVO) + &limb(knee, hip, "revolute", SERVO)
    };
    let body =
        [leg("a", "b"), leg("c", "d"), leg("e", "f"), limb("tail", "base", "revolute", SERVO)]
            .concat();
    for (named, expected) in [
        ("a b c d", "a b c d e f"),
        ("a c e", "a c e"),
        ("tail", "a b c d e f tail"),
        ("of_another_robot", "a b c d e f tail"),
    ] {
        let robot = machine(&text(&format!("{body}{}", transmissions(named))));
        assert_eq!(driven(&robot), expected);
        assert!(robot.warnings[0].contains("<transmission>"));
    }
}

#[test]
fn a_thin_rod_keeps_its_two_good_moments() {
    let rod = text("").replace("ixx='.1' iyy='.1' izz='.1'", "ixx='-5e-20' iyy='.08' izz='.08'");
    assert_near(machine(&rod).links[0].inertia.tensor.diagonal().as_slice(), &[0.004, 0.08, 0.08]);
}

#[test]
fn gazebos_friction_is_found_in_its_short_and_nested_forms() {
    for form in [
        "<mu1><!-- wet --> 0.2 </mu1>",
        "<collision><surface><friction><ode><mu>0.2</mu><mu2>0.2</mu2></ode></friction></surface></collision>",
    ] {
        let robot = machine(&text(&format!("<gazebo reference='base'>{form}</gazebo>")));
        assert_eq!((robot.links[0].solids[0].friction, robot.warnings.len()), (0.2, 0));
    }
}

#[test]
fn huge_limits_are_none_and_friction_is_dry() {
    let rest = "<limit lower='-1e+16' upper='1e+16' effort='1.79769e+308' velocity='inf'/><dynamics friction='.3'/>";
    let robot = machine(&text(&limb("a", "base", "revolute", rest)));
    let motor = &robot.motors[0];
    assert_eq!(
        (robot.joints[0].limits, motor.max_torque, motor.max_speed),
        (None, f64::INFINITY, f64::INFINITY)
    );
    assert_eq!((&robot.details.dry_friction, robot.warnings.len()), (&[(0, 0.3)].into(), 0));
}

#[test]
fn slips_that_other_simulators_read_past_are_mended() {
    assert_eq!(machine(&text("<!-- ------ legs ------ --><!--- a --->")), machine(&text("")));
    let robot = machine(&text(&limb(
        "a",
        "base",
        "spherical",
        "<origin xyz='0.07, 0, -1.5.' rpy='0 0 0 0'/>",
    )));
    assert_near(robot.links[3].origin.as_slice(), &[0.07, 0.0, -1.5]);
    assert!(robot.warnings.iter().any(|warning| warning.ends_with("(1 more like this)")));
}

#[test]
fn warnings_about_looks_come_last() {
    let visuals = "<visual/><visual><geometry><box size='1 x'/></geometry></visual><visual shine='1'><geometry><sphere radius='1'/></geometry></visual>";
    let robot = machine(&text(&limb("a", "base", "continuous", "")).replacen(
        "<inertial>",
        &format!("{visuals}<inertial>"),
        1,
    ));
    let ([effort], [broken, unknown]) = robot.warnings_by_effect() else {
        panic!("{:?}", robot.warnings)
    };
    assert!(
        effort.contains("`effort`") && broken.contains("1 more") && unknown.contains("`shine`")
    );
}
