//! Bad or unsupported MJCF is named with its place and a fix.

use crate::parse;

const GOOD: &str = r#"<mujoco>
<default><default class="leg"><joint damping="1"/></default></default>
<worldbody><geom type="plane" size="1 1 1"/>
<body name="trunk" pos="0 0 1"><freejoint/><geom size="0.1"/>
<body name="leg">
<joint name="hip" class="leg" axis="0 1 0" range="-10 10"/>
<inertial pos="0 0 0" mass="2" diaginertia="1 1 1"/>
<site name="foot"/>
</body></body></worldbody>
<actuator><position joint="hip" kp="5"/></actuator>
</mujoco>"#;

#[test]
fn each_fault_gets_its_place_and_a_fix() {
    for (from, to, place, fix) in [
        ("<site", "<foot", "8:1", "use one of"),
        ("<inertial", "<inertia", "7:1", "\"inertial\"?"),
        ("range=", "rnage=", "6:44", "\"range\"?"),
        ("joint=\"hip\"", "joint=\"hop\"", "10:21", "\"hip\"?"),
        ("class=\"leg\" axis", "class=\"lge\" axis", "6:19", "\"leg\"?"),
        ("type=\"plane\"", "type=\"plain\"", "3:18", "plane"),
        ("mass=\"2\"", "mass=\"nan\"", "7:23", "like 0.5"),
        ("mass=\"2\"", "mass=\"2,5\"", "7:23", "like 0.5"),
        ("mass=\"2\"", "mass=\"1e300\"", "7:23", "within"),
        ("mass=\"2\"", "mass=\"-2\"", "7:23", "positive"),
        ("mass=\"2\"", "mass=\"0\"", "7:1", "positive"),
        ("damping=\"1\"", "damping=\"-1\"", "2:38", "positive"),
        ("size=\"0.1\"", "size=\"0.1\" density=\"0\"", "4:1", "with mass"),
        ("size=\"0.1\"", "size=\"0.1\" type=\"box\"", "4:50", "HALF_Z"),
        ("diaginertia=\"1 1 1\"", "diaginertia=\"1 1 3\"", "7:32", "other two"),
        ("diaginertia=\"1 1 1\"", "fullinertia=\"1 1 1 2 0 0\"", "7:32", "positive"),
        ("diaginertia=\"1 1 1\"", "", "7:1", "diaginertia"),
        ("0 1 0", "0 0 0", "6:31", "neither zero"),
        ("0 1 0", "0 1", "6:31", "write 3"),
        ("<site", "<site quat=\"0 0 0 0\"", "8:7", "neither zero"),
        ("<site", "<site euler=\"0 0 0\" zaxis=\"1 0 0\"", "8:21", "keep one"),
        ("-10 10", "10 -10", "6:44", "lower bound first"),
        ("range=\"-10 10\"", "limited=\"true\"", "6:1", "add range"),
        ("name=\"leg\"", "name=\"trunk\"", "5:7", "rename"),
        ("kp=\"5\"", "gear=\"0\"", "10:33", "direct drive"),
        ("kp=\"5\"", "forcerange=\"-1 2\"", "10:33", "\"-2 2\""),
        ("</actuator>", "<velocity joint=\"hip\"/></actuator>", "10:51", "keep one"),
        ("<mujoco>", "<mujoco><compiler eulerseq=\"xyzx\"/>", "1:19", "three of"),
        ("</body></body>", "</body>", "9:8", "close every element"),
        ("</mujoco>", "", "10:52", "close every element"),
        ("mujoco>", "sdf>", "1:1", "<robot>"),
        ("<site", "<include/><site", "8:1", "add file"),
        ("<site", "<geom type=\"mesh\"/><site", "8:7", "add mesh"),
        ("<site", "<geom type=\"plane\"/><site", "8:1", "<worldbody>"),
        ("<joint damping", "<joint type=\"ball\" damping", "2:38", "hinges"),
        ("<freejoint/>", "<freejoint/><joint/>", "4:32", "one free body"),
        ("<joint name", "<joint type=\"free\" name", "6:1", "one free body"),
    ] {
        let message = parse(&GOOD.replace(from, to)).expect_err(to).to_string();
        let (_, help) = message.split_once("help:").expect(&message);
        assert!(
            message.contains(&format!("a.xml:{place}\n")) && help.contains(fix),
            "{to}: {message}"
        );
    }
}

