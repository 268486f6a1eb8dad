//! The file's bodies as links whose frames are parallel to the world's.

use homeon_input::Error;
use mjcf_rs::Model;
use mjcf_rs::body::{self, Body, Geom, GeomType, JointType};
use nalgebra::{Isometry3, Translation3, Unit, Vector3};

use super::element::{Element, Warnings};
use super::{isometry, mass, solids};
use crate::{Inertia, Joint, Link, Site};

const MAX_JOINTS: usize = 512;
const JOINTS: &str = "joint freejoint";

#[derive(Default)]
pub(super) struct Tree {
    pub floating: bool,
    pub links: Vec<Link>,
    pub joints: Vec<Joint>,
    /// MuJoCo's angle for each joint in the rest pose, where ours is zero.
    pub references: Vec<f64>,
    pub sites: Vec<Site>,
}

struct Builder<'a> {
    model: &'a Model,
    /// The model lists bodies in the file's order, which is the order of the walk.
    bodies: std::slice::Iter<'a, mjcf_rs::BodyEntry>,
    floor: Option<&'a Geom>,
    /// The geoms so far with their links, to notice self-collision.
    geoms: Vec<(usize, &'a Geom)>,
    collides_with_itself: bool,
    tree: Tree,
    warnings: &'a mut Warnings,
}

pub(super) fn build(root: &Element, model: &Model, warnings: &mut Warnings) -> Result<Tree, Error> {
    let top = |tags| root.all("worldbody").flat_map(move |world| world.all(tags));
    if top("body").next().is_none() {
        return Err(root.error("the file has no body", "put a <body> in <worldbody>"));
    }
    let world = &model.bodies[0].body;
    let mut geoms: Vec<_> = top("geom").zip(&world.geoms).collect();
    let floor = geoms.iter().position(|(_, geom)| geom.type_ == GeomType::Plane);
    let floor = floor.map(|index| geoms.remove(index));
    if let Some((element, plane)) = floor {
        solids::check_floor(element, &isometry(&plane.pose))?;
    }
    let floating = top("body").any(is_free);
    let mut builder = Builder {
        model,
        bodies: model.bodies[1..].iter(),
        floor: floor.map(|(_, plane)| plane),
        geoms: Vec::new(),
        collides_with_itself: false,
        tree: Tree { floating, ..Tree::default() },
        warnings,
    };

    if floating {
        for element in geoms.iter().map(|(element, _)| *element).chain(top("site")) {
            builder.leave_out(element);
        }
    } else {
        builder.add_link("world".to_owned(), Vector3::zeros());
        for (element, geom) in geoms {
            builder.tree.links[0].solids.push(solids::solid(element, geom, builder.floor)?);
            builder.note_contacts(element, geom, 0);
        }
        builder.add_sites(top("site").zip(&world.sites), 0, &Isometry3::identity())?;
    }
    for element in top("body") {
        if floating && !is_free(element) {
            builder.leave_out(element);
            builder.skip_body(element)?;
        } else {
            builder.add_body(element, 0, &Isometry3::identity())?;
        }
    }
    Ok(builder.tree)
}

fn is_free(body: &Element) -> bool {
    body.all(JOINTS).any(|joint| joint.tag == "freejoint" || joint.text("type") == Some("free"))
}

/// The element's name, or else its tag and `number`.
fn name(element: &Element, number: usize) -> String {
    let given = element.text("name").filter(|name| !name.is_empty());
    given.map_or_else(|| format!("{}#{number}", element.tag), str::to_owned)
}

fn second_robot(joint: &Element) -> Error {
    let help = "keep one free body directly in <worldbody>, with all hinges inside it";
    joint.error("this joint is not supported here: a file holds one robot", help)
}

