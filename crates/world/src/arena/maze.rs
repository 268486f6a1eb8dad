//! Mazes with exactly one path between any two cells.

use homeon_math::Stream;
use rand::seq::IndexedRandom;

/// The walls of a square maze, each from one grid point to the next. Cell (i, j) lies between
/// points (i, j) and (i + 1, j + 1), and the way out is on the low-x side of cell (0, 0).
pub(super) fn walls(cells: usize, stream: &mut Stream) -> Vec<[[usize; 2]; 2]> {
    let index = |[i, j]: [usize; 2]| i * (cells + 1) + j;
    // For each cell, whether its low-x and its low-y side are open.
    let mut open = vec![[false; 2]; (cells + 1) * (cells + 1)];
    let mut visited = vec![false; open.len()];
    (open[0][0], visited[0]) = (true, true);

    let mut path = vec![[0_usize, 0]];
    while let Some(&[i, j]) = path.last() {
        let neighbours = [[i.wrapping_sub(1), j], [i + 1, j], [i, j.wrapping_sub(1)], [i, j + 1]];
        let fresh =
            |&cell: &[usize; 2]| cell[0] < cells && cell[1] < cells && !visited[index(cell)];
        let choices: Vec<_> = neighbours.into_iter().filter(fresh).collect();
        let Some(&next) = choices.choose(stream) else {
            path.pop();
            continue;
        };
        open[index(next.max([i, j]))][usize::from(next[0] == i)] = true;
        visited[index(next)] = true;
        path.push(next);
    }

    let points = (0..=cells).flat_map(|i| (0..=cells).map(move |j| [i, j]));
    let sides = |[i, j]: [usize; 2]| {
        let [open_x, open_y] = open[index([i, j])];
        let low_x = (j < cells && !open_x).then_some([[i, j], [i, j + 1]]);
        low_x.into_iter().chain((i < cells && !open_y).then_some([[i, j], [i + 1, j]]))
    };
    points.flat_map(sides).collect()
}

#[cfg(test)]
mod tests {
    use homeon_math::Seed;

    use super::*;

    #[test]
    fn every_cell_can_be_reached_and_there_is_one_way_out() {
        for seed in 0..20 {
            let (cells, walls) = (6, walls(6, &mut Seed(seed).stream()));
            // A tree over the cells opens one side fewer than there are cells; the exit is one more.
            assert_eq!(walls.len(), 2 * cells * (cells + 1) - cells * cells);
            let mut reached = vec![[0_usize, 0]];
            let mut next = 0;
            while let Some(&[i, j]) = reached.get(next) {
                for (cell, side) in [
                    ([i + 1, j], [[i + 1, j], [i + 1, j + 1]]),
                    ([i, j + 1], [[i, j + 1], [i + 1, j + 1]]),
                    ([i.saturating_sub(1), j], [[i, j], [i, j + 1]]),
                    ([i, j.saturating_sub(1)], [[i, j], [i + 1, j]]),
                ] {
                    if !walls.contains(&side) && !reached.contains(&cell) {
                        reached.push(cell);
                    }
                }
                next += 1;
                assert!(reached.len() <= cells * cells, "the outer wall leaks");
            }
            assert_eq!(reached.len(), cells * cells);
        }
    }
}
