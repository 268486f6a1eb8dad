//! The pointer over the scene: orbiting, panning, zooming and dragging the robot.

use bevy::math::primitives::InfinitePlane3d;
use bevy::math::{Ray3d, Vec2};
use bevy_egui::egui::{CursorIcon, PointerButton, Pos2, Sense, Ui};
use homeon_studio::Studio;

use crate::stage::Hover;
use crate::view::View;

/// Radians of orbit for each point that the pointer moves.
const TURN_RATE: f32 = 0.006;

pub fn handle(
    ui: &mut Ui,
    studio: &mut Studio,
    view: &mut View,
    hover: &Hover,
    ray: impl Fn(Pos2) -> Option<Ray3d>,
) {
    let area = ui.available_rect_before_wrap();
    let response = ui.allocate_rect(area, Sense::drag());
    let can_hold = |&(link, _): &(usize, _)| link > 0 || studio.scene().robot().floating;
    let under_pointer = hover.0.filter(can_hold).filter(|_| response.hovered());
    if let (Some((link, point)), true) =
        (under_pointer, response.drag_started_by(PointerButton::Primary))
    {
        studio.timeline.grab(link, point.into());
        view.grabbed = Some(point);
    }
    if !response.dragged() && view.grabbed.take().is_some() {
        studio.timeline.release();
    }

    let moved = Vec2::new(response.drag_delta().x, response.drag_delta().y);
    if let Some(grabbed) = view.grabbed {
        // The robot follows the pointer in the plane that faces the camera.
        let plane = InfinitePlane3d::new(view.orbit.transform().forward());
        let ray = response.interact_pointer_pos().and_then(ray);
        if let Some(goal) =
            ray.and_then(|ray| Some(ray.get_point(ray.intersect_plane(grabbed, plane)?)))
        {
            studio.timeline.drag_to(goal.into());
        }
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    } else if response.dragged_by(PointerButton::Primary)
        && !ui.input(|input| input.modifiers.shift)
    {
        view.orbit.turn(moved * TURN_RATE);
    } else if response.dragged() {
        view.orbit.pan(moved / area.height());
    } else if under_pointer.is_some() {
        ui.ctx().set_cursor_icon(CursorIcon::Grab);
    }
    if response.hovered() {
        view.orbit.zoom(
            ui.input(|input| (input.smooth_scroll_delta.y * 0.003).exp() * input.zoom_delta()),
        );
    }
}
