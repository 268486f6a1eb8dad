//! What a controller can read from a robot, by name.

use crate::Robot;

/// A quantity that sensors can measure, in SI units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// `<joint>.angle`, by the joint's index.
    Angle(usize),
    /// `<joint>.velocity`, by the joint's index.
    Velocity(usize),
    /// `<site>.contact`: 1 while the link with this index, which bears the site, touches something.
    Contact(usize),
    /// `<site>.distance`, by the ray's index.
    Distance(usize),
    /// `<site>.light`, by the light sensor's index.
    Light(usize),
    /// `root.roll`
    Roll,
    /// `root.pitch`
    Pitch,
    /// `root.yaw`
    Yaw,
}

impl Robot {
    /// Every signal with its name.
    pub fn signals(&self) -> Vec<(String, Signal)> {
        let mut signals = vec![
            ("root.roll".to_owned(), Signal::Roll),
            ("root.pitch".to_owned(), Signal::Pitch),
            ("root.yaw".to_owned(), Signal::Yaw),
        ];
        for (index, joint) in self.joints.iter().enumerate() {
            signals.push((format!("{}.angle", joint.name), Signal::Angle(index)));
            signals.push((format!("{}.velocity", joint.name), Signal::Velocity(index)));
        }
        for site in &self.sites {
            signals.push((format!("{}.contact", site.name), Signal::Contact(site.link)));
        }
        for (index, ray) in self.rays.iter().enumerate() {
            signals
                .push((format!("{}.distance", self.sites[ray.site].name), Signal::Distance(index)));
        }
        for (index, &site) in self.light_sensors.iter().enumerate() {
            signals.push((format!("{}.light", self.sites[site].name), Signal::Light(index)));
        }
        signals
    }

    /// The name of each motor's target, `<joint>.target`.
    pub fn targets(&self) -> Vec<String> {
        let joint = |index: usize| &self.joints[index].name;
        self.motors.iter().map(|motor| format!("{}.target", joint(motor.joint))).collect()
    }
}
