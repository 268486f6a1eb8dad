//! Triangles from COLLADA files, as ROS reads them: in metres, and whatever axis is said to be up.

use std::collections::BTreeMap;

use nalgebra::{Matrix4, Point3, Rotation3, Unit, Vector3};
use roxmltree::{Document, Node};
use xmlparser::{ElementEnd, Token, Tokenizer};

use super::triangle::Triangle;

const MAX_DEPTH: usize = 128;
/// The parser sets memory aside for each `<` and `=`.
const MAX_MARKS: usize = 1_000_000;
const MAX_ATTRIBUTES: usize = 64;
const MAX_CDATA: usize = 100;
/// Nodes can use each other many times over, so a small file can ask for any amount of work.
const MAX_WORK: usize = 64_000_000;
const MAX_TRIANGLES: usize = 2_000_000;

pub(super) fn dae(bytes: &[u8]) -> Result<Vec<Triangle>, String> {
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_matches([' ', '\t', '\r', '\n', '\0']);
    check_size(text)?;
    let document = Document::parse(text).map_err(|error| format!("is not valid XML: {error}"))?;
    let root = document.root_element();
    let unit = children(root, "asset").flat_map(|asset| children(asset, "unit")).next();
    let metres = unit.and_then(|unit| unit.attribute("meter")).unwrap_or("1");
    let metres = number(metres.trim()).ok_or("has a <unit> that is no number")?;
    let mut reader = Reader { ids: BTreeMap::new(), triangles: Vec::new(), work: 0 };
    for node in root.descendants() {
        if let Some(id) = node.attribute("id") {
            reader.ids.entry((node.tag_name().name(), id)).or_insert(node);
        }
    }
    let tagged = |tag| root.descendants().filter(move |node| node.tag_name().name() == tag);
    let chosen = tagged("instance_visual_scene").next();
    let chosen = chosen.and_then(|scene| reader.target(scene, "url", "visual_scene").ok());
    let scale = Matrix4::new_scaling(metres);
    match chosen.or_else(|| tagged("visual_scene").next()) {
        Some(scene) => reader.node(scene, scale, 0)?,
        None => tagged("geometry").try_for_each(|geometry| reader.geometry(geometry, &scale))?,
    }
    Ok(reader.triangles)
}

/// The parser recurses, and is slow on some shapes of text, so those are ruled out first.
fn check_size(text: &str) -> Result<(), String> {
    let marks = text.bytes().filter(|byte| matches!(byte, b'<' | b'=')).count();
    let (mut depth, mut attributes) = (0_usize, 0);
    let is_too_nested = Tokenizer::from(text).map_while(Result::ok).any(|token| {
        match token {
            Token::ElementStart { .. } => attributes = 0,
            Token::Attribute { .. } => attributes += 1,
            Token::ElementEnd { end: ElementEnd::Open, .. } => depth += 1,
            Token::ElementEnd { end: ElementEnd::Close(..), .. } => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_DEPTH || attributes > MAX_ATTRIBUTES
    });
    if is_too_nested || marks > MAX_MARKS || text.matches("<![CDATA[").count() > MAX_CDATA {
        return Err("has too many elements or attributes, or nests them too deeply".to_owned());
    }
    Ok(())
}

fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

/// Some exporters write the decimal comma of their user's language.
fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).ok()
}

fn index(word: &str) -> Option<usize> {
    word.parse::<u32>().ok().map(|index| index as usize)
}

struct Reader<'a> {
    /// By tag too, since exporters give one id to things of different kinds.
    ids: BTreeMap<(&'a str, &'a str), Node<'a, 'a>>,
    triangles: Vec<Triangle>,
    work: usize,
}

impl<'a> Reader<'a> {
    fn spend(&mut self, work: usize) -> Result<(), String> {
        self.work += work;
        if self.work > MAX_WORK || self.triangles.len() > MAX_TRIANGLES {
            return Err("repeats its parts too often".to_owned());
        }
        Ok(())
    }

    /// The element with this `tag` that an attribute of `from` points to.
    fn target(&self, from: Node<'a, 'a>, name: &str, tag: &'a str) -> Result<Node<'a, 'a>, String> {
        let id = from.attribute(name).unwrap_or_default().trim_start_matches('#');
        self.ids.get(&(tag, id)).copied().ok_or_else(|| format!("lacks the <{tag}> {id:?}"))
    }

    fn list<T>(&mut self, node: Node, parse: fn(&str) -> Option<T>) -> Result<Vec<T>, String> {
        let text = node.text().unwrap_or_default();
        self.spend(text.len())?;
        let all: Option<_> = text.split_ascii_whitespace().map(parse).collect();
        all.ok_or_else(|| format!("has a bad number in a <{}>", node.tag_name().name()))
    }

