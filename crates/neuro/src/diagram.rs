//! Where to draw each neuron: one box for each instance, with sensors, hidden neurons and motors in
//! three columns.

use crate::{Network, Neuron, Role};

/// The least and the most height of a row of neurons, in points.
const ROW_HEIGHTS: [f32; 2] = [30.0, 120.0];
/// The room for a box's title.
const TITLE: f32 = 14.0;
const GAP: f32 = 8.0;

/// A network laid out in a rectangle whose origin is its top left corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagram {
    /// Each neuron's centre, by slot.
    pub positions: Vec<[f32; 2]>,
    /// The boxes.
    pub groups: Vec<Group>,
    /// The height that it takes, which for a large network is more than was offered.
    pub height: f32,
}

/// The box around one instance of a module, or around the neurons outside modules.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// The instance's name and the module's.
    pub title: String,
    /// Its top left and bottom right corners.
    pub corners: [[f32; 2]; 2],
}

fn column(neuron: &Neuron) -> usize {
    match neuron.role {
        Role::Sensor(_) => 0,
        Role::Hidden => 1,
        Role::Motor(_) => 2,
    }
}

fn counts(neurons: &[Neuron]) -> [usize; 3] {
    [0, 1, 2].map(|wanted| neurons.iter().filter(|neuron| column(neuron) == wanted).count())
}

impl Diagram {
    /// Lays `network` out to fill `width` and, if it can, no more than `height`. The first half of a
    /// module's instances go on the left, as left and right usually come in files.
    pub fn new(network: &Network, width: f32, height: f32) -> Self {
        Self::of(&network.neurons, width, height)
    }

    /// The same for some of a network's neurons, in their order. Slots then count only these.
    pub fn of(neurons: &[Neuron], width: f32, height: f32) -> Self {
        // Each band is one or two instances side by side, with the slot at which each begins.
        let mut bands: Vec<Vec<(usize, &[Neuron])>> = Vec::new();
        let mut slot = 0;
        for module in neurons.chunk_by(|a, b| a.origin.module == b.origin.module) {
            let instances: Vec<_> =
                module.chunk_by(|a, b| a.origin.instance == b.origin.instance).collect();
            // A pair has room to lie one above the other, where synapses between them cross nothing.
            let across = if instances.len() > 2 || instances[0].len() > 12 { 2 } else { 1 };
            let (first_band, rows) = (bands.len(), instances.len().div_ceil(across));
            bands.resize(first_band + rows, Vec::new());
            for (index, neurons) in instances.into_iter().enumerate() {
                bands[first_band + index % rows].push((slot, neurons));
                slot += neurons.len();
            }
        }

        let rows =
            |band: &[(usize, &[Neuron])]| counts(band[0].1).into_iter().max().unwrap_or(1) as f32;
        let spare = height - bands.len() as f32 * (TITLE + GAP) + GAP;
        let all_rows: f32 = bands.iter().map(|band| rows(band)).sum();
        let row_height = (spare / all_rows.max(1.0)).clamp(ROW_HEIGHTS[0], ROW_HEIGHTS[1]);

        let mut diagram = Self { positions: vec![[0.0; 2]; slot], groups: Vec::new(), height: 0.0 };
        let mut top = 0.0;
        for band in &bands {
            let bottom = top + TITLE + rows(band) * row_height;
            let box_width = (width + GAP) / band.len() as f32 - GAP;
            for (index, &(first, neurons)) in band.iter().enumerate() {
                let left = index as f32 * (box_width + GAP);
                diagram.place(first, neurons, [[left, top], [left + box_width, bottom]]);
            }
            (diagram.height, top) = (bottom, bottom + GAP);
        }
        diagram
    }

    fn place(&mut self, first: usize, neurons: &[Neuron], corners: [[f32; 2]; 2]) {
        let [[left, top], [right, bottom]] = corners;
        let (totals, mut placed) = (counts(neurons), [0.0; 3]);
        for (position, neuron) in self.positions[first..].iter_mut().zip(neurons) {
            let column = column(neuron);
            let down = (placed[column] + 0.4) / totals[column] as f32;
            let across = (column as f32 + 0.5) / 3.0;
            *position =
                [left + across * (right - left), top + TITLE + down * (bottom - top - TITLE)];
            placed[column] += 1.0;
        }
        let Neuron { name, origin, .. } = &neurons[0];
        let title = match (&origin.module, name.split_once('.')) {
            (Some(module), Some((instance, _))) => format!("{module} {instance}"),
            _ => "shared".to_owned(),
        };
        self.groups.push(Group { title, corners });
    }

    /// The neuron nearest to `point`, if one is within `radius`.
    pub fn neuron_at(&self, point: [f32; 2], radius: f32) -> Option<usize> {
        let distances = self.positions.iter().map(|[x, y]| (x - point[0]).hypot(y - point[1]));
        let (slot, distance) = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        (distance <= radius).then_some(slot)
    }
}
