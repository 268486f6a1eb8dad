//! `homeon list`

use homeon_experiment::Bundled;
use serde_json::{Map, Value, json};

use crate::exit::Exit;
use crate::output::{print, print_json};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

const KINDS: [(Bundled, &str, &str); 3] = [
    (Bundled::Scene, "scenes", "Scenes, for `homeon run NAME`"),
    (Bundled::Recipe, "recipes", "Recipes, for `homeon evolve NAME`"),
    (Bundled::Controller, "controllers", "Controllers, for `--controller NAME`"),
];

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    if arguments.json {
        let entries = |kind: Bundled| -> Value {
            let entry = |(name, summary)| json!({ "name": name, "summary": summary });
            kind.list().into_iter().map(entry).collect()
        };
        return print_json(&Map::from_iter(
            KINDS.map(|(kind, key, _)| (key.into(), entries(kind))),
        ));
    }
    for (kind, _, heading) in KINDS {
        print(heading)?;
        for (name, summary) in kind.list() {
            print(format_args!("  {name:<18} {summary}"))?;
        }
        print("")?;
    }
    print("`homeon new NAME DIR` copies a scene or recipe out for editing.")
}
