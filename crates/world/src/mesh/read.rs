//! Triangles from STL, OBJ and DAE files.

use std::io::Cursor;

use homeon_input::File;

use super::dae::dae;
use super::fault::Fault;
use super::triangle::Triangle;

/// The bytes of a binary STL file before its count of triangles, and for each triangle.
const STL_HEADER: usize = 80;
const STL_TRIANGLE: usize = 50;

/// All the triangles of a file, and whether they are those of several OBJ objects.
pub(crate) fn read(file: &File) -> Result<(Vec<Triangle>, bool), Fault> {
    let extension = file.path().extension().unwrap_or_default().to_ascii_lowercase();
    let parse = match extension.to_str() {
        Some("stl") => stl,
        Some("obj") => obj,
        Some("dae") => dae,
        _ => {
            let help = "convert it, as with `assimp export IN OUT.stl`, and name the new file here";
            return Err(Fault::Unusable("is not STL, OBJ or DAE".into(), help));
        }
    };
    let Ok(bytes) = file.read() else {
        let help = "simplify it, or check that you may read it";
        return Err(Fault::Unusable("is larger than 16 MB or cannot be read".into(), help));
    };
    if bytes.starts_with(b"version https://git-lfs") {
        return Err(Fault::Unusable("is only a Git LFS pointer".into(), "run `git lfs pull`"));
    }
    let triangles = parse(&bytes).map_err(Fault::Damaged)?;
    Ok((triangles, extension == "obj" && has_several_objects(&String::from_utf8_lossy(&bytes))))
}

fn has_several_objects(text: &str) -> bool {
    let mut kinds = lines(text).filter_map(|line| line.split_ascii_whitespace().next());
    kinds.any(|kind| kind == "f")
        && kinds.any(|kind| matches!(kind, "o" | "g"))
        && kinds.any(|kind| kind == "f")
}

/// The lines of a text that are not empty, without the space around them.
fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']);
    lines.map(|line| line.trim_matches([' ', '\t', '\0', '\u{1a}'])).filter(|line| !line.is_empty())
}

fn stl(bytes: &[u8]) -> Result<Vec<Triangle>, String> {
    // stl_io goes by the word "solid", with which many binary files start too. The count of a file
    // within the limit on size has a zero byte, and text has none.
    let count = bytes.get(STL_HEADER..).and_then(|rest| rest.first_chunk::<4>());
    let plain = match count.filter(|count| count.contains(&0)) {
        Some(count) => {
            let count = u32::from_le_bytes(*count) as usize;
            let found = (bytes.len() - STL_HEADER - 4) / STL_TRIANGLE;
            if found < count {
                return Err(format!("is cut short: it holds {found} of its {count} triangles"));
            }
            [&[0; STL_HEADER], &bytes[STL_HEADER..]].concat()
        }
        None => plain_stl(&String::from_utf8_lossy(bytes).to_lowercase())?.into_bytes(),
    };
    let broken = |error: std::io::Error| format!("is not valid STL: {error:.200}");
    let mut reader = Cursor::new(plain);
    let triangles = stl_io::create_stl_reader(&mut reader).map_err(broken)?;
    let corners = |triangle: stl_io::Triangle| triangle.vertices.map(|vertex| vertex.0);
    triangles.map(|triangle| triangle.map(corners).map_err(broken)).collect()
}

/// The text as one solid without normals: stl_io stops after the first, and refuses a NaN.
fn plain_stl(text: &str) -> Result<String, String> {
    if !lines(text).next().is_some_and(|line| line.starts_with("solid")) {
        return Err("is cut short, or is not STL".to_owned());
    }
    if !lines(text)
        .next_back()
        .is_some_and(|line| line.starts_with("end") && line.contains("solid"))
    {
        return Err("is cut short: it does not end with `endsolid`".to_owned());
    }
    let facets = lines(text).filter(|line| !line.contains("solid"));
    let facets =
        facets.map(|line| if line.starts_with("facet") { "facet normal 0 0 0" } else { line });
    Ok(format!("solid all\n{}\nendsolid\n", facets.collect::<Vec<_>>().join("\n")))
}

fn obj(bytes: &[u8]) -> Result<Vec<Triangle>, String> {
    // Only positions and faces are passed on, so that no fault in the rest matters.
    let mut plain = String::new();
    for line in lines(&String::from_utf8_lossy(bytes).replace("\\\r\n", " ").replace("\\\n", " ")) {
        let mut words = line.split('#').next().unwrap_or_default().split_ascii_whitespace();
        let (kind, values): (_, Vec<_>) = match words.next() {
            Some("v") => ("v", words.take(3).collect()),
            Some("f") => ("f", words.filter_map(|corner| corner.split('/').next()).collect()),
            _ => continue,
        };
        if values.len() < 3 {
            return Err(format!("is cut short or broken at the line {:?}", format!("{line:.80}")));
        }
        plain.extend([kind, " ", &values.join(" "), "\n"]);
    }
    let options = tobj::LoadOptions { triangulate: true, ..tobj::LoadOptions::default() };
    let no_materials = |_: &std::path::Path| Err(tobj::LoadError::OpenFileFailed);
    let (models, _) = tobj::load_obj_buf(&mut plain.as_bytes(), &options, no_materials)
        .map_err(|error| format!("is not valid OBJ: {error}"))?;
    let triangles = models.iter().flat_map(|tobj::Model { mesh, .. }| {
        let vertices = mesh.positions.as_chunks::<3>().0;
        mesh.indices
            .as_chunks::<3>()
            .0
            .iter()
            .map(|face| face.map(|index| vertices[index as usize]))
    });
    Ok(triangles.collect())
}
