//! A copy of the physics for bevy_rapier3d to draw and pick from.
//!
//! Its own stepping plugin is left out: only the episode steps, so frames cannot change the result.

use bevy::picking::backend::PointerHits;
use bevy::prelude::*;
use bevy_rapier3d::picking_backend::{
    RapierCastVisibility, RapierPickingPlugin, RapierPickingSettings,
};
use bevy_rapier3d::plugin::context::{
    RapierContextColliders, RapierContextJoints, RapierContextSimulation, RapierRigidBodySet,
};
use bevy_rapier3d::render::{ColliderDebug, DebugRenderContext, RapierDebugRenderPlugin};

use super::props::LinkFrame;
use crate::resources::Open;
use crate::view::View;

/// The link under the pointer, and the point on it.
#[derive(Resource, Default)]
pub struct Hover(pub Option<(usize, Vec3)>);

/// The entities that stand for colliders which belong to no link.
#[derive(Resource)]
pub struct StandIns {
    scenery: Entity,
    ground: Entity,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((RapierDebugRenderPlugin::default().disabled(), RapierPickingPlugin))
        .insert_resource(RapierPickingSettings {
            require_markers: false,
            ray_cast_visibility: RapierCastVisibility::Any,
        })
        .init_resource::<Hover>()
        .add_systems(Update, hover);
    let world = app.world_mut();
    world.spawn(RapierContextSimulation::default());
    // Uneven ground would be a hundred thousand lines.
    let stand_ins = StandIns {
        scenery: world.spawn_empty().id(),
        ground: world.spawn(ColliderDebug::NeverRender).id(),
    };
    world.insert_resource(stand_ins);
}

type Context<'a> = (
    &'a mut RapierContextSimulation,
    &'a mut RapierContextColliders,
    &'a mut RapierContextJoints,
    &'a mut RapierRigidBodySet,
);

pub fn mirror(
    open: Res<Open>,
    view: Res<View>,
    stand_ins: Res<StandIns>,
    links: Query<(Entity, &LinkFrame)>,
    context: Single<Context>,
    mut debug: ResMut<DebugRenderContext>,
) {
    debug.enabled = view.layers.debug;
    debug.pipeline.style.rigid_body_axes_length = 0.08 * open.scene().robot().size() as f32;
    let mut entities = vec![stand_ins.scenery; open.scene().robot().links.len()];
    for (entity, link) in &links {
        entities[link.0] = entity;
    }
    let mut copy =
        open.timeline.episode().engine().snapshot(|link| entities[link].to_bits().into());
    for (_, collider) in
        copy.colliders.iter_mut().filter(|(_, collider)| collider.parent().is_none())
    {
        let is_ground = collider.shape().as_heightfield().is_some()
            || collider.shape().as_halfspace().is_some();
        collider.user_data =
            if is_ground { stand_ins.ground } else { stand_ins.scenery }.to_bits().into();
    }

    let (mut simulation, mut colliders, mut joints, mut bodies) = context.into_inner();
    (simulation.broad_phase, simulation.narrow_phase) = (copy.broad_phase, copy.narrow_phase);
    (colliders.colliders, joints.impulse_joints, bodies.bodies) =
        (copy.colliders, copy.impulse_joints, copy.bodies);
}

fn hover(mut hits: MessageReader<PointerHits>, links: Query<&LinkFrame>, mut hover: ResMut<Hover>) {
    let picks = hits.read().flat_map(|hits| &hits.picks);
    let on_links = picks
        .filter_map(|(entity, hit)| Some((hit.depth, links.get(*entity).ok()?.0, hit.position?)));
    hover.0 = on_links.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, link, point)| (link, point));
}
