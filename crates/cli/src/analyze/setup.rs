//! The options that make a dynamical system of a controller, and say what is swept.

use homeon_input::Error;
use homeon_neuro::analysis::{Knob, Probe, Span, System};
use homeon_report::Caption;
use serde_json::{Value, json};

use super::subject::{Common, split};
use crate::output::count;

const MAX_VALUES: usize = 2001;
const MAX_CELLS: usize = 250_000;
const MAX_PROBES: usize = 12;
/// By default an analysis updates about this many neurons and synapses: a few seconds' work.
const USUAL_WORK: usize = 300_000_000;

#[derive(clap::Args)]
pub struct Setup {
    #[command(flatten)]
    pub common: Common,
    /// What to vary: an input's name, NEURON.bias, FROM:TO.weight, NEURON.activation and others
    #[arg(long = "sweep", value_name = "NAME[=FROM:TO[:COUNT]]", allow_hyphen_values = true)]
    sweeps: Vec<String>,
    /// Set anything that --sweep can vary; inputs are 0 otherwise
    #[arg(long = "hold", value_name = "NAME=VALUE", allow_hyphen_values = true)]
    holds: Vec<String>,
    /// The most steps for an orbit to settle [default: 1,000 to 20,000, by the size of the job]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    steps: Option<u32>,
}

/// `--show`
#[derive(clap::Args)]
pub struct Show {
    /// What to watch: NEURON, or NEURON.activation, .receptor, .transmitter or .self_weight
    #[arg(long = "show", value_name = "NAMES", allow_hyphen_values = true)]
    names: Vec<String>,
}

/// What an analysis sweeps.
pub struct Shape {
    /// The fewest spans, if the system has enough to offer, and the most.
    pub spans: [usize; 2],
    /// Whether they are of the starting state, and not of parameters.
    pub of_start: bool,
    /// How many values each has by default, in a small system and in a large one.
    pub values: [usize; 2],
}

/// A system, ready to be analysed.
pub struct Job {
    pub system: System,
    pub spans: Vec<Span>,
    pub steps: usize,
    name: String,
    held: Vec<(String, f64)>,
}

impl Setup {
    pub fn has_sweep(&self) -> bool {
        !self.sweeps.is_empty()
    }

    /// `effort` is how many orbits are followed for each cell of the spans.
    pub fn job(&self, shape: &Shape, effort: usize) -> Result<Job, Error> {
        let subject = self.common.load()?;
        let system = System::new(&subject.controller.network, &subject.slots);
        let mut system = system.map_err(|error| error.at(subject.controller.file()))?;
        let mut held = Vec::new();
        for typed in &self.holds {
            let (knob, value) =
                hold(&system, typed).map_err(|error| error.at(format_args!("--hold {typed}")))?;
            system.set(&knob, value);
            held.push((knob.name, value));
        }

        let size = system.neurons().len() + system.synapses();
        let spans = self.spans(&system, shape, shape.values[usize::from(size > 20)], &held)?;
        let cells: usize = spans.iter().map(|span| span.values.len()).product();
        if cells > MAX_CELLS {
            let error = Error::new(format!("the map would have {cells} cells")).at("--sweep");
            return Err(error.help(format!("keep to {MAX_CELLS}")));
        }
        let usual = (USUAL_WORK / (size * cells * effort) / 1000).clamp(1, 20) * 1000;
        let steps = self.steps.map_or(usual, |steps| steps as usize);
        Ok(Job { system, spans, steps, name: subject.name, held })
    }

    fn spans(
        &self,
        system: &System,
        shape: &Shape,
        values: usize,
        held: &[(String, f64)],
    ) -> Result<Vec<Span>, Error> {
        let mut spans: Vec<Span> = Vec::new();
        let is_taken =
            |spans: &[Span], knob: &Knob| spans.iter().any(|span| span.knob.name == knob.name);
        let is_held = |knob: &Knob| held.iter().any(|(name, _)| *name == knob.name);
        for typed in &self.sweeps {
            let place = format!("--sweep {typed}");
            let span = span(system, typed, values).map_err(|error| error.at(&place))?;
            let (fault, help) = match span.knob.quantity.is_start() {
                _ if spans.len() == shape.spans[1] => {
                    ("this is one sweep too many", "leave it out")
                }
                _ if is_taken(&spans, &span.knob) || is_held(&span.knob) => {
                    ("this is already swept or held", "name it once")
                }
                true if !shape.of_start => (
                    "this belongs to the starting state",
                    "sweep it with `homeon analyze basins`, or set it with --hold",
                ),
                false if shape.of_start => (
                    "this is no part of the starting state",
                    "set it with --hold, and sweep NEURON.activation, .receptor or .transmitter",
                ),
                _ => {
                    spans.push(span);
                    continue;
                }
            };
            return Err(Error::new(fault).at(place).help(help));
        }
        let usual = if shape.of_start { system.usual_starts() } else { system.usual_parameters() };
        for knob in usual {
            if spans.len() < shape.spans[0] && !is_taken(&spans, &knob) && !is_held(&knob) {
                spans.push(Span { values: spaced(knob.quantity.usual_range(), values), knob });
            }
        }
        if spans.is_empty() && shape.spans[0] > 0 {
            return Err(Error::new("all that is usually swept is held")
                .help("name something else with --sweep"));
        }
        Ok(spans)
    }
}

