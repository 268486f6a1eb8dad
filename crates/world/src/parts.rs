//! The files that a robot is made from: opening each once, and copying them all elsewhere.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use homeon_input::{Error, File, suggest};
use homeon_xacro::{Expansion, Packages};
use indexmap::IndexMap;

use crate::Mesh;
use crate::mesh::{self, Fault, Placement, Triangle};
use crate::xml::{self, Attribute, Element, Source, Warnings};

const MAX_FILES: usize = 1000;
const MAX_BYTES: u64 = 256 << 20;
const MAX_TRIANGLES: usize = 5_000_000;
/// The subfolder for copies.
const FOLDER: &str = "parts";

#[derive(Default)]
pub(crate) struct Parts {
    pub warnings: Warnings,
    pub packages: Packages,
    is_mjcf: bool,
    /// The XML files, by their numbers. The robot's own is first.
    sources: Vec<Rc<Source>>,
    /// All files but the robot's own, by their true paths, with the names of their copies.
    others: IndexMap<PathBuf, (File, String)>,
    /// The names of the copies, in lower case as some file systems see them.
    taken: BTreeSet<String>,
    /// The values that differ in the copies, by the source's number and the value's start.
    edits: BTreeMap<(usize, usize), (Range<usize>, String)>,
    meshes: BTreeMap<(PathBuf, String), Arc<Mesh>>,
    /// What each mesh file holds, so that it is parsed once however many sizes it is used in.
    outlines: BTreeMap<PathBuf, (Vec<Triangle>, bool)>,
    elements: usize,
    /// What is only drawn has an allowance of its own, so that it never crowds out the rest.
    drawn: Usage,
    needed: Usage,
}

#[derive(Default)]
struct Usage {
    files: usize,
    bytes: u64,
    triangles: usize,
}

impl Usage {
    /// The limit that has been passed, if any.
    fn excess(&self) -> Option<String> {
        if self.triangles > MAX_TRIANGLES {
            return Some(format!("more than {MAX_TRIANGLES} triangles"));
        }
        (self.files > MAX_FILES || self.bytes > MAX_BYTES)
            .then(|| format!("more than {MAX_FILES} files or {} MB", MAX_BYTES >> 20))
    }
}

/// One path for a file, however it was reached.
pub(crate) fn identity(file: &File) -> PathBuf {
    let on_disk = (!file.is_bundled()).then(|| file.path().canonicalize().ok());
    on_disk.flatten().unwrap_or_else(|| file.path().to_owned())
}

impl Parts {
    /// Starts with the robot's own file, which is expanded if it is xacro, and returns its root too.
    pub fn open(file: &File, text: &str) -> Result<(Self, Element), Error> {
        let mut parts = Self { packages: Packages::around(file), ..Self::default() };
        let mut root = parts.parse(file, text.to_owned(), None, 0);
        // What xacro takes need not pass as a robot's XML yet, as with many undeclared prefixes.
        if root.as_ref().map_or_else(|_| text.contains("<xacro:"), xml::is_xacro) {
            let expansion = Expansion::of(file, text, &parts.packages)?;
            (parts.sources, parts.elements) = (Vec::new(), 0);
            root = parts.parse(file, expansion.text().to_owned(), Some(expansion), 0);
        }
        let root = root?;
        if root.at.source.expansion.is_some() && root.tag == "robot" && root.child("link").is_none()
        {
            let help = "if it only defines macros, name the file that includes and uses them";
            return Err(root.error("the file has no link once it is expanded", help));
        }
        let known = Vec::from_iter(root.at.source.expansion.iter().flat_map(Expansion::arguments));
        for (name, _) in file.arguments().iter().filter(|(name, _)| !known.contains(&&**name)) {
            let help = if known.is_empty() { "it has none".into() } else { suggest(name, &known) };
            parts
                .warnings
                .add(&root.at, format!("the file never uses the argument `{name}`; {help}"));
        }
        parts.is_mjcf = root.tag == "mujoco";
        Ok((parts, root))
    }

    /// The robot's own file.
    pub fn main(&self) -> &File {
        &self.sources[0].file
    }

    fn parse(
        &mut self,
        file: &File,
        text: String,
        expansion: Option<Expansion>,
        depth: usize,
    ) -> Result<Element, Error> {
        let source =
            Rc::new(Source { number: self.sources.len(), file: file.clone(), text, expansion });
        self.sources.push(source.clone());
        xml::read(&source, depth, &mut self.elements)
    }

    /// The root of the XML `file` that `reference` names, `depth` levels deep.
    pub fn include(
        &mut self,
        reference: &Attribute,
        file: &File,
        depth: usize,
    ) -> Result<Element, Error> {
        if self.others.contains_key(&identity(file)) {
            let message = format!("{:?} is included twice", reference.value);
            return Err(reference.at.error(message, "include each file once, as MuJoCo demands"));
        }
        self.count(file, 0, true);
        self.refuse_excess(reference)?;
        self.register(reference, file);
        self.parse(file, file.read_text()?, None, depth)
    }

