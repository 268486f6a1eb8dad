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
        signals
    }

    /// The name of each motor's target, `<joint>.target`.
    pub fn targets(&self) -> Vec<String> {
        let joint = |index: usize| &self.joints[index].name;
        self.motors.iter().map(|motor| format!("{}.target", joint(motor.joint))).collect()
    }
}
