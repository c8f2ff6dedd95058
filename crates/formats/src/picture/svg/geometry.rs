//! Points, boxes and curves.

use std::ops::{Add, Mul, Sub};

/// A point or a vector. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn at_angle(radians: f64) -> Self {
        point(radians.cos(), radians.sin())
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Turned a quarter to the left.
    pub fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub fn turned(self, radians: f64) -> Self {
        self * radians.cos() - self.left() * radians.sin()
    }

    pub fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        (self - (from + along * share)).length()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub centre: Point,
    /// Half the width and half the height.
    pub half: Point,
}

impl Frame {
    pub fn around(centre: Point, radius: f64) -> Self {
        Self { centre, half: point(radius, radius) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { half: self.half + point(margin, margin), ..self }
    }

    pub fn joined(self, other: Self) -> Self {
        let (a, b) = (self.centre - self.half, other.centre - other.half);
        let (c, d) = (self.centre + self.half, other.centre + other.half);
        let (low, high) = (point(a.x.min(b.x), a.y.min(b.y)), point(c.x.max(d.x), c.y.max(d.y)));
        Self { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    /// The area that both cover.
    pub fn overlap(self, other: Self) -> f64 {
        let gap = self.centre - other.centre;
        let shared = |gap: f64, a: f64, b: f64| (a + b - gap.abs()).clamp(0.0, 2.0 * a.min(b));
        shared(gap.x, self.half.x, other.half.x) * shared(gap.y, self.half.y, other.half.y)
    }

    /// The radius of the corners when it is a state. A small square is a circle.
    pub fn rounding(self) -> f64 {
        self.half.x.min(self.half.y).min(36.0)
    }

    /// How far `at` is outside the rounded box.
    pub fn distance(self, at: Point) -> f64 {
        let (offset, radius) = (at - self.centre, self.rounding());
        let beyond = |offset: f64, half: f64| (offset.abs() - half + radius).max(0.0);
        point(beyond(offset.x, self.half.x), beyond(offset.y, self.half.y)).length() - radius
    }

    /// Where a ray from the centre leaves the rounded box.
    pub fn border(self, direction: Point) -> Point {
        let end = self.centre + direction.unit() * (self.half.length() + 1.0);
        let ray = Curve::bent(self.centre, end, 0.0);
        ray.at(ray.exit(self, 0.0, 1.0))
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve(pub [Point; 4]);

impl Curve {
    /// An arc whose middle lies `bend` to the left of the straight line.
    pub fn bent(from: Point, to: Point, bend: f64) -> Self {
        let (third, aside) = ((to - from) * (1.0 / 3.0), (to - from).unit().left() * (bend / 0.75));
        Self([from, from + third + aside, to - third + aside, to])
    }

    /// De Casteljau's construction, with a parameter of its own for each round.
    fn blossom(self, rounds: [f64; 3]) -> Point {
        let mut points = self.0;
        for (round, t) in rounds.into_iter().enumerate() {
            for at in 0..3 - round {
                points[at] = points[at] * (1.0 - t) + points[at + 1] * t;
            }
        }
        points[0]
    }

    pub fn at(self, t: f64) -> Point {
        self.blossom([t; 3])
    }

    pub fn direction(self, t: f64) -> Point {
        (self.blossom([t, t, 1.0]) - self.blossom([t, t, 0.0])).unit()
    }

    pub fn part(self, a: f64, b: f64) -> Self {
        Self([[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(|rounds| self.blossom(rounds)))
    }

    /// The parameter at which the curve crosses the border of `frame`, between one that is inside
    /// and one that is outside.
    pub fn exit(self, frame: Frame, mut inside: f64, mut outside: f64) -> f64 {
        for _ in 0..20 {
            let middle = (inside + outside) / 2.0;
            *(if frame.distance(self.at(middle)) < 0.0 { &mut inside } else { &mut outside }) =
                middle;
        }
        outside
    }

    /// Points along the curve, about ten units apart.
    pub fn samples(self) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let steps = (length / 10.0).clamp(4.0, 200.0) as u32;
        (0..=steps).map(move |step| self.at(f64::from(step) / f64::from(steps)))
    }
}
