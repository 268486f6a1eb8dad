//! A drawing of a network, at whatever level of detail its size allows.

mod canvas;
mod look;
mod picture;

use std::collections::BTreeSet;

use homeon_neuro::{Network, Synapse};
use homeon_reservoir::{Chart, Mark, Series};

use self::canvas::{Canvas, Pen, Place, Shape, Tip};
use self::look::{GATE, MARGIN, PLAIN, SELF_REGULATING, WIDTH, sign};
use crate::charts_svg;
use crate::figure::width_of;

/// With more than this, arrows would be a thicket, and a matrix is drawn.
const MAX_NEURONS: usize = 150;
const MAX_SYNAPSES: usize = 400;
/// How many modules get a picture of their own.
const MAX_MODULES: usize = 8;

/// The SVG document of the neurons in `slots`, which are in order, and the synapses among them.
///
/// A module with several instances is first shown by itself. A large network becomes a matrix.
pub fn network_svg(title: &str, network: &Network, slots: &[usize]) -> String {
    let mut canvas = Canvas::default();
    canvas.text(Place::new(MARGIN, 30.0), title, 620, "font-size=\"17\" font-weight=\"bold\"");
    let synapses = among(network, slots);
    let details = details(network, slots);
    let is_drawn = fits(network, slots);
    let mut top = 44.0;
    if is_drawn || !details.is_empty() {
        top = legend(&mut canvas, top, synapses.iter().any(|synapse| synapse.gate.is_some()));
    }
    let heading = |canvas: &mut Canvas, top: f64, text: &str| {
        canvas.text(
            Place::new(MARGIN, top + 24.0),
            text,
            860,
            "font-size=\"13.5\" font-weight=\"bold\"",
        );
        top + 34.0
    };

    // A synapse is faint in the whole if one just like it has been shown in a module.
    let likeness = |synapse: &Synapse| {
        let origin = |slot: usize| &network.neurons[slot].origin;
        let family = |slot: usize| (&origin(slot).module, &origin(slot).name);
        let (from, to) = (origin(synapse.from), origin(synapse.to));
        let is_between =
            from.module.is_some() && to.module.is_some() && from.instance != to.instance;
        (
            family(synapse.from),
            family(synapse.to),
            synapse.gate.map(family),
            synapse.weight < 0.0,
            is_between,
        )
    };
    let mut shown = BTreeSet::new();
    for (text, slots) in &details {
        top = heading(&mut canvas, top, text);
        top = picture::draw(&mut canvas, top, network, slots, |_| false);
        shown.extend(among(network, slots).into_iter().map(likeness));
    }
    if !is_drawn {
        let (matrix, height) = matrix(slots, &synapses);
        canvas.0 += &format!("<g transform=\"translate(0 {top})\">{matrix}</g>\n");
        top += height;
    } else {
        if !details.is_empty() {
            top = heading(
                &mut canvas,
                top,
                "The whole, in which synapses like those above are faint",
            );
        }
        top = picture::draw(&mut canvas, top, network, slots, |synapse| {
            shown.contains(&likeness(synapse))
        });
    }
    let height = (top + 12.0).ceil();
    format!(
        "<svg width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" xmlns=\"http://www.w3.org/2000/svg\" \
         font-family=\"Helvetica, Arial, sans-serif\" fill=\"#22262B\">\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n{}</svg>\n",
        canvas.0
    )
}

fn among<'a>(network: &'a Network, slots: &[usize]) -> Vec<&'a Synapse> {
    let has = |slot: usize| slots.binary_search(&slot).is_ok();
    network.synapses.iter().filter(|synapse| has(synapse.from) && has(synapse.to)).collect()
}

/// Whether arrows can be followed. Neurons in one box get only a few each.
fn fits(network: &Network, slots: &[usize]) -> bool {
    let origin = |slot: &usize| {
        (&network.neurons[*slot].origin.module, network.neurons[*slot].origin.instance)
    };
    let is_roomy = |slots: &[usize]| {
        slots.len() <= MAX_NEURONS / 3 && among(network, slots).len() <= MAX_SYNAPSES / 4
    };
    slots.len() <= MAX_NEURONS
        && among(network, slots).len() <= MAX_SYNAPSES
        && slots.chunk_by(|a, b| origin(a) == origin(b)).all(is_roomy)
}

