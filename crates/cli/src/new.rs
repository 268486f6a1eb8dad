//! `homeon new`

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use homeon_experiment::{AnyRecipe, Bundled, Scene};
use homeon_input::{Error, suggest};
use serde_json::json;

use crate::exit::Exit;
use crate::output::{print, print_json, quoted};

#[derive(clap::Args)]
pub struct Arguments {
    /// A bundled scene, recipe or model, as `homeon list` shows them
    name: String,
    /// The folder to fill [default: NAME]
    dir: Option<PathBuf>,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let files = bundled_files(&arguments.name)?;
    let folder = arguments.dir.clone().unwrap_or_else(|| arguments.name.clone().into());
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.join(name)).collect();
    let in_the_way = paths.iter().find(|path| path.symlink_metadata().is_ok());
    if let Some(path) = in_the_way.or(folder.is_file().then_some(&folder)) {
        let error = Error::new("this file exists, and is not overwritten").at(path.display());
        return Err(error.help("name a new folder").into());
    }

    for (path, (_, contents)) in paths.iter().zip(&files) {
        let parent = path.parent().unwrap_or(&folder);
        fs::create_dir_all(parent).map_err(|error| Exit::writing(parent, &error))?;
        let written = fs::File::create_new(path).and_then(|mut file| file.write_all(contents));
        written.map_err(|error| Exit::writing(path, &error))?;
    }

    if arguments.json {
        let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        return print_json(&json!({ "files": paths }));
    }
    let names: Vec<_> = files.iter().map(|(name, _)| name.as_str()).collect();
    print(format_args!(
        "Wrote {} in {}. Edit them, then try:",
        names.join(", "),
        folder.display()
    ))?;
    let uses = [("run", "scene.toml"), ("evolve", "evolve.toml"), ("check", "model.toml")];
    for (command, name) in uses {
        if names.contains(&name) {
            print(format_args!("  homeon {command} {}", quoted(&folder.join(name))))?;
        }
    }
    Ok(())
}

fn bundled_files(name: &str) -> Result<Vec<(String, Vec<u8>)>, Error> {
    // A recipe brings its scene or its model along.
    if let Some(file) = Bundled::Recipe.get(name) {
        return AnyRecipe::load(&file, &[])?.files();
    }
    if let Some(file) = Bundled::Scene.get(name) {
        return Scene::load(&file, &[])?.files();
    }
    if let Some(file) = Bundled::Model.get(name) {
        return Ok(vec![("model.toml".into(), file.read()?.into_owned())]);
    }
    let known =
        [Bundled::Scene, Bundled::Recipe, Bundled::Model].into_iter().flat_map(Bundled::list);
    Err(Error::new(format!("there is no bundled scene, recipe or model named {name:?}"))
        .help(suggest(name, known.map(|(name, _)| name))))
}