impl<'a> Builder<'a> {
    fn next_body(&mut self) -> &'a Body {
        &self.bodies.next().expect("the model was made from these elements").body
    }

    fn leave_out(&mut self, element: &Element) {
        let message =
            format!("this <{}> is not part of the free robot and is left out", element.tag);
        self.warnings.add(element.offset, message);
    }

    fn skip_body(&mut self, element: &Element) -> Result<(), Error> {
        self.next_body();
        match element.all(JOINTS).next() {
            Some(joint) => Err(second_robot(joint)),
            None => element.all("body").try_for_each(|child| self.skip_body(child)),
        }
    }

    fn add_link(&mut self, name: String, origin: Vector3<f64>) -> usize {
        self.tree.links.push(Link {
            name,
            origin,
            inertia: Inertia::default(),
            solids: Vec::new(),
        });
        self.tree.links.len() - 1
    }

    /// Adds a body and its descendants, given its parent's link and its parent's pose in the world.
    fn add_body(
        &mut self,
        element: &Element,
        parent: usize,
        above: &Isometry3<f64>,
    ) -> Result<(), Error> {
        let body = self.next_body();
        let pose = above * isometry(&body.pose);
        if let Some(second) = element.all(JOINTS).nth(1) {
            let help = "give each joint its own <body>, one inside the other";
            return Err(second.error("several joints on one body are not supported", help));
        }
        let link = match element.all(JOINTS).zip(&body.joints).next() {
            Some((joint_element, joint)) => {
                let origin = self.add_joint(joint_element, joint, parent, &pose)?;
                self.add_link(name(element, self.tree.links.len()), origin)
            }
            None => parent,
        };

        let in_link = Translation3::from(-self.tree.links[link].origin) * pose;
        let mut parts = Vec::new();
        for (element, geom) in element.all("geom").zip(&body.geoms) {
            parts.push((geom, solids::solid(element, geom, self.floor)?));
            self.note_contacts(element, geom, link);
        }
        let inertia = mass::of_body(element, body, &parts, self.model.compiler.inertia_from_geom)?;
        let owner = &mut self.tree.links[link];
        owner.inertia = owner.inertia.joined(&inertia.moved(&in_link));
        for (_, mut solid) in parts {
            solid.pose = in_link * solid.pose;
            owner.solids.push(solid);
        }
        self.add_sites(element.all("site").zip(&body.sites), link, &in_link)?;

        element.all("body").try_for_each(|child| self.add_body(child, link, &pose))?;
        if body.joints.is_empty() {
            return Ok(());
        }
        let Link { name, inertia, .. } = &self.tree.links[link];
        mass::check_moving(element, name, inertia)
    }

    /// Returns where the joint is in the world, given its body's `pose`.
    fn add_joint(
        &mut self,
        element: &Element,
        joint: &body::Joint,
        parent: usize,
        pose: &Isometry3<f64>,
    ) -> Result<Vector3<f64>, Error> {
        if joint.type_ == JointType::Free {
            if !self.tree.links.is_empty() {
                return Err(second_robot(element));
            }
            if joint.damping > 0.0 {
                self.warnings
                    .add(element.place("damping"), "damping on a free joint is not simulated");
            }
            return Ok(pose.translation.vector);
        }
        if self.tree.joints.len() == MAX_JOINTS {
            return Err(element.error(
                format!("the robot has more than {MAX_JOINTS} hinges"),
                "simplify the robot",
            ));
        }
        let limits = element.limits("range", "limited", joint.range)?;
        self.tree.joints.push(Joint {
            name: name(element, self.tree.joints.len()),
            parent,
            axis: Unit::new_normalize(pose.rotation * Vector3::from(joint.axis)),
            limits: limits.map(|limits| limits.map(|angle| angle - joint.ref_)),
            damping: joint.damping,
        });
        self.tree.references.push(joint.ref_);
        Ok(pose.transform_point(&joint.pos.into()).coords)
    }

    fn add_sites<'e>(
        &mut self,
        sites: impl Iterator<Item = (&'e Element<'e>, &'e body::Site)>,
        link: usize,
        in_link: &Isometry3<f64>,
    ) -> Result<(), Error> {
        for (element, site) in sites {
            let pose =
                in_link * solids::span(element)?.map_or(isometry(&site.pose), |(pose, _)| pose);
            let name = name(element, self.tree.sites.len());
            self.tree.sites.push(Site {
                name,
                link,
                position: pose.translation.vector,
                orientation: pose.rotation,
            });
        }
        Ok(())
    }

    /// Warns of the first geom that MuJoCo would let touch another part of the robot.
    fn note_contacts(&mut self, element: &Element, geom: &'a Geom, link: usize) {
        if self.collides_with_itself {
            return;
        }
        // MuJoCo keeps a link from touching its parent, unless that is the world.
        let hangs_from = |child: usize, parent: usize| {
            child > 0
                && self.tree.joints[child - 1].parent == parent
                && (parent > 0 || self.tree.floating)
        };
        self.collides_with_itself = self.geoms.iter().any(|&(other, earlier)| {
            solids::meet(geom, earlier)
                && other != link
                && !hangs_from(link, other)
                && !hangs_from(other, link)
        });
        if self.collides_with_itself {
            let message = "contact between the robot's own parts is not simulated; \
                           conaffinity=\"0\" on its geoms turns it off in MuJoCo too";
            self.warnings.add(element.offset, message);
        }
        self.geoms.push((link, geom));
    }
}
