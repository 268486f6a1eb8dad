//! What `fit` and `predict` share: reading the data, the score, the predictions and the plot.

use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use homeon_input::{Decimal, Error, File, Table, Wanted};
use homeon_reservoir::{Accuracy, Chart, Forecast, Forecaster, Mark};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::options;
use crate::output::{count, save, table, warn};

/// About as many rows as a chart can show one by one.
const CLOSE_UP: usize = 300;

#[derive(clap::Args)]
pub struct Series {
    /// Write each predicted row's number, target and prediction
    #[arg(long, value_name = "FILE.csv", value_parser = options::output_path("csv"))]
    pub predictions: Option<PathBuf>,
    /// Draw the predictions over the target
    #[arg(long, value_name = "FILE.svg", value_parser = options::output_path("svg"))]
    plot: Option<PathBuf>,
    /// The data's decimal mark [default: told from the numbers]
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<DecimalMark>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DecimalMark {
    /// As in 1,234.5
    Point,
    /// As in 1.234,5
    Comma,
}

impl Series {
    pub fn read(
        &self,
        data: &Path,
        required: &[&str],
        optional: Option<&str>,
    ) -> Result<Table, Error> {
        let decimal = self.decimal.map(|mark| match mark {
            DecimalMark::Point => Decimal::Point,
            DecimalMark::Comma => Decimal::Comma,
        });
        let table = Table::read(&File::on_disk(data), Wanted { required, optional, decimal })?;
        warn(&table.warnings);
        Ok(table)
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.predictions.iter().chain(&self.plot)
    }

    /// Writes these `rows`, of which those from `end` on lie beyond the data.
    pub fn save(
        &self,
        forecaster: &Forecaster,
        forecast: &Forecast,
        rows: Range<usize>,
        end: usize,
    ) -> Result<(), Exit> {
        if let Some(path) = &self.predictions {
            save(path, |file| {
                let mut file = BufWriter::new(file);
                writeln!(file, "row,target,prediction")?;
                for row in rows.clone() {
                    let target = forecast.target(row).map(|target| format!("{target:?}"));
                    let prediction = forecast.prediction(row);
                    writeln!(file, "{},{},{prediction:?}", row + 1, target.unwrap_or_default())?;
                }
                file.flush()
            })?;
        }
        if let Some(path) = &self.plot {
            save(path, |file| file.write_all(svg(forecaster, forecast, rows, end).as_bytes()))?;
        }
        Ok(())
    }
}

/// Refuses an output that is a file being `read`, or another output, under any name.
pub fn check_outputs<'a>(
    outputs: impl Iterator<Item = &'a PathBuf>,
    read: &[&PathBuf],
) -> Result<(), Error> {
    let real = |path: &Path| {
        let in_folder = || {
            Some(Path::new(".").join(path).parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
    };
    let mut taken: Vec<_> =
        read.iter().filter(|path| path.exists()).map(|path| (real(path), "an input")).collect();
    for output in outputs {
        if let Some((_, role)) = taken.iter().find(|(path, _)| *path == real(output)) {
            let error =
                Error::new(format!("this file is {role} of the command, and is not overwritten"));
            return Err(error.at(output.display()).help("write to another name"));
        }
        if Path::new(".").join(output).parent().is_some_and(|folder| !folder.is_dir()) {
            return Err(Error::new("its folder does not exist")
                .at(output.display())
                .help("create it first"));
        }
        taken.push((real(output), "another output"));
    }
    Ok(())
}

/// What is predicted from what.
pub fn purpose(forecaster: &Forecaster) -> String {
    let (target, inputs) = (forecaster.target(), forecaster.inputs());
    let from = match inputs == [target] {
        true => "its own past".to_owned(),
        false => Vec::from_iter(inputs.iter().map(|name| format!("{name:?}"))).join(", "),
    };
    match forecaster.horizon() {
        0 => format!("{target:?} from {from}"),
        rows => format!("{target:?} from {from}, {} ahead", count(rows, "row", "rows")),
    }
}

pub fn baseline(forecaster: &Forecaster) -> &'static str {
    if forecaster.knows_last_value() { "last known value" } else { "training mean" }
}

/// Each is null if there is no score.
pub fn metrics(accuracy: Option<Accuracy>) -> Value {
    json!({
        "nrmse": accuracy.map(|accuracy| accuracy.nrmse),
        "baseline_nrmse": accuracy.map(|accuracy| accuracy.baseline_nrmse),
        "rmse": accuracy.map(|accuracy| accuracy.rmse),
    })
}

pub fn score(forecaster: &Forecaster, accuracy: Accuracy) -> String {
    let rows = [
        ("nrmse", accuracy.nrmse),
        ("baseline_nrmse", accuracy.baseline_nrmse),
        ("rmse", accuracy.rmse),
    ];
    let verdict = if accuracy.nrmse < accuracy.baseline_nrmse { "beats" } else { "does not beat" };
    format!(
        "{}\nThe model {verdict} the baseline, which is the {}.",
        table(&rows.map(|(name, value)| vec![name.to_owned(), figure(value)])),
        baseline(forecaster),
    )
}

/// A number of any size, to three digits or so.
pub fn figure(value: f64) -> String {
    match value.abs() {
        0.0 | 0.01..1e9 => format!("{value:.3}"),
        _ => format!("{value:.2e}"),
    }
}

fn svg(forecaster: &Forecaster, forecast: &Forecast, rows: Range<usize>, end: usize) -> String {
    let chart = |title: &str, shown: Range<usize>| {
        let predicted = |from: usize, to: usize| {
            let rows = from.max(shown.start).max(rows.start)..to.min(shown.end);
            rows.map(|row| [(row + 1) as f64, forecast.prediction(row)])
        };
        let targets =
            shown.clone().filter_map(|row| Some([(row + 1) as f64, forecast.target(row)?]));
        Chart::new(title, "Row", forecaster.target())
            .with("target", Mark::Reference, targets)
            .with("prediction", Mark::Line, predicted(0, end))
            .with("beyond the data", Mark::Line, predicted(end, rows.end))
    };
    let mut charts = vec![chart("All rows", 0..rows.end)];
    let close_up = rows.len().min(CLOSE_UP.max(2 * (rows.end - end)));
    if (2..rows.end / 2).contains(&close_up) {
        charts.push(chart(&format!("The last {close_up} rows"), rows.end - close_up..rows.end));
    }
    let score = forecast.accuracy(rows).map(|accuracy| {
        let [nrmse, naive] = [accuracy.nrmse, accuracy.baseline_nrmse].map(figure);
        format!(
            "NRMSE {nrmse} over {} rows; the {} gives {naive}",
            accuracy.rows,
            baseline(forecaster)
        )
    });
    homeon_report::charts_svg(&purpose(forecaster), Vec::from_iter(score), &charts)
}
