//! What one try shows of why a robot falls or stays where it is.

use homeon_neuro::Network;
use homeon_sim::{Failure, Outcome, Ports, Scene, Trace, Trial};
use homeon_world::Servo;

/// A robot that falls sooner than this many seconds never stood.
const AT_ONCE: f64 = 1.5;
/// A servo that is held to fewer rad/s takes over a second for one stride.
const SLOW: f64 = 1.5;
/// A target that varies by less than this, in radians, holds its joint still.
const STILL: f64 = 0.03;

/// One try on the reference engine.
pub(super) struct Symptoms<'a> {
    scene: &'a Scene,
    outcome: Outcome,
    /// One for each motor that the controller drives.
    efforts: Vec<Effort<'a>>,
}

/// How one motor fared in the second half of the try.
struct Effort<'a> {
    joint: &'a str,
    max_torque: f64,
    /// Infinite unless it is a position servo.
    max_speed: f64,
    /// The share of the time for which it gave all its torque.
    spent: f64,
    /// How far a position servo's target ranged, or the largest target of another.
    asked: f64,
    /// The share of that range which a position servo's joint covered, and 1 for another.
    obeyed: f64,
}

impl<'a> Symptoms<'a> {
    pub fn of(trial: &Trial<'a>, network: &Network, seed: u64) -> Self {
        let (scene, robot) = (trial.scene, trial.scene.robot());
        let is_kept =
            |name: &str| [".angle", ".target", ".torque"].iter().any(|end| name.ends_with(end));
        let mut trace = Trace::new(Trace::columns(scene, network), is_kept);
        let outcome = trial.trace(network, seed, |row| trace.push(row));

        let ports = Ports::new(scene, &scene.world(seed), network).motors;
        let driven = robot.motors.iter().zip(robot.targets());
        let driven = driven.filter(|(_, target)| ports.iter().any(|port| port.signal == *target));
        let efforts = driven.map(|(motor, _)| {
            let joint = robot.joints[motor.joint].name.as_str();
            let [angles, targets, torques] = ["angle", "target", "torque"].map(|part| {
                let column = trace.column(&format!("{joint}.{part}")).unwrap_or_default();
                &column[column.len() / 2..]
            });
            let is_spent = |torque: &&f64| torque.abs() > 0.8 * motor.max_torque;
            let (max_speed, asked, obeyed) = match motor.servo {
                Servo::Position { .. } => {
                    (motor.max_speed, range(targets), range(angles) / range(targets).max(STILL))
                }
                _ => {
                    (f64::INFINITY, targets.iter().fold(0.0, |most, one| one.abs().max(most)), 1.0)
                }
            };
            let spent =
                torques.iter().filter(is_spent).count() as f64 / torques.len().max(1) as f64;
            Effort { joint, max_torque: motor.max_torque, max_speed, spent, asked, obeyed }
        });
        Self { scene, efforts: efforts.collect(), outcome }
    }

    /// What ended the try early and why, with the remedy. None if it ran to its end.
    pub fn failure(&self) -> Option<String> {
        let (failure, seconds) = (self.outcome.failure?, self.outcome.seconds);
        let feet = self.scene.gait().map_or(0, |gait| gait.feet.iter().flatten().count());
        let cause = match (failure, self.weakness()) {
            (Failure::Diverged, _) => "Its masses, inertias or gains are probably unsound; `homeon check` names doubtful ones".into(),
            (Failure::Fell, Some(weakness)) => weakness,
            (Failure::Fell, _) if (1..=2).contains(&feet) => {
                "With so few feet it has to balance; give the controller `root.pitch` and `root.roll` to sense, or try another seed".into()
            }
            (Failure::Fell, _) if seconds < AT_ONCE => {
                "It probably cannot stand in its start pose; look at `start.angles`, `body.turn_deg` and `max_tilt_deg` in the scene".into()
            }
            (Failure::Fell, _) => {
                "It loses its balance only after a while; longer or more tries in the last stage make for sturdier controllers".into()
            }
            (Failure::Failed, _) => "Reward staying away from that, as with the metric `duration`, or give the search more tries".into(),
            (Failure::NotFinite(_), _) => "Look for a division by zero there, or a root or logarithm of a negative number".into(),
            _ => "Look at `[start]` and `[arena]` in the scene".into(),
        };
        Some(format!("the robot {failure} after {seconds} s. {cause}"))
    }

    /// The likeliest reason why the robot gets nowhere, with the remedy.
    pub fn stillness(&self) -> String {
        let metric = |name| self.outcome.metrics.get(name).unwrap_or(0.0);
        let moving = || self.efforts.iter().filter(|effort| effort.asked > STILL);
        let slowest = self.efforts.iter().min_by(|a, b| a.max_speed.total_cmp(&b.max_speed));
        if !self.scene.robot().roams() {
            "It is fixed to the world; give it a free joint, or set `body.fixed = false` in the scene".into()
        } else if self.efforts.is_empty() {
            "The controller drives no motor; give a neuron a `motor`".into()
        } else if let Some(weakness) = self.weakness() {
            weakness
        } else if let Some(Effort { joint, max_speed, .. }) =
            slowest.filter(|one| one.max_speed < SLOW)
        {
            format!(
                "The servo of {joint:?} may turn at only {max_speed} rad/s, by a `velocity` limit in the robot's file \
                 or by `motors.max_speed`; if the real one is faster, raise that, or give `homeon new --robot` a --max-speed"
            )
        } else if metric("belly_contact") > 0.5 {
            "It lies on its belly; give it a higher pose under `start.angles`, or stiffer servos"
                .into()
        } else if metric("airborne") > 0.9 {
            "Its feet do not reach the ground; check that the sites of `metrics.gait.feet` are on links with collision shapes".into()
        } else if moving().next().is_none() {
            "The controller holds its motors still; see that the fitness does not pay more for standing than for a poor first step, \
             and try more generations or another seed".into()
        } else if moving().all(|effort| effort.obeyed < 0.3) {
            "Its joints do not follow their targets; the servos are too soft for the joints' damping, friction or inertia".into()
        } else if metric("drift") > 3.0 * metric("speed").abs()
            && metric("drift") > still_speed(self.scene)
        {
            "It goes sideways; turn it to face along x with `body.turn_deg` in the scene".into()
        } else {
            "Its motors work but do not carry it; check the friction of what touches the ground, or try more generations or another seed".into()
        }
    }

    fn weakness(&self) -> Option<String> {
        let worst = self.efforts.iter().max_by(|a, b| a.spent.total_cmp(&b.spent));
        let Effort { joint, max_torque, .. } = worst.filter(|effort| effort.spent > 0.7)?;
        Some(format!(
            "The motor of {joint:?} needs nearly all of its {max_torque} N·m most of the time; \
             check the masses and the torque limits, which `[[motors.servos]]` can change"
        ))
    }
}

/// A robot that is slower than this, in m/s, does not move: it takes a minute to cover its own length.
pub(super) fn still_speed(scene: &Scene) -> f64 {
    scene.robot().size() / 60.0
}

fn range(values: &[f64]) -> f64 {
    let ends = values.iter().map(|&value| [value; 2]);
    ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).map_or(0.0, |[low, high]| high - low)
}
