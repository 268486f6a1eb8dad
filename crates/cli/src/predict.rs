//! `homeon predict`

use std::path::PathBuf;

use homeon_experiment::Bundled;
use homeon_input::{Error, File};
use homeon_reservoir::Forecaster;
use serde_json::json;

use crate::exit::Exit;
use crate::fit::outputs::{self, Series, check_outputs, purpose};
use crate::output::{count, print, print_json, table, warn};

/// How many rows beyond the data are printed.
const PRINTED: usize = 60;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file from `homeon fit --out`
    model: PathBuf,
    /// A CSV file with the model's input columns
    data: PathBuf,
    /// Also forecast this many rows beyond the data; past its horizon, the model reads its own predictions
    #[arg(long, value_name = "ROWS", default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    ahead: u32,
    #[command(flatten)]
    series: Series,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let Arguments { model, data, series, .. } = arguments;
    let forecaster = load(arguments)?;
    check_outputs(series.paths(), &[model, data])?;
    let known = series.read(data, &forecaster.inputs(), Some(forecaster.target()))?;
    let forecast = forecaster.predict(&known, arguments.ahead as usize);
    let forecast = forecast.map_err(|error| error.at(data.display()))?;
    warn(&forecast.warnings);
    let (rows, accuracy) = (forecast.rows(), forecast.accuracy(forecast.rows()));
    let beyond = (known.rows()..rows.end).map(|row| (row + 1, forecast.prediction(row)));

    if arguments.json {
        let entry = |(row, prediction)| json!({ "row": row, "prediction": prediction });
        print_json(&json!({
            "metrics": outputs::metrics(accuracy),
            "baseline": outputs::baseline(&forecaster),
            "first_row": rows.start + 1,
            "last_row": rows.end,
            "ahead": Vec::from_iter(beyond.map(entry)),
        }))?;
    } else {
        print(format_args!("{}: rows {} to {}", purpose(&forecaster), rows.start + 1, rows.end))?;
        if let Some(accuracy) = accuracy {
            let scored = count(accuracy.rows, "row", "rows");
            print(format_args!(
                "Over {scored} with a target, which may include rows of training:"
            ))?;
            print(outputs::score(&forecaster, accuracy))?;
        }
        if arguments.ahead > 0 {
            let line = |(row, value)| vec![format!("row {row}"), outputs::figure(value)];
            print(format_args!(
                "Beyond the data:\n{}",
                table(&Vec::from_iter(beyond.take(PRINTED).map(line)))
            ))?;
        } else if forecaster.horizon() > 0 {
            print("`--ahead ROWS` forecasts beyond the data.")?;
        }
        if series.predictions.is_none() {
            print("`--predictions FILE.csv` writes every row.")?;
        }
    }
    series.save(&forecaster, &forecast, rows, known.rows())
}

fn load(Arguments { model, .. }: &Arguments) -> Result<Forecaster, Error> {
    let is_csv = model.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let file = Bundled::Model.resolve(model).unwrap_or_else(|_| File::on_disk(model));
    Forecaster::load(&file).map_err(|error| match is_csv {
        true => error.help("name the fitted model first, then the data"),
        false => error,
    })
}
