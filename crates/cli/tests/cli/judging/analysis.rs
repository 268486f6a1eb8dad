//! `homeon analyze` on dynamics: its defaults, its files and its refusals.

use std::fs;

use roxmltree::Document;
use tempfile::TempDir;

use crate::support::{assert_refused, homeon, json};

#[test]
fn every_kind_needs_no_option_on_a_controller_or_a_scene() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    fs::write(folder.join("lone.toml"), "format = 1\nneurons.cell = { kind = 'linear' }").unwrap();
    for kind in ["bifurcation", "basins", "periods", "lyapunov", "network"] {
        for file in ["lone.toml", "avoid-arena"] {
            let steps = if kind == "network" { "" } else { " --steps 50" };
            json(folder, &format!("analyze {kind} {file} --plot f.svg --csv f.csv{steps}"));
            let svg = fs::read_to_string(folder.join("f.svg")).unwrap();
            assert!(Document::parse(&svg).is_ok() && !svg.contains("NaN"), "{kind} {file}");
            let mut table = csv::Reader::from_path(folder.join("f.csv")).unwrap();
            assert!(table.records().all(|row| row.is_ok()));
        }
    }
}

#[test]
fn the_table_of_a_map_has_each_cell_at_its_place() {
    let folder = TempDir::new().unwrap();
    let line =
        "analyze periods srn-inhibitory --sweep neuron.bias=0:2:2 --sweep input=0:3:2 --csv f.csv";
    homeon(folder.path(), line, 0);
    assert_eq!(
        fs::read_to_string(folder.path().join("f.csv")).unwrap(),
        "neuron.bias,input,period,dead\n0.0,0.0,2,0\n2.0,0.0,1,1\n0.0,3.0,1,0\n2.0,3.0,1,1\n"
    );
}

#[test]
fn a_chosen_neuron_of_a_walker_behaves_as_it_would_alone() {
    let folder = TempDir::new().unwrap();
    let stretches = |line: &str| {
        json(folder.path(), &format!("analyze bifurcation {line}"))["stretches"].clone()
    };
    assert_eq!(
        stretches(
            "hexapod --neurons L1.ThCx --set controller.defaults.delta=0.1 --sweep L1.ThCx.bias"
        ),
        stretches("srn-excitatory --sweep neuron.bias")
    );
}

#[test]
fn a_network_too_large_for_arrows_is_drawn_as_its_module_and_a_matrix() {
    let folder = TempDir::new().unwrap();
    let instances: Vec<_> = (0..3000).map(|index| format!("part{index}")).collect();
    let text = format!(
        "format = 1\n[modules.segment]\ninstances = {instances:?}\nneurons = {{ a = {{}}, b = {{}} }}\n\
         synapses = [{{ from = 'a', to = 'b', weight = 1 }}]"
    );
    fs::write(folder.path().join("snake.toml"), text).unwrap();
    homeon(folder.path(), "analyze network snake.toml --plot f.svg", 0);
    let svg = fs::read_to_string(folder.path().join("f.svg")).unwrap();
    assert!(svg.contains("the first of 3000 instances") && svg.contains("as a matrix"));
    assert!(Document::parse(&svg).is_ok() && svg.len() < 100_000);
    assert_refused(folder.path(), "analyze basins snake.toml", &["6000 neurons", "--neurons"]);
}

#[test]
fn a_faulty_request_is_refused_with_its_fix() {
    let folder = TempDir::new().unwrap();
    for (line, words) in [
        ("bifurcation srn-single --sweep neuron.bais", "did you mean \"neuron.bias\""),
        ("bifurcation srn-single --sweep input=1:1", "must differ"),
        ("bifurcation srn-single --sweep input=0:nan", "from -10000 to 10000"),
        ("bifurcation srn-single --sweep input=0:1:1", "2 to 2001"),
        ("bifurcation srn-single --sweep input=1", "FROM:TO"),
        ("bifurcation srn-single --sweep input --sweep neuron.bias", "too many"),
        ("bifurcation srn-single --sweep input --hold input=1", "already"),
        ("bifurcation srn-single --sweep neuron.activation", "basins"),
        ("bifurcation srn-single --sweep neuron.*", "several kinds"),
        ("bifurcation srn-single --hold neuron.beta=2", "from 0 to 1"),
        ("bifurcation srn-single --show nueron", "nueron"),
        ("bifurcation hexapod --show *.*", "keep to 12"),
        ("basins srn-single --sweep input", "--hold"),
        ("periods srn-single --sweep input=0:1:2001 --sweep neuron.bias=0:1:2001", "250000"),
        ("lyapunov srn-single --neurons input", "other than sensors"),
        ("lyapunov hexapod --neurons L1.Thcx", "did you mean \"L1.ThCx\""),
        ("lyapunov srn-singel", "did you mean \"srn-single\""),
        ("lyapunov narma", "has no controller"),
    ] {
        assert_refused(folder.path(), &format!("analyze {line}"), &[words]);
    }
}
