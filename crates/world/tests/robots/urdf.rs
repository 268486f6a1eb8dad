//! Robots from URDF.

use std::f64::consts::FRAC_PI_2;

use homeon_input::File;
use homeon_world::{JointKind, Robot, Servo, Shape};

use crate::{assert_near, parse};

const GOOD: &str = r#"<robot name="crane">
<joint name="swing" type="revolute"><parent link="body"/><child link="boom"/>
<origin xyz="0 1 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
<limit lower="-1" upper="2" effort="5" velocity="3"/><dynamics damping="0.1"/></joint>
<link name="base"/>
<joint name="mount" type="fixed"><parent link="base"/><child link="body"/><origin xyz="0 0 1"/></joint>
<link name="body"><inertial><mass value="4"/><inertia ixx="1" iyy="1" izz="1"/></inertial>
<visual><geometry><sphere radius="0.3"/></geometry><material name="red"/></visual>
<collision><geometry><box size="1 2 3"/></geometry></collision></link>
<link name="boom"><inertial><origin xyz="1 0 0"/><mass value="2"/><inertia ixx="2" iyy="3" izz="4"/></inertial></link>
<joint name="reach" type="prismatic"><parent link="boom"/><child link="hook"/><axis xyz="0 2 0"/>
<limit upper="0.5" effort="9"/></joint>
<link name="hook"><inertial><mass value="0.5"/><inertia ixx="0.1" iyy="0.1" izz="0.1"/></inertial>
<collision><geometry><cylinder radius="0.1" length="0.4"/></geometry></collision></link>
<material name="red"><color rgba="1 0 0 1"/></material><gazebo reference="hook"><mu1>0.3</mu1></gazebo>
</robot>"#;

fn changed(from: &str, to: &str) -> Robot {
    assert!(GOOD.contains(from), "{from}");
    parse(&GOOD.replace(from, to)).unwrap()
}

#[test]
fn links_joints_and_limits_follow_the_specification() {
    let robot = parse(GOOD).unwrap();
    assert_eq!((robot.floating, robot.mass(), robot.links.len()), (true, 6.5, 3));
    assert_eq!(robot.warnings, [""; 0]);
    assert_near(robot.links[0].inertia.centre.as_slice(), &[0.0, 0.0, 1.0]);
    // Roll comes before yaw, about fixed axes: x becomes y, y becomes z and z becomes x.
    let (boom, [swing, reach]) = (&robot.links[1], [&robot.joints[0], &robot.joints[1]]);
    assert_near((boom.origin + boom.inertia.centre).as_slice(), &[0.0, 2.0, 1.0]);
    assert_near(boom.inertia.tensor.diagonal().as_slice(), &[4.0, 2.0, 3.0]);
    assert_near(swing.axis.as_slice(), &[0.0, 1.0, 0.0]);
    assert_near(reach.axis.as_slice(), &[0.0, 0.0, 1.0]);
    assert_eq!((swing.limits, swing.damping), (Some([-1.0, 2.0]), 0.1));
    assert_eq!((reach.kind, reach.limits), (JointKind::Slide, Some([0.0, 0.5])));
    let motor = &robot.motors[0];
    assert_eq!((motor.max_torque, motor.max_speed, motor.target_limits), (5.0, 3.0, [-1.0, 2.0]));
    assert_near(robot.poses(&[FRAC_PI_2, 0.5])[2].translation.vector.as_slice(), &[0.5, 1.0, 1.0]);
}

#[test]
fn visuals_are_drawn_and_collisions_collide() {
    let robot = parse(GOOD).unwrap();
    let ([seen, felt], [hook]) = (&robot.links[0].solids[..], &robot.links[2].solids[..]) else {
        panic!()
    };
    assert_eq!((seen.collides, seen.colour), (false, Some([1.0, 0.0, 0.0, 1.0])));
    assert!(felt.collides && !felt.is_visible() && hook.is_visible());
    assert_eq!(felt.shape, Shape::Box { half_size: [0.5, 1.0, 1.5].into() });
    assert_eq!(hook.shape, Shape::Cylinder { radius: 0.1, half_length: 0.2 });
    assert_eq!((felt.friction, hook.friction), (1.0, 0.3));
}

#[test]
fn the_root_is_free_unless_it_is_the_world() {
    assert!(!changed("\"base\"", "\"world\"").floating);
    let undeclared = GOOD.replace("<link name=\"base\"/>", "").replace("\"base\"", "\"world\"");
    assert!(!parse(&undeclared).unwrap().floating);
    let floating = parse(&undeclared.replace("\"fixed\"", "\"floating\"")).unwrap();
    assert_eq!(
        (floating.floating, floating.joints.len(), floating.links[0].origin.z),
        (true, 2, 1.0)
    );
    let planar = parse(&undeclared.replace("\"fixed\"", "\"planar\"")).unwrap();
    assert_eq!((planar.floating, planar.joints.len(), planar.trunk()), (false, 5, 3));
}

#[test]
fn a_continuous_joint_gets_a_velocity_servo_only_if_it_turns_a_wheel() {
    let servo = |axis: &str| {
        let text = GOOD.replace("prismatic", "continuous").replace("0 2 0", axis);
        parse(&text).unwrap().motors[1].servo
    };
    assert!(matches!(servo("0 0 1"), Servo::Velocity { .. }));
    assert!(matches!(servo("0 1 0"), Servo::Position { .. }));
}

#[test]
fn files_as_people_save_them_give_the_same_robot() {
    let clean = parse(GOOD).unwrap();
    assert_eq!(parse(&format!("\n<!-- licence -->\n<?xml version='1.0'?>{GOOD}")).unwrap(), clean);
    assert_eq!(changed("<mu1>", "<sensor:camera name='${eye}'/><mu1>"), clean);
}

