//! The meshes and colours that geoms name.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use homeon_input::{Error, suggest};
use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use super::schema;
use crate::Mesh;
use crate::mesh::{Filling, Placement, first_file, wrap};
use crate::parts::Parts;
use crate::xml::Element;

pub(super) struct Assets<'a> {
    pub parts: &'a mut Parts,
    meshes: BTreeMap<String, &'a Element>,
    /// The meshes so far. One that was missing is not among them.
    loaded: BTreeMap<String, Arc<Mesh>>,
    materials: BTreeMap<&'a str, &'a Element>,
    folder: &'a str,
    strips_paths: bool,
}

impl<'a> Assets<'a> {
    pub fn new(root: &'a Element, parts: &'a mut Parts) -> Self {
        let all = |tag| root.all("asset").flat_map(move |block| block.all(tag));
        let setting =
            |name| root.all("compiler").filter_map(move |element| element.attribute(name));
        // Copies name their meshes by whole paths.
        for (name, neutral) in [("meshdir", "."), ("assetdir", "."), ("strippath", "false")] {
            setting(name).for_each(|attribute| parts.rewrite(attribute, neutral));
        }
        let name = |mesh: &Element| {
            let file = mesh.text("file").unwrap_or_default().replace('\\', "/");
            let stem = Path::new(&file).file_stem().unwrap_or_default().display().to_string();
            mesh.text("name").map_or(stem, str::to_owned)
        };
        Self {
            parts,
            meshes: all("mesh").map(|mesh| (name(mesh), mesh)).collect(),
            loaded: BTreeMap::new(),
            materials: all("material")
                .filter_map(|found| Some((found.text("name")?, found)))
                .collect(),
            folder: setting("assetdir")
                .chain(setting("meshdir"))
                .last()
                .map_or("", |found| &found.value),
            strips_paths: setting("strippath").last().is_some_and(|found| found.value == "true"),
        }
    }

    /// The colour of a geom's material, unless a texture decides it.
    pub fn colour(&self, geom: &Element) -> Option<[f64; 4]> {
        let rgba = self.materials.get(geom.text("material")?)?.numbers("rgba");
        rgba.try_into().ok().filter(|rgba: &[f64; 4]| rgba.iter().all(|part| part.is_finite()))
    }

    /// A geom's mesh. Unless it `is_needed`, one that is missing is only a warning.
    pub fn mesh(&mut self, geom: &Element, is_needed: bool) -> Result<Option<Arc<Mesh>>, Error> {
        let Some(name) = geom.text("mesh") else {
            return Err(geom.error_in("type", "the geom names no mesh", "add mesh=\"NAME\""));
        };
        if let Some(mesh) = self.loaded.get(name) {
            return Ok(Some(mesh.clone()));
        }
        let Some(&element) = self.meshes.get(name) else {
            let help = suggest(name, self.meshes.keys());
            return Err(geom.error_in(
                "mesh",
                format!("there is no mesh {name:?} in <asset>"),
                help,
            ));
        };
        schema::check_mesh(element)?;
        let placement = self.placement(element);
        let mesh = match element.attribute("file") {
            Some(reference) => {
                let path = reference.value.replace('\\', "/");
                let bare = path.rsplit('/').next().filter(|_| self.strips_paths);
                let path = Path::new(self.folder).join(bare.unwrap_or(&path)).display().to_string();
                let files =
                    [self.parts.main(), &element.at.source.file].map(|from| from.sibling(&path));
                self.parts.mesh(reference, first_file(&files), &placement, is_needed)?
            }
            None => Some(Arc::new(written_out(element, &placement)?)),
        };
        self.loaded.extend(mesh.clone().map(|mesh| (name.to_owned(), mesh)));
        Ok(mesh)
    }

    fn placement(&mut self, mesh: &Element) -> Placement {
        let vector = |name, default| match mesh.numbers(name)[..] {
            [x, y, z] => Vector3::new(x, y, z),
            _ => Vector3::repeat(default),
        };
        let rotation = match mesh.numbers("refquat")[..] {
            [w, x, y, z] => UnitQuaternion::new_normalize(Quaternion::new(w, x, y, z)),
            _ => UnitQuaternion::identity(),
        };
        let filling = match mesh.text("inertia") {
            Some("exact") => Filling::Signed,
            Some("convex") => Filling::Convex,
            Some("shell") => {
                let message = "inertia=\"shell\" on <mesh> is not simulated: the mesh is filled";
                self.parts.warnings.add(mesh.place("inertia"), message);
                Filling::Unsigned
            }
            _ => Filling::Unsigned,
        };
        let pose = Isometry3::from_parts(vector("refpos", 0.0).into(), rotation).inverse();
        Placement { pose, scale: vector("scale", 1.0), filling }
    }
}

/// A mesh whose vertices stand in the element. Without faces it is their convex hull.
fn written_out(element: &Element, placement: &Placement) -> Result<Mesh, Error> {
    let numbers: Vec<_> = element.numbers("vertex").iter().map(|&part| part as f32).collect();
    let (indices, (vertices, rest)) = (element.numbers("face"), numbers.as_chunks::<3>());
    let corner = |index: f64| vertices.get(index as usize).copied().filter(|_| index >= 0.0);
    let triangles = match indices.as_chunks::<3>() {
        _ if !rest.is_empty() || !numbers.iter().all(|part| part.abs() < 1e6) => None,
        ([], []) => wrap(vertices),
        (faces, []) => {
            faces.iter().map(|&[a, b, c]| Some([corner(a)?, corner(b)?, corner(c)?])).collect()
        }
        _ => None,
    };
    triangles.and_then(|triangles| Mesh::new(triangles, placement).ok()).ok_or_else(|| {
        let help = "give it a `file`, or three numbers for each `vertex` and each `face`";
        element.error("this mesh has no valid triangles", help)
    })
}
