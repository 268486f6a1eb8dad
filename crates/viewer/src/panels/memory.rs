//! Cue buttons, and each reservoir's delay line and readouts.

use bevy_egui::egui::{Align2, Button, FontId, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use homeon_studio::Studio;

use crate::colours::{self, FAINT, GREEN, NEUTRAL, TEXT, WELL, YELLOW};

const WIDTH: f32 = 250.0;

/// Whether there is anything to show.
pub fn applies(studio: &Studio) -> bool {
    studio.scene().cues().is_some() || !studio.network().blocks.is_empty()
}

pub fn show(ui: &mut Ui, studio: &mut Studio) {
    ui.set_width(WIDTH);
    buttons(ui, studio);
    let episode = studio.timeline.episode();
    let mut readouts = episode.readouts().iter();
    for (index, block) in studio.network().blocks.iter().enumerate() {
        let nodes = episode.nodes(index);
        ui.horizontal(|ui| {
            ui.strong(&block.name);
            let state = if nodes.is_empty() {
                "not trained: see `homeon train`"
            } else {
                "along the delay line"
            };
            ui.label(RichText::new(state).small().weak());
        });
        delay_line(ui, &nodes);
        for (name, &value) in block.spec.outputs.iter().zip(&mut readouts) {
            gauge(ui, name, value);
        }
    }
}

/// The one whose cue or distractor is being shown lights up.
fn buttons(ui: &mut Ui, studio: &mut Studio) {
    let Some(cueing) = studio.timeline.episode().cueing() else { return };
    let mut pressed = None;
    ui.horizontal_wrapped(|ui| {
        ui.strong("Cues");
        for (index, name) in cueing.cues().names().enumerate() {
            let (colour, hint) = match index < cueing.cues().count() {
                true => (YELLOW, "Give this cue now"),
                false => (FAINT, "Show this distractor now"),
            };
            let button = Button::new(RichText::new(name).color(colour))
                .selected(cueing.shown() == Some(index));
            if ui.add(button).on_hover_text(hint).clicked() {
                pressed = Some(index);
            }
        }
    });
    if let Some(stimulus) = pressed {
        studio.timeline.cue(stimulus);
    }
}

/// A bar for each node, about their mean: what tells the states apart is small beside it.
fn delay_line(ui: &mut Ui, nodes: &[f32]) {
    let (response, painter) = ui.allocate_painter(vec2(WIDTH, 54.0), Sense::hover());
    let area = response.rect;
    painter.rect_filled(area, 3.0, WELL);
    let mean = nodes.iter().sum::<f32>() / nodes.len() as f32;
    let reach =
        nodes.iter().fold(0.3 * mean.abs(), |most, node| most.max((node - mean).abs())).max(1e-6);
    let pitch = area.width() / nodes.len() as f32;
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| node.is_finite()) {
        let (x, middle) = (area.left() + (index as f32 + 0.5) * pitch, area.center().y);
        let top = middle - 0.47 * area.height() * (node - mean) / reach;
        painter.line_segment(
            [pos2(x, middle), pos2(x, top)],
            Stroke::new(0.7 * pitch.min(8.0), GREEN),
        );
    }
}

/// From −1 on the left to +1 on the right.
fn gauge(ui: &mut Ui, name: &str, value: f32) {
    let (response, painter) = ui.allocate_painter(vec2(WIDTH, 18.0), Sense::hover());
    let area = response.rect;
    painter.rect_filled(area, 3.0, WELL);
    let tip = pos2(area.center().x + 0.5 * value * area.width(), area.bottom());
    painter.rect_filled(Rect::from_two_pos(area.center_top(), tip), 3.0, colours::signed(value));
    painter.line_segment([area.center_top(), area.center_bottom()], Stroke::new(1.0, NEUTRAL));
    // The text stands on the half that the bar leaves empty.
    let (at, anchor) = match value < 0.0 {
        true => (area.right_center() - vec2(5.0, 0.0), Align2::RIGHT_CENTER),
        false => (area.left_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER),
    };
    painter.text(at, anchor, format!("{name} {value:+.2}"), FontId::monospace(11.5), TEXT);
}
