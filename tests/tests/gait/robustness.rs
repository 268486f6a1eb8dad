//! A gait that was evolved with variation keeps its speed in another body.

use homeon_tests::Run;

fn in_body(controller: &str, mass: f64, friction: f64) -> Run {
    let run = Run::of("hexapod").controller(controller).set("seconds=12").tries(3);
    run.set(format!("variation={{mass=[{mass},{mass}],friction=[{friction},{friction}]}}"))
}

#[test]
fn it_keeps_85_percent_of_its_speed_at_20_percent_more_or_less_mass_and_friction() {
    let usual = in_body("hexapod-robust", 1.0, 1.0).go().expect_each("speed", 0.7..).mean("speed");
    for (mass, friction) in [(0.8, 0.8), (0.8, 1.2), (1.2, 0.8), (1.2, 1.2)] {
        in_body("hexapod-robust", mass, friction).go().expect_each("speed", 0.85 * usual..);
    }
    // The control: a load under which the gait evolved without variation misses that share.
    let loaded =
        in_body("hexapod", 2.0, 1.0).go().expect_mean("speed", ..0.85 * usual).mean("speed");
    in_body("hexapod-robust", 2.0, 1.0).go().expect_mean("speed", 1.1 * loaded..);
}