    /// The mesh that `reference` names, which was `found` there or not. Unless it `is_needed`, one
    /// that cannot be used is only a warning.
    pub fn mesh(
        &mut self,
        reference: &Attribute,
        found: Result<File, String>,
        placement: &Placement,
        is_needed: bool,
    ) -> Result<Option<Arc<Mesh>>, Error> {
        let Attribute { value: name, at, .. } = reference;
        let (reason, help) = match found {
            Err(help) => ("cannot be found".to_owned(), help),
            Ok(file) => match self.read_mesh(&file, placement, is_needed) {
                Ok((mesh, has_objects)) => {
                    self.refuse_excess(reference)?;
                    self.register(reference, &file);
                    if has_objects && self.is_mjcf {
                        let message = format!(
                            "all objects in the mesh {name:?} count towards its shape and mass, \
                             but MuJoCo reads only the first"
                        );
                        self.warnings.add_of_kind("objects".to_owned(), at, message);
                    }
                    return Ok(Some(mesh));
                }
                Err(Fault::Damaged(how)) if is_needed => {
                    let message = format!("the mesh {file} {how}");
                    return Err(at.error(message, "fetch or export it again"));
                }
                Err(Fault::Damaged(how)) => (how, String::new()),
                Err(Fault::Unusable(reason, help)) => (reason, help.to_owned()),
            },
        };
        if is_needed {
            return Err(at.error(format!("the mesh {name:?} {reason}"), help));
        }
        let message = format!("the visual mesh {name:?} {reason}, and is left out");
        self.warnings.add_cosmetic(reason, at, message);
        Ok(None)
    }

    /// The mesh, and whether its file has several objects.
    fn read_mesh(
        &mut self,
        file: &File,
        placement: &Placement,
        is_needed: bool,
    ) -> Result<(Arc<Mesh>, bool), Fault> {
        let key = (identity(file), format!("{placement:?}"));
        if let Some(mesh) = self.meshes.get(&key) {
            return Ok((mesh.clone(), self.outlines[&key.0].1));
        }
        if let Some(excess) = self.drawn.excess().filter(|_| !is_needed) {
            return Err(Fault::Unusable(format!("comes after {excess}"), "simplify the meshes"));
        }
        let (outline, has_objects) = match self.outlines.entry(key.0.clone()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(mesh::read(file)?).clone(),
        };
        let mesh = Arc::new(Mesh::new(outline, placement)?);
        self.count(file, mesh.triangles().len(), is_needed);
        self.meshes.insert(key, mesh.clone());
        Ok((mesh, has_objects))
    }

    fn count(&mut self, file: &File, triangles: usize, is_needed: bool) {
        let usage = if is_needed { &mut self.needed } else { &mut self.drawn };
        usage.triangles += triangles;
        if !self.others.contains_key(&identity(file)) {
            usage.files += 1;
            usage.bytes += file.path().metadata().map_or(0, |found| found.len());
        }
    }

    fn refuse_excess(&self, reference: &Attribute) -> Result<(), Error> {
        let refusal = |excess| reference.at.error(format!("the robot has {excess}"), "simplify it");
        self.needed.excess().map(refusal).map_or(Ok(()), Err)
    }

    /// Gives a file a name for its copy, to which the copy of `reference` will point.
    fn register(&mut self, reference: &Attribute, file: &File) {
        let path = identity(file);
        if !self.others.contains_key(&path) {
            // The name stays, since MJCF names a mesh after its file.
            let written = reference.value.replace('\\', "/");
            let name = Path::new(&written).file_name().unwrap_or_default().display().to_string();
            let free = |number: usize| {
                let folder = if number == 1 { String::new() } else { format!("{number}/") };
                let copy = format!("{FOLDER}/{folder}{name}");
                self.taken.insert(copy.to_lowercase()).then_some(copy)
            };
            let copy = (1..).find_map(free).expect("some number is free");
            self.others.insert(path.clone(), (file.clone(), copy));
        }
        self.rewrite(reference, &self.others[&path].1.clone());
    }

    /// Gives an attribute another value in the copy.
    pub fn rewrite(&mut self, Attribute { at, span, .. }: &Attribute, value: &str) {
        let escapes = [("&", "&amp;"), ("<", "&lt;"), ("\"", "&quot;"), ("'", "&apos;")];
        let value =
            escapes.iter().fold(value.to_owned(), |text, (from, to)| text.replace(from, to));
        self.edits.insert((at.source.number, span.start), (span.clone(), value));
    }

    /// The names and contents of all copies, that of the robot's own file being `name`.
    pub fn copies(&self, name: &str) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let contents = |file: &File| {
            let source = self.sources.iter().find(|source| source.file == *file);
            match source.and_then(|source| self.edited(source)) {
                Some(text) => Ok(text.into_bytes()),
                None => file.read().map(|bytes| bytes.into_owned()),
            }
        };
        let others = self.others.values().map(|(file, name)| (file, name.as_str()));
        let all = [(self.main(), name)].into_iter().chain(others);
        all.map(|(file, name)| Ok((name.to_owned(), contents(file)?))).collect()
    }

    /// A source's text with its edits, unless that is what its file holds.
    fn edited(&self, source: &Source) -> Option<String> {
        let (mut text, mut copied) = (String::new(), 0);
        for (_, (span, value)) in self.edits.range((source.number, 0)..(source.number + 1, 0)) {
            text.extend([&source.text[copied..span.start], value]);
            copied = span.end;
        }
        (copied > 0 || source.expansion.is_some()).then(|| text + &source.text[copied..])
    }
}