/// For each module of more than two instances: a heading, and its first instance with the neurons
/// outside modules that are tied to that.
fn details(network: &Network, slots: &[usize]) -> Vec<(String, Vec<usize>)> {
    let origin = |slot: usize| &network.neurons[slot].origin;
    let detail = |module: &[usize]| {
        let name = origin(module[0]).module.as_ref()?;
        let instances: Vec<_> =
            module.chunk_by(|&a, &b| origin(a).instance == origin(b).instance).collect();
        let mut chosen: BTreeSet<_> =
            instances.get(2).map(|_| instances[0])?.iter().copied().collect();
        for synapse in &network.synapses {
            let ends = [synapse.from, synapse.to].into_iter().chain(synapse.gate);
            if ends.clone().any(|slot| instances[0].binary_search(&slot).is_ok()) {
                chosen.extend(ends.filter(|slot| {
                    origin(*slot).module.is_none() && slots.binary_search(slot).is_ok()
                }));
            }
        }
        let heading = format!("The module “{name}”: the first of {} instances", instances.len());
        Some((heading, Vec::from_iter(chosen))).filter(|(_, chosen)| fits(network, chosen))
    };
    let modules = slots.chunk_by(|&a, &b| origin(a).module == origin(b).module);
    modules.filter_map(detail).take(MAX_MODULES).collect()
}

/// Returns where it ends.
fn legend(canvas: &mut Canvas, top: f64, has_gates: bool) -> f64 {
    let mut place = Place::new(MARGIN + 12.0, top + 14.0);
    let mut name = |canvas: &mut Canvas, text: &str| {
        let symbol = place;
        canvas.text(
            symbol + Place::new(18.0, 4.5),
            text,
            200,
            "font-size=\"12.5\" fill=\"#555C66\"",
        );
        place.x += 0.85 * f64::from(width_of(text)) + 50.0;
        symbol
    };
    for (text, shape, fill) in [
        ("Sensor", Shape::Square, PLAIN),
        ("Hidden", Shape::Circle, PLAIN),
        ("Motor", Shape::Diamond, PLAIN),
        ("Shaded: self-regulating", Shape::Circle, SELF_REGULATING),
    ] {
        let symbol = name(canvas, text);
        canvas.node(symbol, shape, fill);
    }
    let solid = |weight| (Pen::new(sign(weight).0, 1.7), sign(weight).1);
    let gate = has_gates.then_some(("Gate", (Pen::dashed(GATE), Tip::Dot)));
    for (text, (pen, tip)) in
        [("Excites", solid(1.0)), ("Inhibits", solid(-1.0))].into_iter().chain(gate)
    {
        let symbol = name(canvas, text);
        canvas.curve([-14.0, -10.0, -6.0, 11.0].map(|x| symbol + Place::new(x, 0.0)), pen, tip);
    }
    top + 34.0
}

/// An SVG element of the weights by source and target, and its height.
fn matrix(slots: &[usize], synapses: &[&Synapse]) -> (String, f64) {
    let place = |slot: usize| slots.partition_point(|&other| other < slot) as f64;
    let weights = Series {
        name: "Weights".to_owned(),
        mark: Mark::Cells(synapses.iter().map(|synapse| synapse.weight).collect()),
        points: synapses.iter().map(|synapse| [place(synapse.from), place(synapse.to)]).collect(),
    };
    let chart = Chart {
        title: String::new(),
        x_label: "Source, in the order of the file".to_owned(),
        y_label: "Target".to_owned(),
        series: vec![weights],
    };
    let size =
        format!("{} neurons and {} synapses are too many for arrows", slots.len(), synapses.len());
    let svg = charts_svg("The whole, as a matrix", vec![size], &[chart]);
    let height = svg.split('"').nth(3).and_then(|height| height.parse().ok());
    (svg, height.expect("a figure begins with its width and height"))
}
