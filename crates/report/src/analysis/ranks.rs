//! Lesions and groups of runs, each in a row.

use homeon_experiment::compare::{Comparison, Estimate};
use homeon_experiment::lesions::{self, Loss, Part};

use super::Caption;
use crate::figure::{Body, INK, PALETTE, Rank, Ranking, SOFT_INK, Symbol};

const MAX_LESIONS: usize = 60;

/// The SVG document of the fitness lost without each part and all its copies, and without each copy.
pub fn lesions_svg(mut caption: Caption, ranking: &lesions::Ranking) -> String {
    let row = |loss: &Loss| {
        let copies = ranking
            .losses
            .iter()
            .filter(|copy| copy.lesion.copy_of.as_ref() == Some(&loss.lesion.name));
        Rank {
            name: loss.lesion.name.clone(),
            colour: PALETTE[if loss.lesion.part == Part::Synapse { 5 } else { 4 }],
            bar: Some(loss.lost.unwrap_or(0.0)),
            whisker: loss.lost.zip(loss.error).map(|(lost, error)| [lost - error, lost + error]),
            tick: None,
            dots: copies.filter_map(|copy| copy.lost).collect(),
            remark: failed(loss.failures, "of the tries"),
        }
    };
    let wholes = ranking.losses.iter().filter(|loss| loss.lesion.copy_of.is_none());
    if wholes.clone().count() > MAX_LESIONS {
        caption
            .notes
            .push(format!("Showing the worst {MAX_LESIONS} of {}", wholes.clone().count()));
    }
    let rows: Vec<_> = wholes.take(MAX_LESIONS).map(row).collect();
    let mut legend = vec![
        ("Synapse".to_owned(), PALETTE[5], Symbol::Block),
        ("Neuron".to_owned(), PALETTE[4], Symbol::Block),
    ];
    if rows.iter().any(|row| row.whisker.is_some()) {
        legend.push(("± standard error".to_owned(), INK, Symbol::Dash));
    }
    if rows.iter().any(|row| !row.dots.is_empty()) {
        legend.push(("One copy alone".to_owned(), SOFT_INK, Symbol::Dot));
    }
    let label = "Fitness lost without it".to_owned();
    caption.above([Body::Ranking(Ranking { label, row_height: 22, legend, rows })])
}

/// The SVG document of named groups' values of a `measure`, in which −∞ stands for a failed run.
pub fn comparison_svg(
    caption: Caption,
    measure: &str,
    groups: &[(&str, &[f64])],
    comparison: &Comparison,
) -> String {
    let row = |(((name, values), median), colour): ((&(&str, &[f64]), &Estimate), _)| {
        let mut dots = values.to_vec();
        dots.sort_by(f64::total_cmp);
        let failures = dots.iter().filter(|value| !value.is_finite()).count();
        let remark = failed(failures, "of the runs");
        Rank {
            name: if failures > 0 { format!("{name} ({remark})") } else { (*name).to_owned() },
            colour,
            bar: None,
            whisker: Some(median.interval),
            tick: Some(median.median),
            dots,
            remark: String::new(),
        }
    };
    let rows =
        groups.iter().zip(&comparison.medians).zip(PALETTE.into_iter().cycle()).map(row).collect();
    let legend = vec![
        ("One run".to_owned(), SOFT_INK, Symbol::Dot),
        ("Median and its interval".to_owned(), INK, Symbol::Dash),
    ];
    caption.above([Body::Ranking(Ranking {
        label: measure.to_owned(),
        row_height: 56,
        legend,
        rows,
    })])
}

fn failed(count: usize, of_what: &str) -> String {
    if count == 0 { String::new() } else { format!("{count} {of_what} failed") }
}
