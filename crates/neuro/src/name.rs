//! What a part of a controller may be called.

use homeon_input::{Key, Problem};

pub(crate) const MAX_NAME_LENGTH: usize = 64;

pub(crate) fn check_name(name: &str, key: &Key) -> Result<(), Problem> {
    let bad_character = name.contains(|character: char| character == '.' || character.is_control());
    if name.is_empty() || name.chars().count() > MAX_NAME_LENGTH || bad_character {
        let help = format!("use from 1 to {MAX_NAME_LENGTH} printable characters, and no dot");
        return Err(key.problem("this cannot be a name", help));
    }
    Ok(())
}