#[test]
fn what_is_not_simulated_warns_once_with_its_line() {
    assert_eq!(parse(GOOD).unwrap().warnings, [""; 0]);
    assert_eq!(parse(&GOOD.replace("damping=\"1\"", "margin=\"0.0\"")).unwrap().warnings, [""; 0]);
    for (from, to, line, word) in [
        ("damping", "margin", 2, "margin"),
        ("damping=\"1", "damping=\"1 2", 2, "damping"),
        ("-10 10", "-1.57 1.57", 6, "looks like radians"),
        ("<body name=\"leg\"", "<body euler=\"0 1.5708 0\"", 5, "looks like radians"),
        ("<position", "<muscle", 10, "<muscle>"),
        ("joint=\"hip\"", "tendon=\"hip\"", 10, "on a tendon"),
        ("size=\"1 1 1\"", "zaxis=\"1 0 1\"", 3, "left out"),
        ("<body name=\"trunk", "<body><freejoint/></body><body name=\"trunk", 4, "left out"),
        ("<freejoint/>", "<joint type=\"free\" damping=\"1\"/>", 4, "free joint"),
        ("size=\"0.1\"", "size=\"0.1\" condim=\"6\"", 4, "condim"),
        ("<mujoco>", "<mujoco><option gravity=\"0 0 -1\"/>", 1, "gravity"),
        ("</mujoco>", "<equality><joint joint1=\"hip\"/></equality></mujoco>", 11, "equality"),
        ("</worldbody>", "<body><geom size=\"1\"/></body></worldbody>", 9, "left out"),
        ("<site", "<body><joint/><geom size=\"1\"/></body><site", 8, "own parts"),
    ] {
        let warnings = parse(&GOOD.replace(from, to)).unwrap().warnings;
        let [warning] = &warnings[..] else { panic!("{to}: {warnings:?}") };
        assert!(
            warning.starts_with(&format!("a.xml:{line}: ")) && warning.contains(word),
            "{warning}"
        );
    }
}

#[test]
fn nesting_and_size_have_limits() {
    let chain = |depth: usize| {
        // Neither the comment nor the quoted "/>" may be taken for the end of a body.
        let open = "<body user='/>'><!-- </body> --><joint/><geom size='1'/>".repeat(depth);
        parse(&format!("<mujoco><worldbody>{open}{}</worldbody></mujoco>", "</body>".repeat(depth)))
    };
    assert_eq!(chain(126).unwrap().joints.len(), 126);
    assert!(chain(20_000).unwrap_err().to_string().contains("more than 128 levels"));
    for (part, count, limit) in [
        ("<site/>", 30_000, "20000 elements"),
        ("<body><joint/><geom size='1'/></body>", 600, "512 hinges"),
    ] {
        let crowded = GOOD.replace("<site", &(part.repeat(count) + "<site"));
        assert!(parse(&crowded).unwrap_err().to_string().contains(limit));
    }
}

#[test]
fn a_limit_is_placed_at_its_element_whatever_comes_before() {
    let attributes: String = (0..65).map(|index| format!(" a{index}=''")).collect();
    for before in ["", "\u{feff}", " <?xml version='1.0'?>", "<!----><!--> <a> --><?a <b> ' ?>"] {
        for (rest, limit, place) in [
            ("<a>".repeat(200), "128 levels", "2:383"),
            (format!("<a{attributes}/>"), "64 attributes", "2:2"),
        ] {
            let text = format!("{before}<mujoco>&amp;<![CDATA[</a>']]>\n {rest}");
            let error = parse(&text).unwrap_err().to_string();
            assert!(error.contains(limit) && error.contains(&format!(":{place}\n")), "{error}");
        }
    }
}

#[test]
fn no_damaged_value_or_cut_panics_or_gives_a_robot_with_nan() {
    let text = include_str!("sampler.xml");
    let quotes: Vec<usize> = text.match_indices('"').map(|(offset, _)| offset).collect();
    for [open, close] in quotes.as_chunks().0 {
        assert!(parse(&text[..*close]).is_err());
        for value in ["", "0", "-1", "0 0 0", "1e-300 0 0", "1e12 1e12 1e12", "é", "&lt;&quot;"] {
            let damaged = format!("{}{value}{}", &text[..=*open], &text[*close..]);
            match parse(&damaged) {
                Ok(robot) => assert!(!format!("{robot:?}").contains("NaN"), "{damaged}"),
                // Whatever gets past the checks to mjcf-rs can only be placed at the root.
                Err(error) => assert!(!error.to_string().contains("a.xml:2:1\n"), "{error}"),
            }
        }
    }
}
