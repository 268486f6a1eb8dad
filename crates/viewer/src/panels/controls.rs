//! The bar along the top, and the scrubber.

use bevy_egui::egui::{Align, Button, ComboBox, DragValue, Layout, RichText, Slider, Ui, vec2};
use homeon_experiment::Bundled;
use homeon_studio::{Player, Source, Studio};

use super::keys;
use crate::view::View;

pub fn bar(ui: &mut Ui, studio: &mut Studio, view: &mut View) {
    ui.horizontal_wrapped(|ui| {
        scene_picker(ui, studio, view);
        ui.label("Seed");
        let mut seed = studio.source().seed;
        if ui.add(DragValue::new(&mut seed).speed(0.05).update_while_editing(false)).changed() {
            studio.reseed(seed);
        }
        ui.separator();
        transport(ui, studio);
        if ui.button("Push").on_hover_text("Shove the robot to the right of the picture").clicked()
        {
            keys::push(studio, view);
        }
        ui.separator();
        ui.checkbox(&mut view.orbit.follows, "Follow");
        ui.checkbox(&mut view.layers.rays, "Rays");
        ui.checkbox(&mut view.layers.contacts, "Contacts");
        ui.checkbox(&mut view.layers.trail, "Trail");
        ui.checkbox(&mut view.layers.debug, "Rapier's view");
    });
}

fn scene_picker(ui: &mut Ui, studio: &mut Studio, view: &mut View) {
    // What the command line opened stays in the list.
    let first = ui.data_mut(|data| {
        data.get_temp_mut_or_insert_with("first".into(), || studio.source().clone()).clone()
    });
    let label = |source: &Source| source.path.display().to_string();
    let bundled = Bundled::Scene.list().into_iter().filter(|(name, _)| *name != label(&first));
    let bundled =
        bundled.map(|(name, summary)| (Source { path: name.into(), ..Source::default() }, summary));
    let mut choices: Vec<_> = bundled.collect();
    choices.insert(0, (first, "What the viewer was started with."));

    let open = label(studio.source());
    ui.allocate_ui(vec2(170.0, 20.0), |ui| {
        ComboBox::from_id_salt("scene").width(160.0).truncate().selected_text(&open).show_ui(
            ui,
            |ui| {
                for (source, summary) in choices {
                    if ui
                        .selectable_label(label(&source) == open, label(&source))
                        .on_hover_text(summary)
                        .clicked()
                    {
                        view.report(studio.switch_to(source));
                    }
                }
            },
        );
    });
}

fn transport(ui: &mut Ui, studio: &mut Studio) {
    let label = if studio.player.is_playing { "Pause" } else { "Play" };
    studio.player.is_playing ^= ui.add(Button::new(label).min_size(vec2(52.0, 0.0))).clicked();
    for (label, steps) in [("Back", -1), ("Step", 1)] {
        if ui.button(label).clicked() {
            keys::step(studio, steps);
        }
    }
    if ui.button("Reset").clicked() {
        studio.reset();
    }
    let name = |speed: f64| {
        if speed.is_finite() { format!("{speed}× speed") } else { "Fastest".to_owned() }
    };
    ComboBox::from_id_salt("speed").width(96.0).selected_text(name(studio.player.speed)).show_ui(
        ui,
        |ui| {
            for speed in Player::SPEEDS {
                ui.selectable_value(&mut studio.player.speed, speed, name(speed));
            }
        },
    );
}

/// Dragging it pauses, and goes to that moment.
pub fn scrubber(ui: &mut Ui, studio: &mut Studio) {
    let (reach, mut step) = (studio.timeline.reach(), studio.timeline.episode().steps());
    let time = format!("{:7.2} s", studio.timeline.episode().time());
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new(time).monospace());
            ui.spacing_mut().slider_width = ui.available_width();
            let slider = Slider::new(&mut step, reach)
                .show_value(false)
                .smart_aim(false)
                .trailing_fill(true);
            if ui.add(slider).on_hover_text("Drag to go back in time").changed() {
                studio.player.is_playing = false;
                studio.timeline.seek(step);
            }
        });
    });
}
