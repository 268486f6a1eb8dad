use std::fs;

use super::pendula;
use crate::support::{assert_refused, homeon, json};

#[test]
fn each_row_is_the_run_with_that_value_set() {
    let folder = pendula("");
    let run = "run scene.toml --tries 2 --seed 4 --engine lanes --ablate adaptation";
    for key in ["links.right.mass", "controller.defaults.beta"] {
        let swept = json(folder.path(), &format!("{run} --sweep {key}=0.1:0.4:4"));
        let rows = swept["rows"].as_array().unwrap();
        assert_eq!(rows.len(), 4);
        assert_ne!(rows[0]["metrics"], rows[3]["metrics"]);
        for (row, value) in rows.iter().zip([0.1, 0.2, 0.3, 0.4]) {
            let single = json(folder.path(), &format!("{run} --set {key}={value}"));
            assert_eq!((&row["value"], &row["metrics"]), (&value.into(), &single["metrics"]));
            let figures = ["min", "metrics", "max"].map(|part| row[part]["amplitude_deg"].as_f64());
            assert!(figures[0] < figures[1] && figures[1] < figures[2]);
        }
    }
}

#[test]
fn only_a_key_that_counts_gets_whole_numbers() {
    let folder = pendula("");
    for (sweep, expected) in [
        ("avoid-arena --sweep arena.obstacles=0:2:5", [0.0, 1.0, 2.0]),
        ("avoid-corner --sweep arena.corner_deg=45:40:3", [45.0, 42.5, 40.0]),
    ] {
        let swept = json(folder.path(), &format!("run {sweep} --seconds 0.1"));
        let values =
            swept["rows"].as_array().unwrap().iter().map(|row| row["value"].as_f64().unwrap());
        assert_eq!(values.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn the_table_the_csv_and_the_plot_show_metrics_and_failures() {
    let folder = pendula("");
    let line =
        "run hexapod --seconds 2 --tries 2 --sweep max_tilt_deg=1:90:2 --csv a.csv --plot a.svg";
    let [table, _] = homeon(folder.path(), line, 0);
    let failed: Vec<_> =
        table.lines().skip(1).filter_map(|row| row.split(' ').next_back()).collect();
    assert_eq!(failed, ["failed", "2", "0"]);

    let mut csv = csv::Reader::from_path(folder.path().join("a.csv")).unwrap();
    let header = csv.headers().unwrap().clone();
    let last = csv.records().last().unwrap().unwrap();
    assert_eq!((&header[0], &last[0]), ("max_tilt_deg", "90"));
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let shows = |label| svg.descendants().any(|node| node.text().map(str::trim) == Some(label));
    assert!(shows("tries that ended early"));
    for (name, mean) in header.iter().zip(&last).take(header.len() - 1).skip(1) {
        assert!(shows(name) && table.contains(&format!("{:.3}", mean.parse::<f64>().unwrap())));
    }
}

#[test]
fn a_bad_sweep_is_refused_in_its_own_name_before_anything_runs() {
    let folder = pendula("");
    for (sweep, fix) in [
        ("gravity=1:200:2", "from 0 to 100"),
        ("gravty=1:2:2", "did you mean \"gravity\""),
        ("controller.defaults.delta=0:2:2", "from 0 to 1"),
        ("expect.tries=0.5:3:2", "whole number"),
        ("gravity=1:2", "KEY=FROM:TO:STEPS"),
        ("=1:2:3", "KEY=FROM:TO:STEPS"),
        ("gravity=nan:2:3", "a number"),
        ("gravity=1:1:3", "must differ"),
        ("gravity=1:2:1", "2 to 1000"),
        ("gravity=1:2:1001", "2 to 1000"),
        ("seconds=1:2:2 --seconds 1", "leave --seconds out"),
        ("gravity=1:2:2 --trace a.csv", "--trace"),
        ("gravity=1:2:2 --set metrics={}", "no metrics"),
    ] {
        assert_refused(
            folder.path(),
            &format!("run scene.toml --sweep {sweep}"),
            &["--sweep", fix],
        );
    }
    assert_refused(folder.path(), "run scene.toml --csv a.csv", &["--sweep"]);
}
