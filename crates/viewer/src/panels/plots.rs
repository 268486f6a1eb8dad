//! The last few seconds: footfalls, signals and the selected neuron.

use std::ops::Range;

use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{
    Align2, FontId, PopupCloseBehavior, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2,
};
use egui_plot::{AxisHints, GridMark, Line, Plot};
use homeon_neuro::Kind;
use homeon_studio::{Channel, Studio, Variable};

use crate::colours::{BLUE, FAINT, NEUTRAL, ORANGE, SERIES, WELL};
use crate::view::View;

/// The time that is shown, in seconds.
const WINDOW: f64 = 4.0;

pub fn show(ui: &mut Ui, studio: &Studio, view: &mut View) {
    let length = (WINDOW / studio.scene().period()) as u64;
    let now = studio.timeline.episode().steps();
    let steps = now.saturating_sub(length)..now + 1;
    let (has_feet, selected) = (studio.scene().gait().is_some(), view.selected(studio));
    ui.columns(1 + usize::from(has_feet) + usize::from(selected.is_some()), |columns| {
        let mut columns = columns.iter_mut();
        if let Some(ui) = columns.by_ref().take(has_feet.into()).next() {
            footfalls(ui, studio, &steps, length);
        }
        signals(columns.next().expect("there is a column for each"), studio, view, &steps);
        if let Some((ui, slot)) = columns.next().zip(selected) {
            neuron(ui, studio, slot, &steps);
        }
    });
}

fn footfalls(ui: &mut Ui, studio: &Studio, steps: &Range<u64>, length: u64) {
    ui.horizontal(|ui| {
        ui.strong("Footfalls");
        ui.label(RichText::new(format!("on the ground, last {WINDOW} s")).small().weak());
    });
    let groups =
        studio.scene().gait().into_iter().flat_map(|gait| gait.feet.iter().zip([BLUE, ORANGE]));
    let feet: Vec<_> =
        groups.flat_map(|(feet, colour)| feet.iter().map(move |foot| (foot, colour))).collect();
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
    let area = response.rect.with_min_x(response.rect.left() + 50.0);
    painter.rect_filled(area, 3.0, WELL);
    let (history, row) = (studio.timeline.history(), area.height() / feet.len() as f32);
    let across =
        |step: u64| area.left() + area.width() * (step - steps.start) as f32 / (length + 1) as f32;
    for (index, (foot, colour)) in feet.into_iter().enumerate() {
        let middle = area.top() + (index as f32 + 0.5) * row;
        painter.text(
            pos2(area.left() - 4.0, middle),
            Align2::RIGHT_CENTER,
            foot,
            FontId::proportional(row.min(11.0)),
            FAINT,
        );
        let Some(contact) = history.find(&format!("{foot}.contact")) else { continue };
        for span in history.spans(contact, steps.clone()) {
            let bar = Rect::from_x_y_ranges(across(span.start)..=across(span.end), middle..=middle);
            painter.rect_filled(bar.expand2(vec2(0.0, 0.33 * row)), 1.5, colour);
        }
    }
}

fn signals(ui: &mut Ui, studio: &Studio, view: &mut View, steps: &Range<u64>) {
    let history = studio.timeline.history();
    view.signals.retain(|name| history.find(name).is_some());
    let picker = |ui: &mut Ui, chosen: &mut Vec<String>| {
        ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
            for (name, _) in history.channels() {
                let mut is_on = chosen.contains(name);
                let has_room = is_on || chosen.len() < SERIES.len();
                if ui.add_enabled_ui(has_room, |ui| ui.checkbox(&mut is_on, name)).inner.changed() {
                    chosen.retain(|other| other != name);
                    chosen.extend(is_on.then(|| name.clone()));
                }
            }
        });
    };
    let lines: Vec<_> =
        view.signals.iter().filter_map(|name| Some((name.clone(), history.find(name)?))).collect();
    let title = |ui: &mut Ui| {
        let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::new("Signals…").config(stays_open).ui(ui, |ui| picker(ui, &mut view.signals));
    };
    chart(ui, "signals", title, studio, &lines, steps);
}

fn neuron(ui: &mut Ui, studio: &Studio, slot: usize, steps: &Range<u64>) {
    let neuron = &studio.network().neurons[slot];
    let variables: &[_] = match neuron.kind {
        Kind::Srn => &[
            ("activation", Variable::Activation),
            ("receptor", Variable::Receptor),
            ("transmitter", Variable::Transmitter),
        ],
        _ => &[("activation", Variable::Activation), ("output", Variable::Output)],
    };
    let lines: Vec<_> = variables
        .iter()
        .map(|&(name, variable)| (name.to_owned(), Channel::Neuron(slot, variable)))
        .collect();
    chart(ui, "neuron", |ui| drop(ui.strong(&neuron.name)), studio, &lines, steps);
}

/// A plot over time, under a title and a legend that covers no data.
fn chart(
    ui: &mut Ui,
    id: &str,
    title: impl FnOnce(&mut Ui),
    studio: &Studio,
    lines: &[(String, Channel)],
    steps: &Range<u64>,
) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(6.0, 0.0);
        title(ui);
        for ((name, _), colour) in lines.iter().zip(SERIES) {
            ui.add(bevy_egui::egui::Label::new(RichText::new(name).small().color(colour)).extend());
        }
    });
    let period = studio.scene().period();
    let start = steps.start as f64 * period;
    let plot = Plot::new(id)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .include_x(start)
        .include_x(start + WINDOW)
        .include_y(0.0)
        .set_margin_fraction(vec2(0.0, 0.06));
    with_round_ticks(plot, WINDOW, " s").show(ui, |plot| {
        for ((name, channel), colour) in lines.iter().zip(SERIES) {
            let series = studio.timeline.history().series(*channel, steps.clone());
            let points = series
                .filter(|(_, value)| value.is_finite())
                .map(|(step, value)| [step as f64 * period, value.into()]);
            plot.line(Line::new(name, points.collect::<Vec<_>>()).color(colour).width(1.5_f32));
        }
    });
}

/// Gives each axis a few marks at round numbers, all of them labelled.
pub fn with_round_ticks<'a>(plot: Plot<'a>, most_across: f64, unit: &'static str) -> Plot<'a> {
    let spacer = |most: f64| {
        egui_plot::uniform_grid_spacer(move |grid| {
            let least = (grid.bounds.1 - grid.bounds.0) / (most + 0.5);
            let decade = 10_f64.powf(least.log10().floor());
            let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
            [steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * decade); 3]
        })
    };
    let label = |mark: GridMark| {
        let decimals = (-mark.step_size.log10()).ceil().max(0.0) as usize;
        format!("{:.decimals$}", mark.value + 0.0)
    };
    let axis = |hints: AxisHints<'a>| {
        vec![hints.label_spacing(0.0..=1.0).tick_label_font(FontId::proportional(10.5))]
    };
    plot.x_grid_spacer(spacer(most_across))
        .y_grid_spacer(spacer(5.0))
        .grid_color(NEUTRAL)
        .custom_x_axes(axis(AxisHints::new_x().formatter(move |mark, _| label(mark) + unit)))
        .custom_y_axes(axis(
            AxisHints::new_y().min_thickness(28.0).formatter(move |mark, _| label(mark)),
        ))
}
