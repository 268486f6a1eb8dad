//! The `<sensor>` block.

use homeon_input::suggest;

use crate::xml::{Element, Warnings};
use crate::{Instrument, Robot, Sensor};

pub(super) fn build(root: &Element, robot: &Robot, warnings: &mut Warnings) -> Vec<Sensor> {
    let mut sensors = Vec::new();
    for element in root.all("sensor").flat_map(|block| &block.children) {
        let tag = element.tag.as_str();
        let instrument = match tag {
            "gyro" => Instrument::Gyro,
            "accelerometer" => Instrument::Accelerometer,
            "velocimeter" => Instrument::Velocimeter,
            "touch" => Instrument::Touch,
            _ => {
                warnings.add(&element.at, format!("the sensor <{tag}> is not simulated"));
                continue;
            }
        };
        let (place, names) =
            (element.text("site").unwrap_or_default(), robot.sites.iter().map(|site| &site.name));
        let Some(site) = names.clone().position(|name| name == place) else {
            let help = suggest(place, names);
            warnings.add(
                &element.at,
                format!(
                    "the sensor <{tag}> is left out, as the robot has no site {place:?}; {help}"
                ),
            );
            continue;
        };
        let name = element.text("name").filter(|name| !name.is_empty());
        sensors.push(Sensor {
            name: name.map_or(format!("{place}.{tag}"), str::to_owned),
            instrument,
            site,
        });
    }
    sensors
}
