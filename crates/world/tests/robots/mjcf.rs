//! Robots read from MJCF are the ones that MuJoCo compiles.

use homeon_input::File;
use homeon_world::{Motor, Robot, Servo};
use nalgebra::Vector3;

use crate::assert_near;

// What MuJoCo makes of sampler.xml, in the world's frame.

/// Each link's mass, centre of mass, and inertia as xx, yy, zz, xy, xz, yz.
const LINKS: [(f64, [f64; 3], [f64; 6]); 3] = [
    (
        4.517920337,
        [0.12017269, 0.204287063, 0.898559867],
        [0.050849211, 0.070866707, 0.038715635, 0.002517018, 0.021860791, -0.011799662],
    ),
    (
        1.005781707,
        [0.276913451, 0.18868804, 1.025450632],
        [0.004575407, 0.003431873, 0.005426343, 0.00201977, -0.001061906, 0.001706832],
    ),
    (
        0.7,
        [0.218770244, 0.255358334, 0.75056489],
        [0.00876177, 0.006612673, 0.007582701, 0.000630819, 0.000599904, 0.001790603],
    ),
];
/// Each joint's anchor and axis.
const JOINTS: [[[f64; 3]; 2]; 2] = [
    [[0.235682611, 0.223426753, 0.987098681], [0.774725657, -0.630605463, -0.046226685]],
    [[0.219000283, 0.250477971, 0.797388556], [-0.673048792, -0.405349943, -0.618624885]],
];
/// Each site's position and z axis.
const SITES: [[[f64; 3]; 2]; 2] = [
    [[0.232398958, 0.227825227, 0.981217441], [0.387233233, 0.470969924, -0.792614505]],
    [[0.265409378, 0.254596414, 0.744198009], [-0.656323719, -0.058243581, 0.752227932]],
];

fn parse(text: &str) -> Robot {
    crate::parse(text).unwrap()
}

fn sampler() -> Robot {
    parse(include_str!("sampler.xml"))
}

#[test]
fn masses_and_inertias_are_mujocos() {
    let robot = sampler();
    assert_eq!(robot.links.len(), LINKS.len());
    for (link, (mass, centre, moments)) in robot.links.iter().zip(LINKS) {
        let tensor = link.inertia.tensor;
        assert_near(&[link.inertia.mass], &[mass]);
        assert_near((link.origin + link.inertia.centre).as_slice(), &centre);
        assert_near(
            &[tensor.m11, tensor.m22, tensor.m33, tensor.m12, tensor.m13, tensor.m23],
            &moments,
        );
    }
}

#[test]
fn joints_and_sites_are_where_mujoco_puts_them() {
    let robot = sampler();
    for (index, [anchor, axis]) in JOINTS.iter().enumerate() {
        assert_near(robot.links[index + 1].origin.as_slice(), anchor);
        assert_near(robot.joints[index].axis.as_slice(), axis);
    }
    for (index, [position, direction]) in SITES.iter().enumerate() {
        let site = &robot.sites[index];
        assert_near((robot.links[site.link].origin + site.position).as_slice(), position);
        assert_near((site.orientation * Vector3::z()).as_slice(), direction);
    }
}

#[test]
fn gears_and_references_are_folded_into_joints_and_servos() {
    let Robot { joints, motors, .. } = sampler();
    assert_near(&joints[0].limits.unwrap(), &[-50.0, 40.0].map(f64::to_radians));
    assert_eq!((joints[1].limits, joints[1].damping), (None, 0.2));
    let target_limits = [f64::NEG_INFINITY, f64::INFINITY];
    assert_eq!(
        motors[0],
        Motor {
            joint: 1,
            servo: Servo::Velocity { gain: 0.5 },
            max_torque: 3.0,
            max_speed: f64::INFINITY,
            target_limits
        }
    );
    assert_eq!(motors[1].servo, Servo::Position { stiffness: 40.0, damping: 4.0 });
    assert_eq!(motors[1].max_torque, 6.0);
    assert_near(&motors[1].target_limits, &[-0.25, 0.5].map(|angle| angle - 20_f64.to_radians()));
}

#[test]
fn the_floor_decides_contact_and_friction_as_in_mujoco() {
    let robot = sampler();
    let solids: Vec<_> = robot.links.iter().flat_map(|link| &link.solids).collect();
    let contact: Vec<_> =
        solids.iter().map(|solid| solid.collides.then_some(solid.friction)).collect();
    assert_eq!(contact, [Some(0.7), None, Some(0.9), Some(0.7), Some(0.1), Some(0.7)]);
    assert_eq!((solids[0].colour, solids[3].colour), (None, Some([1.0, 0.5, 0.0, 1.0])));
    assert_eq!(robot.warnings, [""; 0]);
}

#[test]
fn a_fixed_robot_has_everything_static_as_its_root() {
    let robot = parse(
        "<mujoco><worldbody><geom size='1'/>
           <body pos='1 0 2'><geom size='0.1'/><body><joint/><geom size='0.1'/></body></body>
           <body pos='2 0 2'><joint/><geom size='0.1'/></body>
         </worldbody></mujoco>",
    );
    assert!(!robot.floating);
    assert_eq!((robot.name.as_str(), robot.links[0].solids.len()), ("a", 2));
    assert_eq!(robot.joints.iter().map(|joint| joint.parent).collect::<Vec<_>>(), [0, 0]);
    assert_eq!(robot.links[1].origin, Vector3::new(1.0, 0.0, 2.0));
}

#[test]
fn the_bundled_hexapod_loads_without_warnings() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scenes/robots/hexapod.xml");
    let robot = Robot::load(&File::on_disk(path)).unwrap();
    assert_eq!(robot.warnings, [""; 0]);
    assert_eq!((robot.links.len(), robot.motors.len(), robot.sites.len()), (19, 18, 6));
    assert!(robot.floating && (robot.mass() - 15.0).abs() < 1e-12);
    assert_eq!(robot.motors[17].servo, Servo::Position { stiffness: 150.0, damping: 6.0 });
    assert_eq!((robot.motors[17].max_torque, robot.joints[0].limits), (20.0, Some([-0.8, 0.8])));
    assert!(robot.links.iter().all(|link| link.solids.len() == 1 && link.solids[0].collides));
}
