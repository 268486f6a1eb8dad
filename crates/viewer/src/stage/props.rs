//! The entities that are built for a try, and what builds them.

use bevy::prelude::*;

/// Marks what is built afresh for each try.
#[derive(Component)]
pub struct Prop;

/// The entity that carries a link's shapes.
#[derive(Component)]
pub struct LinkFrame(pub usize);

/// Builds props.
#[derive(bevy::ecs::system::SystemParam)]
pub struct Workshop<'w, 's> {
    pub commands: Commands<'w, 's>,
    pub meshes: ResMut<'w, Assets<Mesh>>,
    pub materials: ResMut<'w, Assets<StandardMaterial>>,
    pub images: ResMut<'w, Assets<Image>>,
    pub props: Query<'w, 's, Entity, With<Prop>>,
}