#[test]
fn what_is_doubtful_or_not_simulated_warns_with_its_line() {
    for (from, to, line, words) in [
        ("<dynamics", "<mimic joint='reach'/><dynamics", 4, "<mimic>"),
        ("damping=\"0.1\"", "friction=\"5\"", 2, "cannot move it"),
        ("lower=\"-1\" upper=\"2\"", "lower=\"-90\" upper=\"45\"", 4, "degrees"),
        ("<dynamics", "<dynamic", 4, "\"dynamics\"?"),
        ("velocity", "speed", 4, "`speed`"),
        ("effort=\"5\"", "effort=\"0\"", 4, "no motor"),
        ("effort=\"5\"", "", 4, "no limit on its torque"),
        ("upper=\"0.5\"", "", 12, "no limits"),
        ("izz=\"4\"", "izz=\"40\"", 10, "no body can"),
        ("ixx=\"0.1\"", "ixx=\"0\"", 13, "shapes"),
        ("value=\"0.5\"", "value=\"0\"", 13, "without mass"),
        ("value=\"4\"", "value=\"0\"", 5, "fixed to the world"),
        ("<sphere radius=\"0.3\"", "<mesh filename='package://none/a.stl'", 8, "visual mesh"),
        ("<mu1>", "<kp>5</kp><mu1>", 15, "<kp>"),
    ] {
        let warnings = changed(from, to).warnings;
        let [warning] = &warnings[..] else { panic!("{to}: {warnings:?}") };
        assert!(
            warning.starts_with(&format!("a.xml:{line}: ")) && warning.contains(words),
            "{warning}"
        );
    }
}

#[test]
fn each_fault_gets_its_line_and_a_fix() {
    let back =
        "<joint name='back' type='fixed'><parent link='hook'/><child link='NAME'/></joint></robot>";
    for (from, to, line, words) in [
        ("</robot>", back.replace("NAME", "body").as_str(), 16, "closes a loop"),
        ("</robot>", &back.replace("NAME", "hook"), 16, "closes a loop"),
        ("<parent link=\"body\"", "<parent link=\"hook\"", 2, "closes a loop"),
        ("<parent link=\"base\"", "<parent link=\"bass\"", 6, "\"base\"?"),
        ("</robot>", "<link name='spare'/></robot>", 16, "no joint connects"),
        ("name=\"boom\"", "name=\"body\"", 10, "rename"),
        ("\"revolute\"", "\"revolve\"", 2, "\"revolute\"?"),
        ("\"revolute\"", "\"floating\"", 2, "only joint"),
        ("value=\"2\"", "value=\"-2\"", 10, "positive"),
        ("value=\"2\"", "value=\"2,5\"", 10, "like 0.5"),
        ("0 2 0", "0 0 0", 11, "not zero"),
        ("lower=\"-1\"", "lower=\"3\"", 4, "swap"),
        ("<child link=\"boom\"/>", "", 2, "add a <child>"),
        ("<box size=\"1 2 3\"", "<mesh filename='package://none/a.stl'", 9, "ROS_PACKAGE_PATH"),
        ("value=\"2\"", "value=\"${2 * m}\"", 10, "no property `m`"),
        ("</robot>", "<xacro:leg side='left'/></robot>", 16, "no macro `leg`"),
    ] {
        let message = parse(&GOOD.replace(from, to)).expect_err(to).to_string();
        assert!(
            message.contains(&format!("a.xml:{line}:")) && message.contains(words),
            "{to}: {message}"
        );
    }
    let rootless = GOOD.replace("</robot>", &back.replace("NAME", "base"));
    assert!(parse(&rootless).unwrap_err().to_string().contains("closes a loop"));
}

#[test]
fn a_long_chain_needs_no_stack_and_joints_have_a_limit() {
    let chain = |count: usize, kind: &str| {
        let more = (0..count).map(|index| {
            let parent = if index == 0 { "hook".to_owned() } else { (index - 1).to_string() };
            format!("<link name='{index}'/><joint name='{index}' type='{kind}'><parent link='{parent}'/><child link='{index}'/></joint>")
        });
        parse(&GOOD.replace("</robot>", &(more.collect::<String>() + "</robot>")))
    };
    assert_eq!(chain(4900, "fixed").unwrap().links.len(), 3);
    assert!(chain(600, "continuous").unwrap_err().to_string().contains("more than 512"));
}

#[test]
fn no_damaged_value_panics_or_gives_a_robot_with_nan() {
    let quotes: Vec<usize> = GOOD.match_indices('"').map(|(offset, _)| offset).collect();
    for [open, close] in quotes.as_chunks().0 {
        for value in
            ["", "0", "-1", "0 0 0", "1e-300", "1e12", "1e12 1e12 1e12", "nan", "world", "é"]
        {
            let damaged = format!("{}{value}{}", &GOOD[..=*open], &GOOD[*close..]);
            assert!(
                parse(&damaged).map_or(true, |robot| !format!("{robot:?}").contains("NaN")),
                "{damaged}"
            );
        }
    }
}

#[test]
#[ignore = "reads files that are not part of the project"]
fn published_robots_have_their_masses() {
    for (name, mass, joints) in [("pexod.urdf", 2.495, 18), ("ant.xml", 0.91088, 8)] {
        let path = format!("{}/../../../shared/inputs/{name}", env!("CARGO_MANIFEST_DIR"));
        let robot = Robot::load(&File::on_disk(path)).unwrap();
        assert!((robot.mass() - mass).abs() < 1e-5, "{name}: {}", robot.mass());
        assert_eq!((robot.joints.len(), robot.motors.len()), (joints, joints));
    }
}