    fn node(
        &mut self,
        node: Node<'a, 'a>,
        mut pose: Matrix4<f64>,
        depth: usize,
    ) -> Result<(), String> {
        if depth > MAX_DEPTH {
            return Err("has a node that contains itself".to_owned());
        }
        self.spend(node.range().len())?;
        for child in node.children() {
            let tag = child.tag_name().name();
            if !matches!(tag, "matrix" | "translate" | "scale" | "rotate") {
                continue;
            }
            pose *= match (tag, &self.list(child, number)?[..]) {
                ("matrix", all) if all.len() == 16 => Matrix4::from_row_slice(all),
                ("translate", &[x, y, z]) => Matrix4::new_translation(&Vector3::new(x, y, z)),
                ("scale", &[x, y, z]) => Matrix4::new_nonuniform_scaling(&Vector3::new(x, y, z)),
                ("rotate", &[x, y, z, degrees]) => Unit::try_new(Vector3::new(x, y, z), 0.0)
                    .map(|axis| Rotation3::from_axis_angle(&axis, degrees.to_radians()))
                    .unwrap_or_default()
                    .to_homogeneous(),
                _ => return Err(format!("has a <{tag}> with too few or too many numbers")),
            };
        }
        for child in node.children() {
            match child.tag_name().name() {
                "node" => self.node(child, pose, depth + 1)?,
                "instance_node" => {
                    self.node(self.target(child, "url", "node")?, pose, depth + 1)?
                }
                "instance_geometry" => {
                    self.geometry(self.target(child, "url", "geometry")?, &pose)?
                }
                "instance_controller" => {
                    let controller = self.target(child, "url", "controller")?;
                    self.spend(controller.range().len())?;
                    for skin in children(controller, "skin") {
                        self.geometry(self.target(skin, "source", "geometry")?, &pose)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The points that a `<vertices>` lists, moved to `pose`.
    fn points(
        &mut self,
        vertices: Node<'a, 'a>,
        pose: &Matrix4<f64>,
    ) -> Result<Vec<[f32; 3]>, String> {
        let input = children(vertices, "input").find(|input| means(input, "POSITION"));
        let source =
            self.target(input.ok_or("has vertices without positions")?, "source", "source")?;
        self.spend((vertices.range().len() + source.range().len()) / 8)?;
        let accessor = source.descendants().find(|node| node.tag_name().name() == "accessor");
        let setting = |name| accessor.and_then(|accessor| index(accessor.attribute(name)?));
        let array = children(source, "float_array").next().ok_or("has no array of positions")?;
        let numbers = self.list(array, number)?;
        let numbers = numbers.get(setting("offset").unwrap_or(0)..).unwrap_or_default();
        let point = |parts: &[f64]| {
            pose.transform_point(&Point3::from_slice(&parts[..3])).coords.cast::<f32>().into()
        };
        Ok(numbers.chunks_exact(setting("stride").unwrap_or(3).max(3)).map(point).collect())
    }

    fn geometry(&mut self, geometry: Node<'a, 'a>, pose: &Matrix4<f64>) -> Result<(), String> {
        self.spend(geometry.range().len() / 8)?;
        let is_mirrored = pose.fixed_view::<3, 3>(0, 0).determinant() < 0.0;
        let (mut last, mut points) = (None, Vec::new());
        for faces in children(geometry, "mesh").flat_map(|mesh| mesh.children()) {
            let kind = faces.tag_name().name();
            if !matches!(kind, "triangles" | "polylist" | "polygons" | "trifans" | "tristrips") {
                continue;
            }
            let input = children(faces, "input").find(|input| means(input, "VERTEX"));
            let input = input.ok_or("has faces without vertices")?;
            let vertices = self.target(input, "source", "vertices")?;
            if last.replace(vertices) != Some(vertices) {
                points = self.points(vertices, pose)?;
            }
            // Each corner has an index for each input, such as its normal.
            let offset = |input: Node| input.attribute("offset").and_then(index).unwrap_or(0);
            let stride = children(faces, "input").map(offset).max().unwrap_or(0) + 1;
            let outlines = children(faces, "ph").flat_map(|holed| children(holed, "p"));
            let counts = children(faces, "vcount").next();
            for list in children(faces, "p").chain(outlines) {
                let indices = self.list(list, index)?;
                let corners =
                    indices.chunks_exact(stride).map(|all| points.get(all[offset(input)]).copied());
                let corners: Vec<_> =
                    corners.collect::<Option<_>>().ok_or("has a face with an unknown corner")?;
                let sizes = match (kind, counts) {
                    ("triangles", _) => vec![3; corners.len().div_ceil(3)],
                    ("polylist", Some(counts)) => self.list(counts, index)?,
                    _ => vec![corners.len()],
                };
                let mut rest = &corners[..];
                for size in sizes {
                    let face = rest.split_off(..size).ok_or("has a face that is cut short")?;
                    self.face(face, kind == "tristrips", is_mirrored);
                    self.spend(1)?;
                }
            }
        }
        Ok(())
    }

    fn face(&mut self, corners: &[[f32; 3]], is_strip: bool, is_mirrored: bool) {
        for last in 2..corners.len() {
            let first = if is_strip { last - 2 } else { 0 };
            let mut triangle = [corners[first], corners[last - 1], corners[last]];
            if is_mirrored != (first % 2 == 1) {
                triangle.swap(1, 2);
            }
            self.triangles.push(triangle);
        }
    }
}

fn means(input: &Node, semantic: &str) -> bool {
    input.attribute("semantic") == Some(semantic)
}
