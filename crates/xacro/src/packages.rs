//! Finding the folders of ROS packages.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use homeon_input::File;

/// How many folders above a robot's own may be the root of its package under another name.
const RENAMED_DEPTH: usize = 3;
/// How many of the folders above a robot are searched downwards.
const CRAWLED_ABOVE: usize = 6;
/// How many entries of folders one search may look at.
const MAX_ENTRIES: usize = 50_000;
/// Files that keep ROS's tools out of a folder.
const BARRIERS: [&str; 3] = ["CATKIN_IGNORE", "COLCON_IGNORE", "AMENT_IGNORE"];

/// Folders under the names by which they may be meant.
type Index = Vec<(String, PathBuf)>;

/// The packages that one robot can refer to.
#[derive(Debug, Default)]
pub struct Packages {
    /// The folders that hold the robot's file, the nearest first.
    above: Vec<PathBuf>,
    listed: Vec<PathBuf>,
    /// Searching is slow, so it is done once, and only if need be.
    in_listed: OnceLock<Index>,
    nearby: OnceLock<Index>,
}

impl Packages {
    /// Those around `file`, in `ROS_PACKAGE_PATH` and in `AMENT_PREFIX_PATH`.
    pub fn around(file: &File) -> Self {
        let listed =
            |name| Vec::from_iter(env::split_paths(&env::var_os(name).unwrap_or_default()));
        let installed = listed("AMENT_PREFIX_PATH").into_iter().map(|prefix| prefix.join("share"));
        Self::with_paths(file, listed("ROS_PACKAGE_PATH").into_iter().chain(installed).collect())
    }

    /// Those around `file` and in the `listed` folders, whatever the environment says.
    pub fn with_paths(file: &File, listed: Vec<PathBuf>) -> Self {
        let own = file.path().canonicalize().unwrap_or_else(|_| file.path().to_owned());
        let above = own.ancestors().skip(1).map(Path::to_owned).collect();
        Self { above, listed, ..Self::default() }
    }

    /// The folders that may be the `package`, the likeliest first.
    pub fn folders<'a>(&'a self, package: &'a str) -> impl Iterator<Item = PathBuf> + 'a {
        let own = self.above.iter().filter(move |folder| {
            declared_name(folder).map_or(folder.ends_with(package), |name| name == package)
        });
        let listed = move || self.in_listed.get_or_init(|| crawl(self.listed.iter()));
        // The likes of / and /home hold other people's files, and far too many.
        let roots = self.above.iter().take(CRAWLED_ABOVE).filter(|root| root.iter().count() > 2);
        let nearby = move || self.nearby.get_or_init(|| crawl(roots));
        let beside = self.above.iter().map(move |holder| holder.join(package));
        let named =
            move |(name, folder): &(String, PathBuf)| (name == package).then(|| folder.clone());
        own.cloned()
            .chain(std::iter::once_with(listed).flatten().filter_map(named))
            .chain(beside.filter(|folder| folder.is_dir()))
            .chain(std::iter::once_with(nearby).flatten().filter_map(named))
    }

    /// Where the file at `address`, which is `PACKAGE/PATH`, may be, going by folders' names alone.
    pub fn guesses(&self, address: &str) -> Vec<PathBuf> {
        let inside = address.split_once('/').map_or(address, |(_, inside)| inside);
        let holders = self.above.iter().chain(&self.listed);
        let mut paths: Vec<_> = holders.map(|holder| holder.join(address)).collect();
        paths.extend(self.above.iter().take(RENAMED_DEPTH + 1).map(|root| root.join(inside)));
        // The robot may have been taken out of its package, with its meshes beside it.
        for (slash, _) in inside.match_indices('/') {
            let tail = inside[slash..].trim_start_matches('/');
            paths.extend(self.above.iter().take(2).map(|root| root.join(tail)));
        }
        paths
    }

    /// What to do about a `package` in which a file was not found.
    pub fn advice(&self, package: &str) -> String {
        match self.folders(package).next() {
            Some(folder) => {
                format!("check the path: the package {package:?} is {}", folder.display())
            }
            None => format!(
                "put the folder {package:?} beside or above this file, or in ROS_PACKAGE_PATH"
            ),
        }
    }
}

/// The `<name>` in a folder's package.xml.
fn declared_name(folder: &Path) -> Option<String> {
    let manifest = Some(folder.join("package.xml")).filter(|path| path.is_file())?;
    let text = File::on_disk(manifest).read_text().ok()?;
    let mut outside_comments = text.split("-->").filter_map(|part| part.split("<!--").next());
    let name = outside_comments.find_map(|part| part.split_once("<name>")?.1.split('<').next())?;
    Some(name.trim().to_owned())
}

/// The packages under `roots` by their declared names, and then all folders by their own.
fn crawl<'a>(roots: impl Iterator<Item = &'a PathBuf>) -> Index {
    let (mut declared, mut plain) = (Index::new(), Index::new());
    let (mut seen, mut left) = (BTreeSet::new(), MAX_ENTRIES);
    // A variable that is not set lists the empty path, and "share" for an installation.
    for root in roots.filter(|root| *root != Path::new("share")) {
        let mut queue = VecDeque::from([root.clone()]);
        while let Some(folder) = queue.pop_front().filter(|_| left > 0) {
            // Links can lead in circles.
            if !folder.canonicalize().is_ok_and(|real| seen.insert(real)) {
                continue;
            }
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
            let mut entries: Vec<_> = entries.take(left).collect();
            left = left.saturating_sub(entries.len() + 4);
            entries.sort_by_cached_key(fs::DirEntry::file_name);
            let has = |name: &str| entries.iter().any(|entry| entry.file_name() == name);
            if BARRIERS.into_iter().any(has) {
                continue;
            }
            let name = folder.file_name().unwrap_or_default().display().to_string();
            plain.push((name, folder.clone()));
            if let Some(name) = has("package.xml").then(|| declared_name(&folder)).flatten() {
                declared.push((name, folder));
                continue;
            }
            entries.retain(|entry| {
                !entry.file_name().as_encoded_bytes().starts_with(b".")
                    && entry.file_type().is_ok_and(|kind| !kind.is_file())
            });
            queue.extend(entries.iter().map(fs::DirEntry::path).filter(|path| path.is_dir()));
        }
    }
    declared.extend(plain);
    declared
}
