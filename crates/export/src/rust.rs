//! A `no_std` crate with no dependencies.

use crate::symbols::{Operation, Symbol};
use crate::tables::{Cell, Row, Table};
use crate::{Program, SourceFile};

const MANIFEST: &str = "[package]\nname = \"controller\"\nversion = \"0.1.0\"\nedition = \"2021\"\n\n\
                        [lib]\npath = \"controller.rs\"\n";

impl Program {
    /// controller.rs and its Cargo.toml.
    pub fn to_rust(&self) -> Vec<SourceFile> {
        let [neurons, nodes, readouts] = self.state_sizes();
        let (inputs, outputs, period) = (self.inputs().len(), self.outputs.len(), self.period);
        let mut text = format!(
            "//! A neural controller, exported by Homeon {}.\n#![no_std]\n\n\
             /// How many readings a step takes.\npub const INPUTS: usize = {inputs};\n\
             /// How many targets it gives.\npub const OUTPUTS: usize = {outputs};\n\
             /// The seconds from one step to the next.\npub const PERIOD: f32 = {period:?};\n\n\
             const NEURON_COUNT: usize = {neurons};\n\
             const NODE_COUNT: usize = {nodes};\n\
             const READOUT_COUNT: usize = {readouts};\n\n{}",
            env!("CARGO_PKG_VERSION"),
            include_str!("../runtime/controller.rs"),
        );
        for (kind, what, names) in
            [("INPUT", "reading", &self.formulas.inputs), ("OUTPUT", "target", &self.outputs)]
        {
            let lines: String = names.iter().map(|name| format!("    {name:?},\n")).collect();
            text += &format!(
                "\n/// The name of each {what}.\npub static {kind}_NAMES: [&str; {kind}S] = [\n{lines}];\n"
            );
        }
        text += &self.rust_formulas();
        text.extend(self.network.iter().chain(&self.memory).map(array));
        vec![("controller.rs", text), ("Cargo.toml", MANIFEST.to_owned())]
    }

    fn rust_formulas(&self) -> String {
        let formulas = &self.formulas;
        let mut text = format!(
            "\n/// The readings, and then the scene's formulas.\n#[allow(unused_variables)]\n\
             fn signals(readings: &[f32; INPUTS]) -> [f32; {}] {{\n",
            formulas.names().count()
        );
        if formulas.computed.is_empty() {
            return text + "    *readings\n}\n";
        }
        for (index, operation) in &formulas.operations {
            text += &format!("    let v{index}: f32 = {};\n", expression(*operation));
        }
        text += "    [\n";
        for (name, value) in formulas.names().zip(formulas.values()) {
            text += &format!("        {}, // {name:?}\n", symbol(value));
        }
        text + "    ]\n}\n"
    }
}

fn expression(operation: Operation) -> String {
    let all = || Vec::from_iter(operation.operands().iter().copied().map(symbol)).join(", ");
    match operation {
        Operation::Infix(sign, [a, b]) => format!("{} {sign} {}", symbol(a), symbol(b)),
        Operation::Negate(_) => format!("-1.0 * {}", all()),
        Operation::Sqrt(_) => format!("sqrt({})", all()),
        Operation::Abs(_) => format!("f32::max({0}, -1.0 * {0})", all()),
        Operation::Fused(_) => format!("fused({})", all()),
        Operation::IfLess(four) => {
            let [a, b, then, otherwise] = four.map(symbol);
            format!("if {a} < {b} {{ {then} }} else {{ {otherwise} }}")
        }
    }
}

fn symbol(symbol: Symbol) -> String {
    match symbol {
        Symbol::Number(value) => cell(Cell::Number(value)),
        Symbol::Reading(index) => format!("readings[{index}]"),
        Symbol::Result(index) => format!("v{index}"),
    }
}

fn array(table: &Table) -> String {
    let plain = if table.holds_indices() { "u16" } else { "f32" };
    let (entry, fields) = table.record.unwrap_or((plain, &[]));
    let record = |row: &Row| {
        let cells: Vec<_> = fields
            .iter()
            .zip(&row.cells)
            .map(|(field, &value)| format!("{field}: {}", cell(value)))
            .collect();
        let names: Vec<_> = row.names.iter().map(|name| format!("{name:?}")).collect();
        format!("{entry} {{ {} }}, // {}", cells.join(", "), names.join(" to "))
    };
    let (name, count) = (table.name.to_uppercase(), table.rows.len());
    format!(
        "\n#[rustfmt::skip]\nstatic {name}: [{entry}; {count}] = [\n{}];\n",
        table.lines(cell, record)
    )
}

fn cell(cell: Cell) -> String {
    match cell {
        Cell::Number(f32::INFINITY) => "f32::INFINITY".to_owned(),
        Cell::Number(f32::NEG_INFINITY) => "f32::NEG_INFINITY".to_owned(),
        Cell::Number(value) => format!("{value:?}"),
        Cell::Index(index) => index.to_string(),
        Cell::Kind(kind) => format!("Kind::{kind}"),
        Cell::Flag(flag) => flag.to_string(),
    }
}
