//! The file's floor, and MuJoCo's rules for what touches it.

use std::collections::{BTreeMap, BTreeSet};

use mjcf_rs::Model;
use mjcf_rs::body::{Geom, GeomType};
use nalgebra::{Isometry3, Vector3};

use super::joints::JOINTS;
use super::parser::isometry;
use crate::xml::{Element, Warnings};

/// How a geom meets the ground.
#[derive(Clone, Copy, Default)]
pub(super) struct Contact {
    pub collides: bool,
    pub friction: f64,
}

/// A level plane that is fixed to the world.
#[derive(Clone, Copy)]
struct Plane<'a> {
    element: &'a Element,
    geom: &'a Geom,
    body: &'a str,
    height: f64,
}

pub(super) struct Floor<'a> {
    /// Without one, each geom decides its own contact.
    plane: Option<Plane<'a>>,
    /// The friction with each geom that a <pair> joins to the plane.
    pairs: BTreeMap<&'a str, f64>,
    /// The bodies that an <exclude> parts from the plane's.
    excluded: BTreeSet<&'a str>,
    /// How the frictions of two geoms give one.
    mixing: &'a str,
}

impl<'a> Floor<'a> {
    pub fn new(
        root: &'a Element,
        model: &'a Model,
        is_global: bool,
        warnings: &mut Warnings,
    ) -> Self {
        let mut search = Search { bodies: model.bodies[1..].iter(), is_global, planes: Vec::new() };
        let top = |tag| root.all("worldbody").flat_map(move |world| world.all(tag));
        let origin = Isometry3::identity();
        search.note(top("geom").zip(&model.bodies[0].body.geoms), "world", &origin);
        top("body").for_each(|body| search.visit(body, Some(origin)));

        let rules = |tag| root.all("contact").flat_map(move |block| block.all(tag));
        let partner =
            |pair, plane: &Plane| other(pair, ["geom1", "geom2"], plane.element.text("name")?);
        // A plane that touches nothing is a backdrop, and the floor only if there is no other.
        let is_backdrop = |plane: &Plane| {
            plane.geom.contype | plane.geom.conaffinity == 0
                && rules("pair").all(|pair| partner(pair, plane).is_none())
        };
        let plane = search.planes.into_iter().min_by_key(is_backdrop);

        let mut pairs = BTreeMap::new();
        for pair in rules("pair") {
            match plane.and_then(|plane| partner(pair, &plane)) {
                Some(geom) => drop(pairs.insert(geom, friction_of_pair(pair, warnings))),
                None => warnings
                    .add(&pair.at, "a <pair> in <contact> without the floor is not simulated"),
            }
        }
        let parted = |exclude| other(exclude, ["body1", "body2"], plane?.body);
        let mixing = root.all("option").filter_map(|option| option.text("fricmix")).last();
        Self {
            plane,
            pairs,
            excluded: rules("exclude").filter_map(parted).collect(),
            mixing: mixing.unwrap_or("max"),
        }
    }

    /// Where it is in the file's world, if the file has one.
    pub fn height(&self) -> Option<f64> {
        self.plane.map(|plane| plane.height)
    }

    pub fn is(&self, geom: &Element) -> bool {
        self.plane.is_some_and(|plane| std::ptr::eq(plane.element, geom))
    }

    /// Of a geom in the body of this name.
    pub fn contact(&self, element: &Element, geom: &Geom, body: Option<&str>) -> Contact {
        if let Some(&friction) = element.text("name").and_then(|name| self.pairs.get(name)) {
            return Contact { collides: true, friction };
        }
        let collides = match self.plane {
            Some(plane) => {
                meet(geom, plane.geom) && !body.is_some_and(|body| self.excluded.contains(body))
            }
            None => geom.contype | geom.conaffinity != 0,
        };
        Contact {
            collides,
            friction: self.friction(geom, self.plane.map_or(geom, |plane| plane.geom)),
        }
    }

    /// The higher priority decides, and between equals the values are mixed.
    fn friction(&self, one: &Geom, other: &Geom) -> f64 {
        let top = one.priority.max(other.priority);
        let [one, other] = [[one, other], [other, one]]
            .map(|[own, rival]| if own.priority == top { own } else { rival });
        let (first, second) = (one.friction[0], other.friction[0]);
        match self.mixing {
            _ if one.condim == 1 && other.condim == 1 => 0.0,
            "min" => first.min(second),
            "geometric" => (first * second).sqrt(),
            _ => first.max(second),
        }
    }
}

/// Whether MuJoCo's contact masks let two geoms touch.
pub(super) fn meet(one: &Geom, other: &Geom) -> bool {
    one.contype & other.conaffinity != 0 || other.contype & one.conaffinity != 0
}

/// What a `rule` names in one of its two `attributes`, if the other has `name`.
fn other<'a>(rule: &'a Element, attributes: [&str; 2], name: &str) -> Option<&'a str> {
    let [first, second] = attributes.map(|attribute| rule.text(attribute));
    if first == Some(name) { second } else { first.filter(|_| second == Some(name)) }
}

fn friction_of_pair(pair: &Element, warnings: &mut Warnings) -> f64 {
    if pair.text("condim") == Some("1") {
        return 0.0;
    }
    let [along, across] =
        [0, 1].map(|index| pair.numbers("friction").get(index).copied().unwrap_or(1.0));
    if along != across {
        let message = "a <pair>'s `friction` that differs by direction is not simulated: the first number holds";
        warnings.add(pair.place("friction"), message);
    }
    along
}

/// A walk through the bodies, which the model lists in the same order.
struct Search<'a> {
    bodies: std::slice::Iter<'a, mjcf_rs::BodyEntry>,
    is_global: bool,
    planes: Vec<Plane<'a>>,
}

impl<'a> Search<'a> {
    /// The pose `above` the body is there as long as all is fixed to the world.
    fn visit(&mut self, element: &'a Element, above: Option<Isometry3<f64>>) {
        let body = &self.bodies.next().expect("the model was made from these elements").body;
        let fixed = above.filter(|_| element.child(JOINTS).is_none());
        let pose =
            fixed.map(|above| if self.is_global { above } else { above * isometry(&body.pose) });
        if let Some(pose) = &pose {
            self.note(
                element.all("geom").zip(&body.geoms),
                element.text("name").unwrap_or_default(),
                pose,
            );
        }
        element.all("body").for_each(|child| self.visit(child, pose));
    }

    fn note(
        &mut self,
        geoms: impl Iterator<Item = (&'a Element, &'a Geom)>,
        body: &'a str,
        pose: &Isometry3<f64>,
    ) {
        for (element, geom) in geoms.filter(|(_, geom)| geom.type_ == GeomType::Plane) {
            let pose = pose * isometry(&geom.pose);
            if (pose.rotation * Vector3::z() - Vector3::z()).norm() < 1e-9 {
                self.planes.push(Plane { element, geom, body, height: pose.translation.z });
            }
        }
    }
}
