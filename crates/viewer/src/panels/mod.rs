//! The panels around the scene, and the state of the view.

mod cards;
mod controls;
mod inspector;
mod keys;
mod memory;
mod network;
mod plots;
mod pointer;

use bevy::math::{Rect, Vec2};
use bevy::prelude::{Camera, GlobalTransform, Res, ResMut, Resource, Single};
use bevy_egui::EguiContext;
use bevy_egui::egui::{self, Frame, LayerId, Panel, Ui, UiBuilder};
use homeon_input::{Error, suggest};
use homeon_studio::{Edit, Reach, Studio};

use crate::app::Open;
use crate::arguments::{Arguments, Layer};
use crate::camera::Orbit;
use crate::colours;
use crate::stage::Hover;

/// What is drawn.
pub struct Layers {
    pub rays: bool,
    pub contacts: bool,
    pub trail: bool,
    pub debug: bool,
    pub panels: bool,
}

/// How the user is looking at what is open. None of it affects the physics.
#[derive(Resource)]
pub struct View {
    pub orbit: Orbit,
    pub layers: Layers,
    /// The part of the picture that no panel covers, in shares of its size.
    pub free_area: Rect,
    pub wants_to_quit: bool,
    /// By name, so that it outlasts a reload.
    selected: Option<String>,
    /// The weight of the synapse that the next click on a neuron makes from the selected one.
    connecting: Option<f64>,
    reach: Reach,
    /// The names of the plotted signals.
    signals: Vec<String>,
    file_name: String,
    /// The answer to the user's last action, and whether it is an error.
    notice: Option<(String, bool)>,
    /// The point at which the robot was grabbed.
    grabbed: Option<bevy::math::Vec3>,
    /// The scene that the camera and the signals were chosen for.
    chosen_for: std::path::PathBuf,
}

impl View {
    pub fn new(studio: &Studio, arguments: &Arguments) -> Result<Self, Error> {
        if let Some(name) =
            arguments.select.as_ref().filter(|name| studio.network().find(name).is_none())
        {
            let help = suggest(name, studio.network().neurons.iter().map(|neuron| &neuron.name));
            return Err(Error::new(format!("there is no neuron {name:?}"))
                .at("--select")
                .help(help));
        }
        Ok(Self {
            orbit: Orbit::of(studio, arguments.overview),
            layers: Layers {
                rays: arguments.shows(Layer::Rays),
                contacts: arguments.shows(Layer::Contacts),
                trail: arguments.shows(Layer::Trail),
                debug: arguments.shows(Layer::Debug),
                panels: arguments.shows(Layer::Panels),
            },
            free_area: Rect::new(0.0, 0.0, 1.0, 1.0),
            wants_to_quit: false,
            selected: arguments.select.clone(),
            connecting: None,
            reach: Reach::default(),
            signals: plots::telling_signals(studio),
            file_name: studio.fresh_file_name().display().to_string(),
            notice: None,
            grabbed: None,
            chosen_for: studio.source().path.clone(),
        })
    }

    /// Chooses camera and signals afresh once another scene is open.
    pub fn keep_up_with(&mut self, studio: &Studio) {
        if self.chosen_for != studio.source().path {
            self.chosen_for = studio.source().path.clone();
            self.orbit = Orbit::of(studio, false);
            self.signals = plots::telling_signals(studio);
            self.file_name = studio.fresh_file_name().display().to_string();
        }
    }

    /// The selected neuron's slot.
    pub fn selected(&self, studio: &Studio) -> Option<usize> {
        studio.network().find(self.selected.as_ref()?)
    }

    /// Quits, but with unsaved edits only at the second time of asking.
    pub fn ask_to_quit(&mut self, studio: &Studio) {
        const WARNING: &str = "There are unsaved edits. Quit again to leave without them.";
        let is_warned = self.notice.as_ref().is_some_and(|(notice, _)| notice == WARNING);
        self.wants_to_quit =
            is_warned || !(studio.has_unsaved_edits() || studio.has_edits_set_aside());
        self.notice = Some((WARNING.to_owned(), true));
    }

    fn report(&mut self, result: Result<(), Error>) {
        self.notice = result.err().map(|error| (error.to_string(), true));
    }

    fn edit(&mut self, studio: &mut Studio, edit: Edit) {
        self.report(studio.edit(edit, self.reach));
    }
}

pub fn draw(
    mut open: ResMut<Open>,
    mut view: ResMut<View>,
    hover: Res<Hover>,
    camera: Single<(&mut EguiContext, &Camera, &GlobalTransform)>,
) {
    let (mut context, camera, eye) = camera.into_inner();
    let (context, studio, view) = (context.get_mut(), &mut open.0, &mut *view);
    if context.cumulative_pass_nr() == 0 {
        style(context);
    }
    let whole = context.viewport_rect();
    let root = UiBuilder::new().layer_id(LayerId::background()).max_rect(whole);
    let ui = &mut Ui::new(context.clone(), "root".into(), root);
    keys::handle(ui, studio, view);

    if view.layers.panels {
        let frame = Frame::new().fill(colours::PANEL).inner_margin(8);
        Panel::top("controls")
            .frame(frame.inner_margin(egui::Margin::symmetric(8, 5)))
            .show(ui, |ui| controls::bar(ui, studio, view));
        let side =
            Panel::right("controller").frame(frame).default_size(404.0).size_range(300.0..=900.0);
        side.show(ui, |ui| {
            let inspector = Panel::bottom("inspector")
                .frame(Frame::new().outer_margin(egui::Margin { top: 4, ..Default::default() }));
            inspector
                .exact_size(214.0)
                .resizable(false)
                .show(ui, |ui| inspector::show(ui, studio, view));
            network::show(ui, studio, view);
        });
        let bottom = Panel::bottom("time")
            .frame(frame)
            .resizable(true)
            .default_size(196.0)
            .size_range(120.0..=500.0);
        bottom.show(ui, |ui| {
            controls::scrubber(ui, studio);
            plots::show(ui, studio, view);
        });
    }

    let free = ui.available_rect_before_wrap();
    let share = |corner: egui::Pos2| Vec2::new(corner.x / whole.width(), corner.y / whole.height());
    view.free_area = Rect::from_corners(share(free.min), share(free.max));
    let ray = |at: egui::Pos2| {
        camera.viewport_to_world(eye, share(at) * camera.logical_viewport_size()?).ok()
    };
    pointer::handle(ui, studio, view, &hover, ray);
    cards::show(context, free, studio, view);
}

fn style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.visuals.extreme_bg_color = colours::WELL;
        style.visuals.widgets.noninteractive.fg_stroke.color = colours::TEXT;
        style.visuals.widgets.inactive.fg_stroke.color = colours::TEXT;
        style.visuals.weak_text_color = Some(colours::FAINT);
        style.interaction.selectable_labels = false;
        // A screenshot must not catch a card fading in.
        style.animation_time = 0.0;
    });
}
