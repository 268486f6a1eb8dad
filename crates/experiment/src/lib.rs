//! Scenes, episodes, metrics, recipes and run directories.
