//! Uneven ground.

use homeon_math::Seed;
use rand::Rng;

/// Random heights from −`height` to 0 on a square grid that repeats without end.
///
/// Each cell is two flat triangles, split along the diagonal on which x and y both grow.
#[derive(Clone, Debug, PartialEq)]
pub struct Bumps {
    spacing: f32,
    heights: Box<[[f32; Self::CELLS]; Self::CELLS]>,
}

impl Bumps {
    /// The number of cells after which the ground repeats.
    pub const CELLS: usize = 64;

    /// Ground with `height` metres from the lowest to the highest point, and cells `spacing` wide.
    pub fn new(height: f64, spacing: f64, seed: Seed) -> Self {
        let mut stream = seed.stream();
        let mut heights = Box::new([[0.0; Self::CELLS]; Self::CELLS]);
        heights.as_flattened_mut().fill_with(|| -(height as f32) * stream.random::<f32>());
        Self { spacing: spacing as f32, heights }
    }

    /// The side of a cell, in metres.
    pub fn spacing(&self) -> f32 {
        self.spacing
    }

    /// The height at (`column`, `row`) · spacing.
    #[inline(always)]
    pub fn at_node(&self, column: i32, row: i32) -> f32 {
        self.heights[row as usize % Self::CELLS][column as usize % Self::CELLS]
    }

    /// The height at a point, and its slopes along x and y.
    #[inline(always)]
    pub fn at(&self, x: f32, y: f32) -> [f32; 3] {
        let per_metre = self.spacing.recip();
        let (x, y) = (x * per_metre, y * per_metre);
        let (column, row) = (x.floor(), y.floor());
        let (x, y) = (x - column, y - row);
        let node = |right: bool, up: bool| {
            self.at_node(
                (column as i32).wrapping_add(right.into()),
                (row as i32).wrapping_add(up.into()),
            )
        };
        let below = x > y;
        let (near, corner, far) = (node(false, false), node(below, !below), node(true, true));
        let (first, second) = (corner - near, far - corner);
        let (along_x, along_y) = if below { (first, second) } else { (second, first) };
        [near + along_x * x + along_y * y, along_x * per_metre, along_y * per_metre]
    }
}
