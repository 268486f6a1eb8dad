//! The files that a robot is made from: opening each once, and copying them all elsewhere.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use homeon_input::{Error, File};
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
    outlines: BTreeMap<PathBuf, Vec<Triangle>>,
    elements: usize,
    bytes: u64,
    triangles: usize,
}

/// One path for a file, however it was reached.
pub(crate) fn identity(file: &File) -> PathBuf {
    let on_disk = (!file.is_bundled()).then(|| file.path().canonicalize().ok());
    on_disk.flatten().unwrap_or_else(|| file.path().to_owned())
}

impl Parts {
    /// Starts with the robot's own file, and returns its root too.
    pub fn open(file: &File, text: &str) -> Result<(Self, Element), Error> {
        let mut parts = Self::default();
        let root = parts.parse(file, text.to_owned(), 0)?;
        Ok((parts, root))
    }

    /// The robot's own file.
    pub fn main(&self) -> &File {
        &self.sources[0].file
    }

    fn parse(&mut self, file: &File, text: String, depth: usize) -> Result<Element, Error> {
        let source = Rc::new(Source { number: self.sources.len(), file: file.clone(), text });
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
        self.register(reference, file)?;
        self.parse(file, file.read_text()?, depth)
    }

    /// The mesh that `reference` names, which was `found` there or not. Unless it `is_needed`, one
    /// that is missing or in an unknown format is only a warning.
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
            Ok(file) => {
                let key = (identity(&file), format!("{placement:?}"));
                let known = self.meshes.get(&key).cloned();
                match known.map_or_else(|| self.read_mesh(&file, placement), Ok) {
                    Ok(_) if self.triangles > MAX_TRIANGLES => {
                        let message =
                            format!("the meshes have more than {MAX_TRIANGLES} triangles");
                        return Err(at.error(message, "simplify them"));
                    }
                    Ok(mesh) => {
                        self.register(reference, &file)?;
                        self.meshes.insert(key, mesh.clone());
                        return Ok(Some(mesh));
                    }
                    Err(Fault::Damaged(how)) => {
                        let message = format!("the mesh {file} {how}");
                        return Err(at.error(message, "fetch or export it again"));
                    }
                    Err(Fault::Unusable(reason, help)) => (reason, help.to_owned()),
                }
            }
        };
        if is_needed {
            return Err(at.error(format!("the mesh {name:?} {reason}"), help));
        }
        let message = format!("the visual mesh {name:?} {reason}, and is left out");
        self.warnings.add_cosmetic(reason, at, message);
        Ok(None)
    }

    fn read_mesh(&mut self, file: &File, placement: &Placement) -> Result<Arc<Mesh>, Fault> {
        let outline = match self.outlines.entry(identity(file)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(mesh::read(file)?),
        };
        let mesh = Mesh::new(outline.clone(), placement)?;
        self.triangles += mesh.triangles().len();
        Ok(Arc::new(mesh))
    }

    /// Gives a file a name for its copy, to which the copy of `reference` will point.
    fn register(&mut self, reference: &Attribute, file: &File) -> Result<(), Error> {
        let path = identity(file);
        if !self.others.contains_key(&path) {
            self.bytes += path.metadata().map_or(0, |found| found.len());
            if self.others.len() == MAX_FILES || self.bytes > MAX_BYTES {
                let megabytes = MAX_BYTES >> 20;
                let message =
                    format!("the robot has more than {MAX_FILES} files or {megabytes} MB");
                return Err(reference.at.error(message, "simplify it"));
            }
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
        Ok(())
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

    /// A source's text with its edits, if it has any.
    fn edited(&self, source: &Source) -> Option<String> {
        let (mut text, mut copied) = (String::new(), 0);
        for (_, (span, value)) in self.edits.range((source.number, 0)..(source.number + 1, 0)) {
            text.extend([&source.text[copied..span.start], value]);
            copied = span.end;
        }
        (copied > 0).then(|| text + &source.text[copied..])
    }
}
