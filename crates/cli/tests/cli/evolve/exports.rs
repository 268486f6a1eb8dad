//! A run's population, and the lineage of its best controller.

use std::fs;

use super::bench::{Bench, RECIPE, mean};

fn without_comments(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn an_exported_population_reproduces_its_fitness() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --set fitness=speed");
    let members = bench.json("population run --out last")["members"].clone();
    assert_eq!(bench.read("last/population.csv").lines().count(), 1 + 8);
    let row = bench.history("run").pop().unwrap();
    assert_eq!(members[0]["id"], row.champion);
    assert_eq!(members[7]["fitness"], mean(&bench.repeat("last/0008.toml", &row), "speed"));
    assert!(bench.stderr(2, "population run --out last").contains("nothing is overwritten"));
}

#[test]
fn a_lineage_leads_from_a_founder_to_the_best_and_names_each_change() {
    let bench = Bench::new();
    let line = "evolve small.toml --set stages.0.crossover=0.5";
    let best = bench.json(&format!("{line} --out run"))["best_id"].clone();
    let lineage = bench.json("lineage run --out line");
    let steps = lineage["members"].as_array().unwrap();
    assert!(
        steps.len() > 2 && steps[0]["parent"].is_null() && steps[steps.len() - 1]["id"] == best
    );
    assert!(steps.windows(2).all(|pair| pair[1]["parent"] == pair[0]["id"]));
    let file = |step: usize| bench.read(&format!("line/{:04}.toml", step + 1));
    assert_eq!(
        without_comments(&file(steps.len() - 1)),
        without_comments(&bench.read("run/best.toml"))
    );

    // Following the changes of one bias arrives at its value in the file.
    let changes = steps.iter().flat_map(|step| step["changes"].as_array().unwrap());
    let mut bias = 0.0;
    for change in changes.filter(|change| change["name"] == "L1.CTr.bias") {
        assert_eq!(change["from"], bias);
        bias = change["to"].as_f64().unwrap();
    }
    assert!(file(steps.len() - 1).contains(&format!("CTr = {{ bias = [{bias:?},")));

    bench.expect(0, &format!("{line} --out stopped --generations 5"));
    bench.expect(0, "evolve --resume stopped");
    assert_eq!(bench.json("lineage stopped"), lineage);
    assert!(bench.stderr(2, "lineage run --id 999999").contains("does not remember"));
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text_in_the_table() {
    let bench = Bench::new();
    let controller = "format = 1\nneurons.'=1+1' = { motor = 'L1_CTr.target' }";
    fs::write(bench.path("odd.toml"), controller).unwrap();
    fs::write(bench.path("odd-recipe.toml"), RECIPE.replace("hexapod-reflex", "odd.toml")).unwrap();
    bench.expect(0, "evolve odd-recipe.toml --out run --generations 1 --set constraints={}");
    bench.expect(0, "population run --out last");
    let table = bench.read("last/population.csv");
    assert!(table.contains(",'=1+1.bias from 0 to") && !table.contains(",=1+1"), "{table}");
}
