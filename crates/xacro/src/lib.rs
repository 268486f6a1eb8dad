//! ROS's macro language and its packages, with no ROS installed.

mod packages;

pub use packages::Packages;
