//! `homeon population` and `homeon lineage`

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use homeon_experiment::{Member, RunDirectory, csv_text};
use homeon_input::Error;
use serde_json::json;

use crate::exit::Exit;
use crate::output::{NewFiles, count, print, print_json, table};
use crate::results::{cell, words};

/// How many members of a population are shown as text.
const SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `homeon evolve` has filled; the run need not have ended
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// A new or empty folder for each one's controller file and a table of them
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct LineageArguments {
    #[command(flatten)]
    common: Arguments,
    /// The id of a controller of the last generation [default: that of best.toml]
    #[arg(long, value_name = "N")]
    id: Option<u64>,
}

pub fn population(arguments: &Arguments) -> Result<(), Exit> {
    let population = RunDirectory::open(&arguments.directory)?.population()?;
    let objectives: Vec<_> =
        population.recipe().objectives().iter().map(|one| one.text()).collect();
    let members = export(population.members(), &objectives, "population", arguments)?;
    if arguments.json {
        return print_json(&json!({ "objectives": objectives, "members": members }));
    }
    let header = [&["id", "fitness"], &objectives[..], &["neurons", "synapses"]].concat();
    let mut rows = vec![header.into_iter().map(String::from).collect()];
    rows.extend(members.iter().take(SHOWN).map(|member| {
        let values = (0..objectives.len()).map(|index| member.objectives.get(index).copied());
        let values = [member.fitness].into_iter().chain(values).map(figure);
        let sizes = [member.neurons, member.synapses].map(|size| size.to_string());
        [member.id.to_string()].into_iter().chain(values).chain(sizes).collect()
    }));
    let size = count(members.len(), "controller", "controllers");
    print(format_args!(
        "Generation {} has {size}. The fittest:\n{}",
        population.generation(),
        table(&rows)
    ))?;
    close(arguments)
}

pub fn lineage(LineageArguments { common: arguments, id }: &LineageArguments) -> Result<(), Exit> {
    let population = RunDirectory::open(&arguments.directory)?.population()?;
    let members = export(population.lineage(*id)?, &[], "lineage", arguments)?;
    if arguments.json {
        return print_json(&json!({ "members": members }));
    }
    for Member { id, mate, generation, fitness, changes, .. } in &members {
        let mate = mate.map(|mate| format!(", crossed with {mate}")).unwrap_or_default();
        let same = if changes.is_empty() { ", with no change" } else { "" };
        let changes: String = changes.iter().map(|change| format!("\n  {change}")).collect();
        print(format_args!(
            "Generation {generation}, id {id}{mate}: fitness {}{same}{changes}",
            figure(*fitness)
        ))?;
    }
    close(arguments)
}

/// Writes the files if asked to, and returns the members without the text of their controllers.
fn export(
    members: impl Iterator<Item = Member>,
    objectives: &[&str],
    name: &str,
    arguments: &Arguments,
) -> Result<Vec<Member>, Exit> {
    let folder = arguments.out.as_deref().map(empty_folder).transpose()?;
    let file_name = |index: usize| format!("{:04}.toml", index + 1);
    let (mut all, mut files) = (Vec::new(), NewFiles::default());
    for mut member in members {
        let text = std::mem::take(&mut member.controller);
        if let Some(folder) = folder {
            files
                .save(folder.join(file_name(all.len())), |file| file.write_all(text.as_bytes()))?;
        }
        all.push(member);
    }
    let Some(folder) = folder else { return Ok(all) };
    let mut header = words(["controller", "id", "parent", "mate", "generation", "fitness"]);
    header.extend(objectives.iter().map(|text| csv_text(text).into_owned()));
    header.extend(words(["neurons", "synapses", "changes"]));
    let row = |(index, member): (usize, &Member)| {
        let ids = [Some(member.id), member.parent, member.mate, Some(member.generation.into())];
        let changes: Vec<_> = member.changes.iter().map(ToString::to_string).collect();
        let mut row = vec![file_name(index)];
        row.extend(ids.map(|id| id.map(|id| id.to_string()).unwrap_or_default()));
        row.push(cell(member.fitness));
        row.extend((0..objectives.len()).map(|index| cell(member.objectives.get(index).copied())));
        row.extend([member.neurons, member.synapses].map(|size| size.to_string()));
        row.push(csv_text(&changes.join("; ")).into_owned());
        row
    };
    files.save(folder.join(format!("{name}.csv")), |file| {
        let mut writer = csv::Writer::from_writer(file);
        let mut rows = [header].into_iter().chain(all.iter().enumerate().map(row));
        rows.try_for_each(|row| writer.write_record(row))?;
        writer.flush()
    })?;
    files.keep();
    Ok(all)
}

fn empty_folder(folder: &Path) -> Result<&Path, Exit> {
    let is_empty = fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if folder.symlink_metadata().is_ok() && !is_empty {
        let error = Error::new("this is not an empty folder, and nothing is overwritten");
        return Err(error.at(folder.display()).help("name a new or empty folder").into());
    }
    fs::create_dir_all(folder).map_err(|error| Exit::writing(folder, &error))?;
    Ok(folder)
}

fn figure(value: Option<f64>) -> String {
    value.map_or("failed".to_owned(), |value| format!("{value:.3}"))
}

fn close(arguments: &Arguments) -> Result<(), Exit> {
    match &arguments.out {
        Some(folder) => {
            print(format_args!("Wrote their files and a table into {}", folder.display()))
        }
        None => print("With --out FOLDER, each is written as a controller file."),
    }
}
