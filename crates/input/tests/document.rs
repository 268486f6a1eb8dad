//! Errors name the place and the fix, and files read the same however they were saved.

use homeon_input::{Document, Error, File, Key, Override};
use serde::Deserialize;

#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Sample {
    seconds: f64,
    #[serde(default)]
    stages: Vec<Stage>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Stage {
    tries: usize,
}

const TEXT: &str = "format = 1\n# β\nseconds = 2\n[[stages]]\ntries = 1\n[[stages]]\ntries = 2\n";

fn document(text: &str, overrides: &[&str]) -> Result<Document, Error> {
    let overrides: Vec<Override> = overrides.iter().map(|text| text.parse().unwrap()).collect();
    Document::from_text(&File::on_disk("a.toml"), text.to_owned(), &overrides)
}

fn failure(text: &str, overrides: &[&str]) -> String {
    document(text, overrides).and_then(|read| read.parse::<Sample>()).unwrap_err().to_string()
}

#[test]
fn a_misspelt_key_gets_its_place_and_the_right_spelling() {
    let expected = "unknown key \"secnods\"\n  a.toml:3:1\n  help: did you mean \"seconds\"?";
    assert_eq!(failure(&TEXT.replace("seconds", "secnods"), &[]), expected);
}

#[test]
fn each_kind_of_bad_value_gets_a_place_and_a_fix() {
    for (from, to, place, fix) in [
        ("seconds = 2", "seconds = nan", "a.toml:3:11", "ordinary number"),
        ("seconds = 2", "seconds = 1e999", "a.toml:3:11", "help:"),
        ("seconds = 2", "seconds = 2,5", "a.toml:3:", "decimal point"),
        ("seconds = 2", "seconds = \"2\"", "a.toml:3:11", "no quotes"),
        ("tries = 2", "tries = -2", "a.toml:7:9", "whole number"),
        ("format = 1", "format = 2", "a.toml:1:10", "update Homeon"),
        ("format = 1", "", "a.toml:1:1", "format = 1"),
    ] {
        let message = failure(&TEXT.replace(from, to), &[]);
        assert!(message.contains(place) && message.contains(fix), "{message}");
    }
}

#[test]
fn overrides_reach_into_lists_and_are_blamed_for_their_own_faults() {
    let tries = |change| {
        let sample: Sample = document(TEXT, &[change]).unwrap().parse().unwrap();
        sample.stages.iter().map(|stage| stage.tries).collect::<Vec<_>>()
    };
    assert_eq!(tries("stages.1.tries=5"), [1, 5]);
    assert_eq!(tries("stages.*.tries=5"), [5, 5]);
    assert_eq!(tries("stages.0={ tries = 7 }"), [7, 2]);
    for change in [
        "stages.0=5",
        "stages.2.tries=5",
        "stages.0.trys=5",
        "seconds=soon",
        "seconds.x=1",
        "a.b=1",
    ] {
        assert!(failure(TEXT, &[change]).contains(&format!("--set {change}")), "{change}");
    }
}

#[test]
fn a_problem_is_placed_by_its_key() {
    let problem = Key::new("stages").child(1).child("tries").within(2, 3..=4).unwrap_err();
    let error = document(TEXT, &["seconds=3"]).unwrap().locate(problem).to_string();
    assert!(error.contains("a.toml:7:9") && error.contains("from 3 to 4"), "{error}");
}

#[test]
fn encodings_and_line_ends_read_alike() {
    let utf16 = [0xfeff].into_iter().chain(TEXT.encode_utf16()).flat_map(u16::to_le_bytes);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.toml");
    for bytes in [
        TEXT.replace('\n', "\r\n").into_bytes(),
        TEXT.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{TEXT}").into_bytes(),
        utf16.collect(),
    ] {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(File::on_disk(&path).read_text().unwrap(), TEXT);
    }
}

fn text_of(bytes: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    File::on_disk(file.path()).read_text().unwrap()
}

#[test]
fn windows_1252_keeps_its_euro_sign_and_quotes() {
    assert_eq!(text_of(b"\x93price\x94 in \x80\r\n"), "“price” in €\n");
    assert_eq!(text_of(&[0x80; 1000]), "€".repeat(1000));
}

#[test]
fn every_letter_of_latin_1_reads_as_itself_even_in_a_short_file() {
    for byte in 0xa0..=0xff {
        assert_eq!(text_of(&[byte, b'm']), format!("{}m", char::from(byte)));
    }
}

#[test]
fn a_foreign_byte_in_marked_utf_8_spoils_only_itself() {
    assert_eq!(text_of(b"\xef\xbb\xbfd\xc3\xada\nM\xe4rz\n"), "día\nM\u{fffd}rz\n");
}

#[test]
fn utf_16_reads_in_either_byte_order_and_with_a_stray_last_byte() {
    let text = "Größe,€,温度,🦀\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        for stray in [&b""[..], b"\n", b"\x1a"] {
            let units = [0xfeff].into_iter().chain(text.encode_utf16());
            let bytes: Vec<u8> = units.flat_map(order).chain(stray.iter().copied()).collect();
            assert_eq!(text_of(&bytes), text);
        }
    }
}

#[test]
fn a_number_that_could_not_be_copied_into_a_run_is_refused() {
    for number in ["18446744073709551615", "0xffffffffffffffff", "1e999"] {
        for overrides in [&[][..], &["stages.0.tries=3"]] {
            let message = failure(&TEXT.replace("= 2\n[", &format!("= {number}\n[")), overrides);
            assert!(message.contains("too large") && message.contains("a.toml:3:11"), "{message}");
        }
    }
}

#[test]
fn a_pasted_fence_and_a_quoted_format_are_named_as_the_cause() {
    assert!(failure(&format!("```toml\n{TEXT}```\n"), &[]).contains("remove the lines of ```"));
    assert!(failure(&TEXT.replace("format = 1", "format = '1'"), &[]).contains("without quotes"));
}

#[test]
fn an_error_quotes_only_the_ends_of_a_long_text() {
    let message = failure(&format!("{} = 1\n{TEXT}", "a".repeat(100_000)), &[]);
    assert!(message.len() < 3000 && message.contains("a…a") && message.contains("a.toml:1:1"));
}
