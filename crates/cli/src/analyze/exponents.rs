//! `homeon analyze lyapunov`

use homeon_report::exponents_svg;
use serde_json::json;

use super::maps::rows;
use super::setup::{Setup, Shape};
use crate::exit::Exit;
use crate::output::table;
use crate::results::{Results, cell, words};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    setup: Setup,
    /// How many of the largest exponents [default: 10, or 3 along a sweep]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=3000))]
    exponents: Option<u16>,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let usual = if arguments.setup.has_sweep() { 3 } else { 10 };
    let wanted = arguments.exponents.map_or(usual, usize::from);
    let job = arguments
        .setup
        .job(&Shape { spans: [0, 1], of_start: false, values: [201, 101] }, 2 * (1 + wanted))?;
    let spectra = job.system.exponents(&job.spans, wanted, job.steps);
    let mut caption = job.caption("Lyapunov exponents");
    caption.notes[0] += ", and as many to measure";

    // Means over N steps are off by some multiple of 1 / N.
    let resolution = 20.0 / job.steps as f64;
    let verdict = |largest: f64| match largest {
        _ if largest > resolution => "chaotic",
        _ if largest < -resolution => "stable",
        _ => "neutral",
    };
    let (lines, json) = match &job.spans[..] {
        [span] => {
            let mut lines = vec![words([&span.knob.name, "", "largest exponent"])];
            let largest: Vec<_> = span
                .values
                .iter()
                .zip(&spectra)
                .map(|(value, spectrum)| (value, spectrum[0]))
                .collect();
            for stretch in largest.chunk_by(|a, b| verdict(a.1) == verdict(b.1)) {
                let ((from, first), (to, _)) = (stretch[0], stretch[stretch.len() - 1]);
                let [low, high] = [f64::min, f64::max]
                    .map(|pick| stretch.iter().map(|point| point.1).fold(first, pick));
                let (place, figures) = match from == to {
                    true => (from.to_string(), format!("{low:.4}")),
                    false => (format!("{from} to {to}"), format!("{low:.4} to {high:.4}")),
                };
                lines.push(vec![place, verdict(first).to_owned(), figures]);
            }
            (lines, json!({ "exponents": spectra }))
        }
        _ => {
            let (spectrum, orbit) = (&spectra[0], verdict(spectra[0][0]));
            caption.notes.push(format!("The orbit is {orbit}"));
            let mut lines = vec![words(["rank", "exponent per step"])];
            lines.extend(
                spectrum
                    .iter()
                    .zip(1..)
                    .map(|(exponent, rank)| vec![format!("{rank}"), format!("{exponent:.5}")]),
            );
            (lines, json!({ "exponents": spectrum, "orbit": orbit }))
        }
    };
    let headings = (1..=spectra[0].len()).map(|rank| format!("exponent_{rank}")).collect();
    let facts =
        spectra.iter().map(|spectrum| spectrum.iter().map(|&value| cell(Some(value))).collect());
    arguments.setup.common.deliver(Results {
        text: format!("{caption}\n{}", table(&lines)),
        json: job.json(json),
        rows: Box::new(rows(&job.spans, headings, facts)),
        svg: Box::new(|| exponents_svg(caption, job.spans.first(), &spectra)),
    })
}
