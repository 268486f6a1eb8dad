//! Expanding xacro. The CI stage `xacro_agrees_with_ros` holds the same files to ROS's own program.

#[path = "../../cli/tests/cli/mutations/mutate.rs"]
mod mutate;

use std::fs;

use homeon_input::{Error, File};
use homeon_math::Seed;
use homeon_xacro::{Expansion, Packages};

fn sample(name: &str) -> File {
    File::on_disk(format!("{}/tests/files/{name}.xacro", env!("CARGO_MANIFEST_DIR")))
}

fn expand(file: &File, text: &str) -> Result<String, Error> {
    let expansion = Expansion::of(file, text, &Packages::with_paths(file, Vec::new()))?;
    Ok(expansion.text().to_owned())
}

fn expand_body(body: &str) -> Result<String, Error> {
    expand(&sample("a"), &format!("<robot>\n{body}</robot>"))
}

#[test]
fn the_samples_give_what_ros_gives() {
    for name in ["expressions", "macros", "kit/urdf/includes"] {
        let file = sample(name);
        let expected = fs::read_to_string(file.path().with_extension("urdf")).unwrap();
        assert_eq!(expand(&file, &file.read_text().unwrap()).unwrap(), expected);
    }
}

#[test]
fn early_files_need_no_prefix_and_may_define_things_late() {
    let text = expand_body(
        "<!-- a -- b --><leg side='left'/><macro name='leg' params='side'>\
         <if value='1'><box name='${side}' size='${size}'/></if></macro><property name='size' value='2'/>\
         <macro name='box' params='name size'/><xacro:leg side='right'/><include><uri/></include>",
    );
    let text = text.unwrap();
    assert!(text.contains("<box name=\"right\" size=\"2\"/>") && text.contains("<uri/>"), "{text}");
    assert!(text.contains("<box name=\"left\""), "{text}");
}

#[test]
fn a_package_is_found_anywhere_under_a_listed_folder() {
    let file = File::on_disk("/a.xacro");
    let files = sample("a").path().parent().unwrap().to_owned();
    for listed in [files.join(".."), files.join("kit")] {
        let found = Packages::with_paths(&file, vec![listed]).folders("kit_description").next();
        assert!(found.unwrap().ends_with("kit"));
    }
}

#[test]
fn errors_name_the_line_and_the_fix() {
    for (body, words) in [
        ("<xacro:property name='width' value='1'/><a b='${widht}'/>", "\"width\"?"),
        ("<a b='$(arg side)'/>", "--arg side=VALUE"),
        ("<xacro:include filename='$(find none)/a.xacro'/>", "ROS_PACKAGE_PATH"),
        ("<xacro:macro name='m' params='a'/><xacro:m/>", "add a="),
        ("<xacro:if value='left'/>", "neither true nor false"),
        ("<xacro:property name='a' value='${a}'/>${a}", "lazy_eval"),
        ("<a b='${1 / 0}'/>", "divides by zero"),
        ("<a b='${1 +}'/>", "its end"),
        ("<a b='${open(1)}'/>", "only arithmetic and data"),
        ("<a b='${(1).__class__}'/>", "not a dictionary"),
        ("<a></b>", "<a> is still open"),
    ] {
        let message = expand_body(body).unwrap_err().to_string();
        assert!(message.contains("a.xacro:2:") && message.contains(words), "{message}");
    }
}

#[test]
fn what_would_never_end_or_never_fit_is_refused() {
    let twice = "<xacro:macro name='m' params='n'><xacro:if value='${n}'><a/>\
                 <xacro:m n='${n-1}'/><xacro:m n='${n-1}'/></xacro:if></xacro:macro><xacro:m n='60'/>";
    for (body, words) in [
        ("<xacro:macro name='m'><a><xacro:m/></a></xacro:macro><xacro:m/>", "1000 deep"),
        (twice, "too much work"),
        ("${'a' * 10**15}", "too large"),
        ("${range(10**15)}", "too large"),
        ("${[[0 for a in range(9999) if 0] for b in range(9999)]}", "too much work"),
        ("${9**9**9}", "no result"),
        (&"${'\"' * 999999}<a/>".repeat(3), "16 MB"),
        (&format!("${{{}}}", "(".repeat(5000)), "nesting"),
        (&format!("${{{}1}}", "1+".repeat(4900)), "1000 deep"),
        (&"<a>".repeat(5000), "nesting"),
    ] {
        let message = expand_body(body).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn damaged_files_expand_or_are_refused() {
    for name in ["expressions", "macros", "kit/urdf/includes"] {
        let file = sample(name);
        let bytes = file.read().unwrap();
        for seed in 0..1000 {
            let changed = mutate::mutate(&bytes, Seed(seed));
            if let Err(error) = expand(&file, &String::from_utf8_lossy(&changed)) {
                assert!(error.to_string().contains("help: "), "{error}");
            }
        }
    }
}