impl Show {
    pub fn probes(&self, job: &Job) -> Result<Vec<Probe>, Error> {
        if self.names.is_empty() {
            return Ok(job.system.usual_probes(&job.spans[0].knob));
        }
        let mut probes: Vec<Probe> = Vec::new();
        for name in
            self.names.iter().flat_map(|list| split(list, |name| job.system.probes(name).is_ok()))
        {
            let mut found = job.system.probes(&name).map_err(|error| error.at("--show"))?;
            found.retain(|probe| probes.iter().all(|known| known.name != probe.name));
            probes.extend(found);
        }
        if probes.len() > MAX_PROBES {
            let error = Error::new(format!("that is {} variables", probes.len())).at("--show");
            return Err(error.help(format!("keep to {MAX_PROBES}")));
        }
        Ok(probes)
    }
}

impl Job {
    /// The title for this `kind` of result, and the conditions.
    pub fn caption(&self, kind: &str) -> Caption {
        let mut parts = vec![count(self.system.neurons().len(), "neuron", "neurons")];
        parts.extend(self.held.iter().map(|(name, value)| format!("{name} = {value}")));
        let named = self
            .spans
            .iter()
            .map(|span| &span.knob.name)
            .chain(self.held.iter().map(|(name, _)| name));
        let named: Vec<_> = named.collect();
        let resting: Vec<_> =
            self.system.inputs().iter().filter(|name| !named.contains(name)).collect();
        match resting[..] {
            [] => {}
            [input] if named.iter().all(|name| !name.contains('*')) => {
                parts.push(format!("{input} = 0"))
            }
            _ => parts.push("inputs at 0 unless set".to_owned()),
        }
        parts.push(format!("up to {} steps to settle", self.steps));
        Caption { title: format!("{kind} of {}", self.name), notes: vec![parts.join(", ")] }
    }

    /// The conditions, followed by the keys of `result`.
    pub fn json(&self, result: Value) -> Value {
        let span = |span: &Span| json!({ "name": span.knob.name, "values": span.values });
        let mut facts = json!({
            "neurons": self.system.neurons(),
            "inputs": self.system.inputs(),
            "held": Value::from_iter(self.held.iter().cloned()),
            "steps": self.steps,
            "sweeps": Value::from_iter(self.spans.iter().map(span)),
        });
        for (key, value) in result.as_object().into_iter().flatten() {
            facts[key] = value.clone();
        }
        facts
    }
}

fn hold(system: &System, typed: &str) -> Result<(Knob, f64), Error> {
    let form = || Error::new("there is no value").help("write NAME=VALUE, as in neuron.bias=0.5");
    let (name, value) = typed.rsplit_once('=').ok_or_else(form)?;
    let knob = system.knob(name)?;
    let value = number(&knob, value)?;
    Ok((knob, value))
}

fn span(system: &System, typed: &str, usual_values: usize) -> Result<Span, Error> {
    // A name may hold an equals sign too.
    let (knob, range) = match (system.knob(typed), typed.rsplit_once('=')) {
        (Err(_), Some((name, range))) => (system.knob(name)?, range),
        (knob, _) => {
            let knob = knob?;
            return Ok(Span { values: spaced(knob.quantity.usual_range(), usual_values), knob });
        }
    };
    let form = "write NAME=FROM:TO or NAME=FROM:TO:COUNT, as in neuron.bias=-2:2:401";
    let (ends, values) = match Vec::from_iter(range.split(':'))[..] {
        [from, to] => ([from, to], Some(usual_values)),
        [from, to, values] => ([from, to], values.trim().parse().ok()),
        _ => return Err(Error::new("cannot read the range").help(form)),
    };
    let values = values.filter(|values| (2..=MAX_VALUES).contains(values)).ok_or_else(|| {
        Error::new("cannot use this count of values").help(format!("use 2 to {MAX_VALUES}"))
    })?;
    let (from, to) = (number(&knob, ends[0])?, number(&knob, ends[1])?);
    if (to - from).abs() < 1e-6 {
        return Err(Error::new("FROM and TO must differ").help("for one value use --hold"));
    }
    Ok(Span { knob, values: spaced([from.min(to), from.max(to)], values) })
}

fn number(knob: &Knob, text: &str) -> Result<f64, Error> {
    let limits = knob.quantity.limits();
    text.trim().parse().ok().filter(|value| limits.contains(value)).ok_or_else(|| {
        let help = format!("write a number from {} to {}", limits.start(), limits.end());
        Error::new(format!("{} cannot be {text:?}", knob.name)).help(help)
    })
}

/// Evenly spaced values, without digits that are finer than a thousandth of a step.
fn spaced([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let step = (high - low) / (count - 1) as f64;
    let scale = 10f64.powi(3 - step.log10().floor() as i32);
    // Adding zero turns −0 into 0.
    let value =
        |index| (((low + step * index as f64) * scale).round() / scale).clamp(low, high) + 0.0;
    (0..count).map(value).collect()
}
