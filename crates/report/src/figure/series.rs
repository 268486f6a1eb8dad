//! Points, and curves of any number of them in bounded memory.

/// x and y, in the units of the axes.
pub type Point = (f64, f64);

/// About one for each pixel of a panel's width.
const MAX_BUCKETS: usize = 1024;

/// Points in order of x. A long series is thinned as it grows, and keeps its peaks and troughs.
#[derive(Clone, Debug)]
pub struct Series {
    buckets: Vec<Bucket>,
    /// How many points a full bucket stands for.
    stride: usize,
    count: usize,
}

#[derive(Clone, Copy, Debug)]
struct Bucket {
    lowest: Point,
    highest: Point,
}

impl Bucket {
    /// Ties go opposite ways, so that a flat stretch keeps both its ends.
    fn merge(self, later: Self) -> Self {
        Self {
            lowest: if later.lowest.1 < self.lowest.1 { later.lowest } else { self.lowest },
            highest: if later.highest.1 >= self.highest.1 { later.highest } else { self.highest },
        }
    }
}

impl Series {
    pub fn new() -> Self {
        Self { buckets: Vec::new(), stride: 1, count: 0 }
    }

    /// Adds a point, unless it is not finite.
    pub fn push(&mut self, point: Point) {
        if !(point.0.is_finite() && point.1.is_finite()) {
            return;
        }
        if self.count == MAX_BUCKETS * self.stride {
            self.buckets = self.buckets.chunks(2).map(|pair| pair[0].merge(pair[1])).collect();
            self.stride *= 2;
        }
        let bucket = Bucket { lowest: point, highest: point };
        match self.buckets.last_mut() {
            Some(last) if !self.count.is_multiple_of(self.stride) => *last = last.merge(bucket),
            _ => self.buckets.push(bucket),
        }
        self.count += 1;
    }

    pub fn points(&self) -> Vec<Point> {
        let in_order = |&Bucket { lowest, highest }: &Bucket| match lowest.0 <= highest.0 {
            true => [lowest, highest],
            false => [highest, lowest],
        };
        let mut points: Vec<_> = self.buckets.iter().flat_map(in_order).collect();
        points.dedup();
        points
    }
}

impl FromIterator<Point> for Series {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let mut series = Self::new();
        points.into_iter().for_each(|point| series.push(point));
        series
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_series_keeps_every_finite_point() {
        let series: Series = [(0.0, 1.0), (1.0, f64::NAN), (2.0, 3.0)].into_iter().collect();
        assert_eq!(series.points(), [(0.0, 1.0), (2.0, 3.0)]);
    }

    #[test]
    fn a_long_series_is_thinned_but_keeps_its_spikes() {
        let height = |step| match step {
            12_345 => 9.0,
            777_777 => -9.0,
            _ => f64::from(step).sin(),
        };
        let series: Series = (0..1_000_000).map(|step| (f64::from(step), height(step))).collect();
        let points = series.points();
        assert!(points.len() <= 2 * MAX_BUCKETS);
        assert!(points.is_sorted_by_key(|point| point.0));
        assert!(points.contains(&(12_345.0, 9.0)) && points.contains(&(777_777.0, -9.0)));
    }
}
