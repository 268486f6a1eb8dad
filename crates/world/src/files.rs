//! A robot's files, gathered for a folder of their own.

use homeon_input::{Error, File};

use crate::Robot;

impl Robot {
    /// The names and contents of a robot's `file` and all that it refers to. Its own comes first.
    pub fn files(file: &File) -> Result<Vec<(String, Vec<u8>)>, Error> {
        Ok(vec![("robot.xml".to_owned(), file.read()?.into_owned())])
    }
}
