//! Robots read from MJCF are the ones that MuJoCo compiles.

use homeon_input::File;
use homeon_world::{Robot, Servo};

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
