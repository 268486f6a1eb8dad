//! The file's bodies as links whose frames are parallel to the world's.

use homeon_input::Error;
use mjcf_rs::Model;
use mjcf_rs::body::{self, Body, Geom, GeomType, JointType};
use mjcf_rs::compiler::InertiaFromGeom;
use nalgebra::{Isometry3, Translation3, Vector3};

use super::assets::Assets;
use super::compiler::Compiler;
use super::contacts::Part;
use super::floor::{Contact, Floor};
use super::joints::{self, Coordinate, JOINTS, count_joints, frees, is_free, second_robot};
use super::parser::isometry;
use super::{contacts, mass, solids};
use crate::limits::{MAX_JOINTS, too_many_joints};
use crate::xml::Element;
use crate::{Link, Robot, Site, Solid};

/// The robot's links and joints, and what else the bodies tell.
pub(super) struct Tree {
    pub robot: Robot,
    pub coordinates: Vec<Coordinate>,
    /// The length of MuJoCo's `qpos`, which includes loose objects.
    pub positions: usize,
    /// Of the bodies that are left out, if masses are scaled.
    pub other_mass: f64,
    pub has_floor: bool,
}

/// How many numbers of `qpos` a free joint takes.
const FREE_POSITIONS: usize = 7;

struct Builder<'a> {
    compiler: Compiler,
    assets: Assets<'a>,
    /// The model lists bodies in the file's order, which is the order of the walk.
    bodies: std::slice::Iter<'a, mjcf_rs::BodyEntry>,
    floor: Floor<'a>,
    /// The frame of the file's world in ours, where the floor is at z = 0.
    world: Isometry3<f64>,
    /// The geoms so far, to notice self-collision.
    geoms: Vec<Part<'a>>,
    robot: Robot,
    coordinates: Vec<Coordinate>,
    positions: usize,
    other_mass: f64,
}

pub(super) fn build<'a>(
    root: &'a Element,
    model: &'a Model,
    assets: Assets<'a>,
) -> Result<Tree, Error> {
    let top = |tags| root.all("worldbody").flat_map(move |world| world.all(tags));
    // Of bodies with equally many joints, the first is the robot.
    let rank = |body: &&Element| (std::cmp::Reverse(count_joints(body)), !is_free(body));
    let Some(main) = top("body").min_by_key(rank) else {
        return Err(root.error("the file has no body", "put a <body> in <worldbody>"));
    };
    let (floating, world) = (is_free(main), &model.bodies[0].body);
    let compiler = Compiler::new(root, model);
    let floor = Floor::new(root, model, compiler.is_global, &mut assets.parts.warnings);
    let height = floor.height().unwrap_or(0.0);
    let mut builder = Builder {
        compiler,
        assets,
        bodies: model.bodies[1..].iter(),
        floor,
        world: Isometry3::translation(0.0, 0.0, 0.0 - height),
        geoms: Vec::new(),
        robot: Robot { floating, ..Robot::default() },
        coordinates: Vec::new(),
        positions: 0,
        other_mass: 0.0,
    };

    let frame = builder.world;
    if floating {
        top("site").for_each(|element| builder.leave_out(element));
    } else {
        builder.robot.links.push(Link::bare("world".to_owned(), Vector3::zeros()));
        builder.add_sites(top("site").zip(&world.sites), 0, &frame)?;
    }
    for (element, geom) in top("geom").zip(&world.geoms) {
        if floating || is_ground(geom) {
            builder.leave_out(element);
        } else if let Some(mut solid) =
            builder.solid(Part { link: 0, body: Some("world"), element, geom })?
        {
            solid.pose = frame * solid.pose;
            builder.robot.links[0].solids.push(solid);
        }
    }
    for element in top("body") {
        if std::ptr::eq(element, main) || !floating && !is_free(element) {
            builder.add_body(element, 0, &frame)?;
        } else {
            builder.leave_out(element);
            builder.skip_body(element)?;
        }
    }
    let Builder { robot, coordinates, positions, other_mass, floor, geoms, assets, .. } = builder;
    contacts::warn_of_own(root, &robot, &geoms, &mut assets.parts.warnings);
    Ok(Tree { robot, coordinates, positions, other_mass, has_floor: floor.height().is_some() })
}

