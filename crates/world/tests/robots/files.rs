//! Meshes and includes: finding, reading, refusing and copying them.

use std::fs;
use std::path::Path;

use homeon_input::{Error, File};
use homeon_world::{Robot, Shape};
use tempfile::{TempDir, tempdir};

const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
const OBJ: &str = "mtllib gone.mtl\r\nv 0 0 0\r\nv 1 0 0\r\nv 0 1 0\r\nv 0 0 1\r\nvn 0 0 1\r\nusemtl red\r\n\
                   f 1//1 3//1 2//1\r\nf 1 2 4\r\nf 1 4 3\r\nf -3 -2 -1 # the slope\r\n";

/// Its header starts as a text file's does.
fn binary_stl() -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid tetrahedron\n").into_bytes();
    bytes.extend(4_u32.to_le_bytes());
    for face in FACES {
        bytes.extend([0; 12]);
        bytes.extend(face.iter().flat_map(|&corner| CORNERS[corner]).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

/// Each face is a solid of its own.
fn text_stl() -> Vec<u8> {
    let solid = |face: [usize; 3]| {
        let corners =
            face.map(|corner| CORNERS[corner]).map(|[x, y, z]| format!("VERTEX {x} {y} {z}\n"));
        format!(
            "SOLID\nFACET NORMAL NaN NaN NaN\nOUTER LOOP\n{}ENDLOOP\nENDFACET\nENDSOLID\n",
            corners.concat()
        )
    };
    FACES.map(solid).concat().into_bytes()
}

fn urdf(part: &str, mesh: &str) -> Vec<u8> {
    format!(
        "<robot><link name='a'><inertial><mass value='1'/><inertia ixx='1' iyy='1' izz='1'/></inertial>\
         <{part}><geometry><mesh filename='{mesh}' scale='2 2 2'/></geometry></{part}></link></robot>"
    )
    .into_bytes()
}

fn folder<Name: AsRef<Path>>(files: &[(Name, Vec<u8>)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

/// The robot in the first of the files.
fn load<Name: AsRef<Path>>(files: &[(Name, Vec<u8>)]) -> Result<Robot, Error> {
    Robot::load(&File::on_disk(folder(files).path().join(&files[0].0)))
}

#[test]
fn every_format_and_address_gives_the_same_mesh() {
    for (address, path, contents) in [
        ("package://bot/meshes/a.stl", "src/bot/meshes/a.stl", binary_stl()),
        ("package://renamed/meshes/a.stl", "src/bot/meshes/a.STL", text_stl()),
        ("package://other/a.obj", "src/other/a.obj", OBJ.into()),
        ("package://bot/models/meshes/a.obj", "src/bot/urdf/meshes/a.obj", OBJ.into()),
        ("file://$(find bot)/meshes/a.stl", "src/bot/meshes/a.stl", binary_stl()),
        ("..\\meshes\\a.stl", "src/bot/meshes/a.stl", binary_stl()),
    ] {
        let robot =
            load(&[("src/bot/urdf/a.urdf", urdf("collision", address)), (path, contents)]).unwrap();
        let Shape::Mesh(mesh) = &robot.links[0].solids[0].shape else { panic!("{address}") };
        assert_eq!(
            mesh.triangles(),
            FACES.map(|face| face.map(|corner| CORNERS[corner].map(|part| 2.0 * part)))
        );
        assert_eq!((mesh.corners().len(), robot.size()), (4, 2.0));
    }
}

#[test]
fn a_damaged_or_unusable_mesh_is_refused_only_if_it_collides() {
    let outcome = |part, name, contents: &[u8]| {
        load(&[("a.urdf", urdf(part, name)), (name, contents.into())])
    };
    let mut boastful = binary_stl();
    boastful[80..84].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    let mut infinite = binary_stl();
    infinite[100..104].copy_from_slice(&f32::NAN.to_le_bytes());
    let cuts = |whole: Vec<u8>| {
        (0..whole.len() - 9).step_by(7).map(move |length| whole[..length].to_vec())
    };
    let stls = cuts(binary_stl()).chain(cuts(text_stl()).take(12)).chain([boastful, infinite]);
    let objs = ["", "v 0 0 0\nv 1 0", "v 0 0 0\nf 1 2 3", "v 0 0 0\nf 1 1", "v a b c"]
        .map(|text| ("a.obj", text.into()));
    for (name, contents) in stls.map(|bytes| ("a.stl", bytes)).chain(objs) {
        assert_eq!(outcome("visual", name, &contents).unwrap().warnings.len(), 1);
        let message = outcome("collision", name, &contents).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("export it again"), "{message}");
    }
    for (name, contents, fix) in
        [("a.ply", "ply", "convert"), ("a.stl", "version https://git-lfs", "lfs pull")]
    {
        assert_eq!(outcome("visual", name, contents.as_bytes()).unwrap().warnings.len(), 1);
        assert!(
            outcome("collision", name, contents.as_bytes()).unwrap_err().to_string().contains(fix)
        );
    }
}

#[test]
fn a_package_is_found_by_its_declared_name_or_its_folder_in_a_tree_nearby() {
    let manifest = "<package><!-- <name>old</name> --><name> wheels </name></package>";
    for (root, extra, is_found) in [
        ("src/repo/wheels-main", "package.xml", true),
        ("src/deep/down/wheels", "README", true),
        ("src/repo/wheels", "CATKIN_IGNORE", false),
    ] {
        let outcome = load(&[
            ("src/bot/urdf/a.urdf".to_owned(), urdf("collision", "package://wheels/meshes/w.stl")),
            (format!("{root}/meshes/w.stl"), binary_stl()),
            (format!("{root}/{extra}"), manifest.into()),
        ]);
        assert_eq!(outcome.is_ok(), is_found, "{root}");
    }
}

#[test]
fn several_objects_in_one_obj_file_warn_that_mujoco_reads_one() {
    let robot = "<mujoco><asset><mesh file='a.obj'/></asset><worldbody><body><joint/>\
                 <geom type='mesh' mesh='a'/></body></worldbody></mujoco>";
    let warns = |obj: String| {
        let robot = load(&[("a.xml", robot.into()), ("a.obj", obj.into())]).unwrap();
        robot.warnings.concat().contains("only the first")
    };
    assert!(warns(format!("o a\n{OBJ}o b\n{OBJ}")) && !warns(format!("o a\n{OBJ}")));
}

fn xacro_robot(mass: &str) -> Vec<(&'static str, Vec<u8>)> {
    let main = "<robot name='$${a}'><xacro:arg name='mass' default='1'/>\
                <xacro:include filename='$(find parts)/link.xacro'/></robot>";
    let link = format!(
        "<robot>\n<link name='a'><inertial>\n<mass value='{mass}'/><inertia ixx='1' iyy='1' izz='1'/></inertial>\n\
         <odd/><collision><geometry><mesh filename='file://$(find parts)/a.obj'/></geometry></collision></link></robot>"
    );
    vec![
        ("bot/a.urdf", main.into()),
        ("more/parts/link.xacro", link.into()),
        ("more/parts/a.obj", OBJ.into()),
    ]
}

#[test]
fn xacro_takes_arguments_and_its_copy_needs_nothing_else() {
    let home = folder(&xacro_robot("${2 * $(arg mass)}"));
    let arguments = [("mass", "3"), ("mas", "4")].map(|(name, value)| (name.into(), value.into()));
    let file = File::on_disk(home.path().join("bot/a.urdf")).with_arguments(arguments.into());
    let (robot, copies) = (Robot::load(&file).unwrap(), Robot::files(&file).unwrap());
    let warnings = robot.warnings.concat();
    assert!(
        warnings.contains("argument `mas`") && warnings.contains("link.xacro:4:"),
        "{warnings}"
    );
    drop(home);
    let copy = load(&copies).unwrap();
    assert_eq!((copy.mass(), copy.name.as_str(), &copy.links), (6.0, "${a}", &robot.links));
}

#[test]
fn a_fault_in_what_xacro_makes_is_shown_where_it_was_written() {
    let message = load(&xacro_robot("${-1}")).unwrap_err().to_string();
    assert!(message.contains("link.xacro:3:7"), "{message}");
}

const DAE: &str = include_str!("tetrahedron.dae");

#[test]
fn a_dae_mesh_follows_its_unit_and_nodes_but_not_its_up_axis() {
    let robot = load(&[("a.urdf", urdf("collision", "a.dae")), ("a.dae", DAE.into())]).unwrap();
    let Shape::Mesh(mesh) = &robot.links[0].solids[0].shape else { panic!() };
    let moved = |[x, y, z]: [f32; 3]| [1.0 - y, x, z + 3.0];
    let expected = FACES.map(|face| face.map(|corner| moved(CORNERS[corner])));
    let flat = |all: &[[[f32; 3]; 3]]| {
        Vec::from_iter(all.as_flattened().as_flattened().iter().map(|&part| f64::from(part)))
    };
    crate::assert_near(&flat(mesh.triangles()), &flat(&expected));
}

#[test]
fn a_damaged_dae_mesh_is_refused() {
    for (from, to, words) in [
        ("</COLLADA>", "", "not valid XML"),
        ("1 0 2 0 3 0", "1 0 2 0 9 0", "unknown corner"),
        ("<vcount>3 3", "<vcount>3 4000000000", "cut short"),
        ("<instance_geometry url=\"#shape\"", "<instance_node url=\"#part\"", "contains itself"),
        ("<scene>", &"<a>".repeat(100_000), "too deeply"),
    ] {
        let files =
            [("a.urdf", urdf("collision", "a.dae")), ("a.dae", DAE.replace(from, to).into())];
        let message = load(&files).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

fn split_robot() -> Vec<(&'static str, Vec<u8>)> {
    let robot = "<mujoco><compiler meshdir='assets'/><asset><mesh file='a.stl'/><mesh name='b' file='b&amp;/a.stl'/></asset>\n\
                 <worldbody><body><freejoint/><geom type='mesh' mesh='a'/><include file='leg.xml'/></body></worldbody></mujoco>";
    let leg = "<mujocoinclude><body><joint/>\n<geom type='mesh' mesh='b' margin='1'/></body></mujocoinclude>";
    vec![
        ("scene.xml", "<mujoco><include file='bot/robot.xml'/></mujoco>".into()),
        ("bot/robot.xml", robot.into()),
        ("bot/leg.xml", leg.into()),
        ("assets/a.stl", binary_stl()),
        ("assets/b&/a.stl", text_stl()),
    ]
}

#[test]
fn includes_are_read_in_place_and_warn_under_their_own_names() {
    let robot = load(&split_robot()).unwrap();
    assert!((robot.mass() - 2000.0 / 6.0).abs() < 1e-9);
    assert!(robot.warnings[0].contains("leg.xml:2: margin"), "{:?}", robot.warnings);
}

#[test]
fn includes_that_repeat_or_never_end_are_refused() {
    let includes = |names: &[&str]| {
        let all: String = names.iter().map(|name| format!("<include file='{name}'/>")).collect();
        format!("<mujoco>{all}</mujoco>").into_bytes()
    };
    let chain: Vec<_> =
        (0..40).map(|index| (index.to_string(), includes(&[&(index + 1).to_string()]))).collect();
    let deep = |inside: &str| {
        format!("<mujoco>{}{inside}{}</mujoco>", "<body>".repeat(100), "</body>".repeat(100))
    };
    for (outcome, words) in [
        (load(&[("a", includes(&["b"])), ("b", includes(&["./a"]))]), "cycle"),
        (load(&[("a", includes(&["b", "b"])), ("b", includes(&[]))]), "twice"),
        (load(&[("a.xml", includes(&["lag.xml"])), ("leg.xml", includes(&[]))]), "\"leg.xml\"?"),
        (load(&chain), "32 deep"),
        (load(&[("a", deep("<include file='b'/>").into()), ("b", deep("").into())]), "128 levels"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn copies_are_the_same_robot_wherever_they_are_put() {
    let in_package =
        vec![("bot/urdf/a.urdf", urdf("visual", "package://bot/a.obj")), ("bot/a.obj", OBJ.into())];
    for (files, name) in [(split_robot(), "robot.xml"), (in_package, "robot.urdf")] {
        let copies = Robot::files(&File::on_disk(folder(&files).path().join(files[0].0))).unwrap();
        assert_eq!((copies[0].0.as_str(), copies.len()), (name, files.len()));
        assert_eq!(load(&copies).unwrap().links, load(&files).unwrap().links);
        assert_eq!(
            Robot::files(&File::on_disk(folder(&copies).path().join(name))).unwrap(),
            copies
        );
    }
}
