//! `run --plot` and the report, checked by reading what they draw.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use roxmltree::Document;
use tempfile::tempdir;

const TRIPOD_COLOURS: [&str; 2] = ["#0072B2", "#D55E00"];

fn attempt(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_homeon"));
    command.current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn homeon(folder: &Path, arguments: &str) -> String {
    let output = attempt(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

/// Every label, which also shows that the SVG is well formed.
fn labels(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().to_owned()).collect()
}

/// A scene without a gait: one swinging joint with this name, as written in XML.
fn write_pendulum(folder: &Path, joint: &str) {
    let robot = format!(
        r#"<mujoco><worldbody><body pos="0 0 1"><joint name="{joint}" axis="0 1 0"/>
           <geom type="capsule" size="0.02" fromto="0 0 0 0.3 0 0"/></body></worldbody></mujoco>"#
    );
    let scene = "format = 1\nrobot = 'robot.xml'\ncontroller = 'controller.toml'\nseconds = 2\n";
    fs::write(folder.join("robot.xml"), robot).unwrap();
    fs::write(folder.join("controller.toml"), "format = 1\n[neurons]\nidle = {}\n").unwrap();
    fs::write(folder.join("scene.toml"), scene).unwrap();
}

#[test]
fn each_foot_has_a_bar_for_each_stance_in_the_trace() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    homeon(folder, "run hexapod --seconds 4 --plot plot.svg --trace trace.csv");
    let (svg, trace) = (read(folder, "plot.svg"), read(folder, "trace.csv"));
    let document = Document::parse(&svg).unwrap();
    let table: Vec<Vec<_>> = trace.lines().map(|line| line.split(',').collect()).collect();

    let tripods = [["L1_foot", "R2_foot", "L3_foot"], ["R1_foot", "L2_foot", "R3_foot"]];
    for (feet, colour) in tripods.into_iter().zip(TRIPOD_COLOURS) {
        for foot in feet {
            let column = table[0].iter().position(|name| *name == format!("{foot}.contact"));
            let contacts: String = table[1..].iter().map(|row| row[column.unwrap()]).collect();
            let stances = contacts.split('0').filter(|run| !run.is_empty()).count();

            let number = |node: roxmltree::Node, name| -> f64 {
                node.attribute(name).unwrap().parse().unwrap()
            };
            let label =
                document.descendants().find(|node| node.text().map(str::trim) == Some(foot));
            let level = number(label.unwrap(), "y");
            let bars = document.descendants().filter(|&node| {
                node.attribute("fill") == Some(colour)
                    && (0.0..number(node, "height")).contains(&(level - number(node, "y")))
            });
            assert!(stances > 0);
            assert_eq!(bars.count(), stances, "{foot}");
        }
    }
}

#[test]
fn recording_a_try_does_not_change_the_results() {
    let folder = tempdir().unwrap();
    let run = "run hexapod --seconds 1 --seed 5 --tries 3 --json";
    let plain = homeon(folder.path(), run);
    assert_eq!(homeon(folder.path(), &format!("{run} --plot a.svg")), plain);
    assert_eq!(homeon(folder.path(), &format!("{run} --plot b.svg --trace b.csv")), plain);
    assert_eq!(read(folder.path(), "a.svg"), read(folder.path(), "b.svg"));
}

#[test]
fn a_long_walk_shows_its_end_and_says_so() {
    let folder = tempdir().unwrap();
    homeon(folder.path(), "run hexapod --engine lanes --seconds 120 --plot plot.svg");
    let svg = read(folder.path(), "plot.svg");
    let labels = labels(&svg);
    assert!(labels.iter().any(|label| label.starts_with("Showing the last 20 s")));
    assert!(labels.contains(&"110".to_owned()) && !labels.contains(&"60".to_owned()));
    assert!(svg.len() < 200_000);
}

#[test]
fn a_scene_without_a_gait_shows_its_angles_for_a_try_of_any_length() {
    let folder = tempdir().unwrap();
    write_pendulum(folder.path(), "swing");
    for seconds in [0.01, 600.0] {
        homeon(folder.path(), &format!("run scene.toml --seconds {seconds} --plot plot.svg"));
        let svg = read(folder.path(), "plot.svg");
        for wanted in ["Joint angles of scene", "swing", "Angle (°)", "Time (s)"] {
            assert!(labels(&svg).contains(&wanted.to_owned()), "{wanted}");
        }
        assert!(svg.len() < 60_000);
    }
}

#[test]
fn names_stay_text() {
    let folder = tempdir().unwrap();
    write_pendulum(folder.path(), "&lt;script&gt;&amp;");
    homeon(folder.path(), "run scene.toml --plot plot.svg");
    assert!(labels(&read(folder.path(), "plot.svg")).contains(&"<script>&".to_owned()));
}

#[test]
fn a_plot_cannot_replace_an_input_file() {
    let folder = tempdir().unwrap();
    write_pendulum(folder.path(), "swing");
    let output = attempt(folder.path(), "run scene.toml --plot scene.toml");
    assert_eq!(output.status.code(), Some(2));
    assert!(read(folder.path(), "scene.toml").starts_with("format = 1"));
}

/// A recipe, evolve.toml, that takes no time.
fn write_recipe(folder: &Path) {
    let recipe = "format = 1\nscene = 'hexapod'\nfitness = 'speed'\n\
                  [[stages]]\ngenerations = 3\npopulation = 16\nseconds = 1\n\
                  [retest]\ncandidates = 2\ntries = 1\nseconds = 1\n";
    fs::write(folder.join("evolve.toml"), recipe).unwrap();
}

#[test]
fn a_run_ends_with_a_report_that_shows_both_figures_and_repeats_it() {
    let folder = tempdir().unwrap();
    write_recipe(folder.path());
    let result = homeon(folder.path(), "evolve evolve.toml --seed 7 --out run --json");
    let result: serde_json::Value = serde_json::from_str(&result).unwrap();
    let run = folder.path().join("run");
    let page = read(&run, "report.html");
    let [search, retest] = ["fitness", "verified_fitness"].map(|key| result[key].as_f64().unwrap());
    assert!(page.contains(&format!("fitness</th>\n<td>{search:.3}</td>\n<td>{retest:.3}</td>")));
    assert!(page.contains("s on Rapier") && page.contains("Fitness in each generation"));
    assert!(["<script", "src=", "href=", "url("].iter().all(|link| !page.contains(link)));

    fs::remove_file(run.join("report.html")).unwrap();
    homeon(folder.path(), "report run");
    assert_eq!(read(&run, "report.html"), page);

    let (_, command) = page.rsplit_once("<pre>homeon ").unwrap();
    homeon(&run, command.split_once("</pre>").unwrap().0);
    assert_eq!(read(&run, "repeat/history.csv"), read(&run, "history.csv"));
}

#[test]
fn a_run_without_a_retest_is_drawn_without_rapier() {
    let folder = tempdir().unwrap();
    write_recipe(folder.path());
    homeon(folder.path(), "evolve evolve.toml --set retest.enabled=false --out run");
    let page = read(folder.path(), "run/report.html");
    assert!(page.contains("s on lanes") && page.contains("has not been re-tested"));
}

#[test]
fn an_unfinished_run_has_a_report_but_another_folder_has_none() {
    let folder = tempdir().unwrap();
    write_recipe(folder.path());
    homeon(folder.path(), "evolve evolve.toml --generations 1 --out run");
    for name in ["result.json", "best.toml", "history.csv"] {
        fs::remove_file(folder.path().join("run").join(name)).unwrap();
        homeon(folder.path(), "report run");
        assert!(read(folder.path(), "run/report.html").contains("homeon evolve --resume ."));
    }
    assert_eq!(attempt(folder.path(), "report .").status.code(), Some(2));
    assert!(!folder.path().join("report.html").exists());
}

#[test]
#[cfg(unix)]
fn a_recipes_name_stays_text_in_the_report() {
    let folder = tempdir().unwrap();
    write_recipe(folder.path());
    fs::rename(folder.path().join("evolve.toml"), folder.path().join("<script>.toml")).unwrap();
    homeon(folder.path(), "evolve <script>.toml --out run");
    let page = read(folder.path(), "run/report.html");
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
}