fn is_ground(geom: &Geom) -> bool {
    matches!(geom.type_, GeomType::Plane | GeomType::Hfield)
}

/// The element's name, or else its tag and `number`.
fn name(element: &Element, number: usize) -> String {
    let given = element.text("name").filter(|name| !name.is_empty());
    given.map_or_else(|| format!("{}#{number}", element.tag), str::to_owned)
}

impl<'a> Builder<'a> {
    fn next_body(&mut self) -> &'a Body {
        &self.bodies.next().expect("the model was made from these elements").body
    }

    fn leave_out(&mut self, element: &Element) {
        if self.is_floor_or_empty(element) {
            return;
        }
        let message = format!("this <{}> is not part of the robot and is left out", element.tag);
        self.assets.parts.warnings.add(&element.at, message);
    }

    fn is_floor_or_empty(&self, element: &Element) -> bool {
        let mut parts = element.all("body geom site joint freejoint");
        self.floor.is(element)
            || element.tag == "body" && parts.all(|part| self.is_floor_or_empty(part))
    }

    fn solid(&mut self, part: Part<'a>) -> Result<Option<Solid>, Error> {
        let Part { body, element, geom, .. } = part;
        self.geoms.push(part);
        solids::solid(element, geom, self.floor.contact(element, geom, body), &mut self.assets)
    }

    fn skip_body(&mut self, element: &Element) -> Result<(), Error> {
        let body = self.next_body();
        self.positions += FREE_POSITIONS * element.all(JOINTS).count();
        if self.compiler.scales_mass {
            let mut parts = Vec::new();
            for (element, geom) in
                element.all("geom").zip(&body.geoms).filter(|(_, geom)| !is_ground(geom))
            {
                let solid = solids::solid(element, geom, Contact::default(), &mut self.assets)?;
                parts.extend(solid.map(|solid| (element, geom, solid)));
            }
            self.other_mass += mass::of_body(element, body, &parts, &self.compiler)?.mass;
        }
        match element.all(JOINTS).find(|joint| !frees(joint)) {
            Some(joint) => Err(second_robot(joint)),
            None => element.all("body").try_for_each(|child| self.skip_body(child)),
        }
    }

    /// Adds a body and its descendants, given its parent's link and its parent's pose in the world.
    fn add_body(
        &mut self,
        element: &'a Element,
        parent: usize,
        above: &Isometry3<f64>,
    ) -> Result<(), Error> {
        let body = self.next_body();
        let own = if self.compiler.is_global { self.world } else { *above } * isometry(&body.pose);
        // The frame in which the positions of its parts are given.
        let pose = if self.compiler.is_global { self.world } else { own };
        self.check_positions(element)?;

        let mut link = parent;
        for (index, (source, joint)) in element.all(JOINTS).zip(&body.joints).enumerate() {
            let origin = match joint.type_ {
                JointType::Free => {
                    self.free(source, joint, body).map(|()| own.translation.vector)?
                }
                _ => self.add_joint(source, joint, link, &pose)?,
            };
            link = self.robot.links.len();
            let mut name = name(element, link);
            if index + 1 < body.joints.len() {
                name = format!("{name}#{index}");
            }
            self.robot.links.push(Link::bare(name, origin));
        }

        let in_link = Translation3::from(-self.robot.links[link].origin) * pose;
        self.add_matter(element, body, link, &in_link)?;
        self.add_sites(element.all("site").zip(&body.sites), link, &in_link)?;
        element.all("body").try_for_each(|child| self.add_body(child, link, &pose))?;

        // A link between two joints needs no mass of its own.
        let is_between = link > 0 && self.robot.joints.iter().any(|joint| joint.parent == link);
        if body.joints.is_empty() || is_between {
            return Ok(());
        }
        let Link { name, inertia, .. } = &self.robot.links[link];
        mass::check_moving(element, name, inertia)
    }

    /// In global coordinates, a part that is given no place would be at the world's origin.
    fn check_positions(&self, body: &Element) -> Result<(), Error> {
        let is_placed =
            |part: &&Element| frees(part) || part.text("pos").or(part.text("fromto")).is_some();
        match body.all("joint geom site inertial").find(|part| !is_placed(part)) {
            Some(part) if self.compiler.is_global => {
                Err(part
                    .error("with coordinate=\"global\" this needs a position", "add pos=\"X Y Z\""))
            }
            _ => Ok(()),
        }
    }

    fn add_matter(
        &mut self,
        element: &'a Element,
        body: &'a Body,
        link: usize,
        in_link: &Isometry3<f64>,
    ) -> Result<(), Error> {
        let weighs_geoms = match self.compiler.from_geoms {
            InertiaFromGeom::Auto => body.inertial.is_none(),
            rule => rule == InertiaFromGeom::True,
        };
        let mut parts = Vec::new();
        let (name, is_fixed) = (element.text("name"), link == 0 && !self.robot.floating);
        for (element, geom) in element.all("geom").zip(&body.geoms) {
            if is_fixed && is_ground(geom) {
                self.leave_out(element);
                continue;
            }
            let has_mass = geom.mass.or(geom.density) != Some(0.0) && self.compiler.weighs(element);
            match self.solid(Part { link, body: name, element, geom })? {
                Some(solid) => parts.push((element, geom, solid)),
                None if weighs_geoms && has_mass => {
                    let message = "the mass of this geom is missing, with its mesh";
                    self.assets.parts.warnings.add(&element.at, message);
                }
                None => {}
            }
        }
        let inertia = mass::of_body(element, body, &parts, &self.compiler)?;
        let owner = &mut self.robot.links[link];
        owner.inertia = owner.inertia.joined(&inertia.moved(in_link));
        for (.., mut solid) in parts {
            solid.pose = in_link * solid.pose;
            owner.solids.push(solid);
        }
        Ok(())
    }

    fn free(&mut self, element: &Element, joint: &body::Joint, body: &Body) -> Result<(), Error> {
        if !self.robot.links.is_empty() || body.joints.len() > 1 {
            return Err(second_robot(element));
        }
        self.positions += FREE_POSITIONS;
        let passive = [
            ("damping", joint.damping),
            ("armature", joint.armature),
            ("stiffness", joint.stiffness),
            ("frictionloss", joint.frictionloss),
        ];
        for (name, _) in passive.into_iter().filter(|(_, value)| *value > 0.0) {
            let message = format!("{name} on a free joint is not simulated");
            self.assets.parts.warnings.add(element.place(name), message);
        }
        Ok(())
    }

    /// Returns where the joint is in the world, given its body's `pose`.
    fn add_joint(
        &mut self,
        element: &Element,
        joint: &body::Joint,
        parent: usize,
        pose: &Isometry3<f64>,
    ) -> Result<Vector3<f64>, Error> {
        if self.robot.joints.len() == MAX_JOINTS {
            return Err(too_many_joints(element));
        }
        let name = name(element, self.robot.joints.len());
        let (ours, coordinate) = joints::joint(element, joint, name, parent, pose, self.positions)?;
        self.positions += 1;
        self.robot.joints.push(ours);
        self.coordinates.push(coordinate);
        Ok(pose.transform_point(&joint.pos.into()).coords)
    }

    fn add_sites<'e>(
        &mut self,
        sites: impl Iterator<Item = (&'e Element, &'e body::Site)>,
        link: usize,
        in_link: &Isometry3<f64>,
    ) -> Result<(), Error> {
        for (element, site) in sites {
            let pose =
                in_link * solids::span(element)?.map_or(isometry(&site.pose), |(pose, _)| pose);
            let name = name(element, self.robot.sites.len());
            self.robot.sites.push(Site::at(name, link, &pose));
        }
        Ok(())
    }
}
