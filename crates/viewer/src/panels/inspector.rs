//! Editing the selected neuron, undoing and saving.

use std::path::Path;

use bevy_egui::egui::{
    Align, Button, DragValue, Frame, Label, Layout, Panel, RichText, ScrollArea, TextEdit, Ui,
};
use homeon_neuro::{Kind, Role};
use homeon_studio::{Change, Edit, Parameter, Reach, Studio};

use crate::colours::{BLUE, ORANGE, YELLOW};
use crate::view::View;

pub fn show(ui: &mut Ui, studio: &mut Studio, view: &mut View) {
    let footer =
        Panel::bottom("file").frame(Frame::new()).show_separator_line(false).resizable(false);
    footer.exact_size(24.0).show(ui, |ui| file_row(ui, studio, view));
    ui.add_space(4.0);
    let Some(slot) = view.selected(studio) else {
        ui.strong("Experiments");
        ui.weak("Click a neuron to plot its activation, receptor and transmitter, to change its bias and rates, \
                 to silence it, or to add, flip and cut its synapses.");
        ui.weak("Edits act at once on the running robot.");
        if studio.has_edits_set_aside() {
            ui.colored_label(YELLOW, "Undo brings back your unsaved edits.");
        }
        return;
    };
    heading(ui, studio, view, slot);
    parameters(ui, studio, view, slot);
    ui.horizontal(|ui| {
        if view.connecting.is_some() {
            ui.colored_label(YELLOW, "Click the new synapse's target, or press Esc.");
            return;
        }
        ui.label("New synapse from here:");
        for (label, weight) in [("Excite…", 1.0), ("Inhibit…", -1.0)] {
            if ui.button(label).clicked() {
                view.connecting = Some(weight);
            }
        }
    });
    synapses(ui, studio, view, slot);
}

fn heading(ui: &mut Ui, studio: &mut Studio, view: &mut View, slot: usize) {
    let neuron = studio.network().neurons[slot].clone();
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(module) = &neuron.origin.module {
                let mut is_alone = view.reach == Reach::OneInstance;
                let hint = format!("Otherwise an edit applies to every instance of {module}");
                ui.checkbox(&mut is_alone, "This instance only").on_hover_text(hint);
                view.reach = if is_alone { Reach::OneInstance } else { Reach::AllInstances };
            }
            let mut is_silent = neuron.silent;
            if ui.checkbox(&mut is_silent, "Silent").changed() {
                view.edit(studio, Edit::Silence(slot, is_silent));
            }
            let role = match &neuron.role {
                Role::Hidden => "hidden".to_owned(),
                Role::Sensor(port) => format!("reads {}", port.signal),
                Role::Motor(port) => format!("sets {}", port.signal),
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let name = Label::new(RichText::new(&neuron.name).strong()).truncate();
                ui.add(name).on_hover_text(format!("{}, {role}", neuron.kind.name()));
                ui.weak(neuron.kind.name());
            });
        });
    });
}

fn parameters(ui: &mut Ui, studio: &mut Studio, view: &mut View, slot: usize) {
    let all = [
        (Parameter::Bias, "bias", "Added to the neuron's input"),
        (Parameter::Beta, "β", "How fast the receptor adapts"),
        (Parameter::Gamma, "γ", "How fast the transmitter decays"),
        (Parameter::Delta, "δ", "How fast the transmitter grows"),
    ];
    let count = if studio.network().neurons[slot].kind == Kind::Srn { all.len() } else { 1 };
    ui.horizontal(|ui| {
        for (parameter, name, hint) in all.into_iter().take(count) {
            let mut value = parameter.of(studio.network().parameters[slot]);
            let (range, speed) = match parameter {
                Parameter::Bias => (-1e4..=1e4, 0.004),
                _ => (0.0..=1.0, (0.01 * value).max(1e-4)),
            };
            ui.label(name).on_hover_text(hint);
            let field = DragValue::new(&mut value)
                .range(range)
                .speed(speed)
                .max_decimals(9)
                .update_while_editing(false);
            if ui.add(field).changed() {
                view.edit(studio, Edit::Set(slot, parameter, value));
            }
        }
    });
}

fn synapses(ui: &mut Ui, studio: &mut Studio, view: &mut View, slot: usize) {
    let own = studio
        .network()
        .synapses
        .iter()
        .filter(|synapse| synapse.from == slot || synapse.to == slot);
    let mut own: Vec<_> = own.copied().collect();
    own.sort_by_key(|synapse| (synapse.to != slot, synapse.from, synapse.to));
    let row_height = ui.spacing().interact_size.y;
    ui.style_mut().spacing.scroll = bevy_egui::egui::style::ScrollStyle::solid();
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, row_height, own.len(), |ui, rows| {
        for synapse in &own[rows] {
            let neurons = &studio.network().neurons;
            let text = match (synapse.from == slot, synapse.to == slot) {
                (true, true) => "to itself".to_owned(),
                (true, false) => format!("to {}", neurons[synapse.to].name),
                _ => format!("from {}", neurons[synapse.from].name),
            };
            let weight = studio.timeline.episode().dynamics().weight_of(synapse);
            ui.horizontal(|ui| {
                for (label, change) in [("Flip", Change::Flip), ("Cut", Change::Cut)] {
                    if ui.small_button(label).clicked() {
                        view.edit(studio, Edit::Synapse(synapse.from, synapse.to, change));
                    }
                }
                let colour = if synapse.weight < 0.0 { BLUE } else { ORANGE };
                ui.label(RichText::new(format!("{weight:+6.2}")).monospace().color(colour))
                    .on_hover_text("The present weight");
                ui.add(Label::new(text).truncate());
            });
        }
    });
}

fn file_row(ui: &mut Ui, studio: &mut Studio, view: &mut View) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.button("Save").on_hover_text("Write the controller to a new file").clicked() {
            match studio.save(Path::new(&view.file_name)) {
                Ok(()) => {
                    view.notice = Some((format!("Saved {}", view.file_name), false));
                    view.file_name = studio.fresh_file_name().display().to_string();
                }
                failure => view.report(failure),
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if ui.add_enabled(studio.can_undo(), Button::new("Undo")).clicked() {
                view.report(studio.undo());
            }
            ui.add(TextEdit::singleline(&mut view.file_name).desired_width(f32::INFINITY));
        });
    });
}
