//! Every bundled scene has an `[expect]` table and meets it.

use homeon_experiment::{Bundled, Trial};
use homeon_tests::Run;

#[test]
fn the_bundled_scenes_meet_their_own_expectations() {
    for (name, _) in Bundled::Scene.list() {
        let scene = Run::of(name).scene();
        let expectations = scene.expectations().expect(name);
        let outcomes =
            Trial::new(&scene).run(&[&scene.controller().network], &expectations.seeds());
        for verdict in expectations.judge(&outcomes[0]) {
            assert!(verdict.met, "{verdict}\n  homeon test {name}");
        }
    }
}
