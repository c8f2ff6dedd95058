//! Line charts in SVG.

use omegasup_frontend::text::markup;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const WIDTH: f64 = 450.0;
const HEIGHT: f64 = 290.0;
const LEFT: f64 = 68.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 36.0;
const BOTTOM: f64 = HEIGHT - 48.0;
const LEGEND_LINE: f64 = 24.0;

/// How positions on an axis are labelled. All but `Whole` are logarithmic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// A position is the value.
    Whole,
    /// A position is the value's logarithm to base 10.
    Count,
    /// Likewise, of seconds.
    Seconds,
    /// Likewise, of mebibytes.
    Mebibytes,
}

/// One frame with a curve for each name of the figure's legend.
#[derive(Debug)]
pub struct Panel {
    pub title: &'static str,
    pub x_title: &'static str,
    pub scales: (Scale, Scale),
    pub curves: Vec<Vec<(f64, f64)>>,
}

/// The panels, two in a row, under one legend.
pub fn figure(legend: &[String], panels: &[Panel]) -> String {
    let width = WIDTH * panels.len().min(2) as f64;
    let (mut body, top) = draw_legend(legend, width);
    for (index, panel) in panels.iter().enumerate() {
        let (x, y) = (WIDTH * (index % 2) as f64, top + HEIGHT * (index / 2) as f64);
        body += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", panel.draw());
    }
    let height = top + HEIGHT * panels.len().div_ceil(2) as f64;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" role=\"img\" font-size=\"12\" fill=\"#444\" \
         font-family=\"system-ui, Helvetica, Arial, sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

/// The legend and its height.
fn draw_legend(names: &[String], width: f64) -> (String, f64) {
    let (mut svg, mut x, mut y) = (String::new(), LEFT, LEGEND_LINE);
    for (name, colour) in names.iter().zip(COLOURS.iter().cycle()) {
        let room = 44.0 + 7.0 * name.chars().count() as f64;
        if x > LEFT && x + room > width {
            (x, y) = (LEFT, y + LEGEND_LINE);
        }
        svg += &format!("<path d=\"M{x} {y}h18\" stroke=\"{colour}\" stroke-width=\"3\"/>\n");
        svg += &label(x + 24.0, y + 4.0, "font-size=\"13\"", name);
        x += room;
    }
    (svg, y + 8.0)
}

fn label(x: f64, y: f64, attributes: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", markup(text))
}

impl Panel {
    fn draw(&self) -> String {
        let points = || self.curves.iter().flatten();
        let x = Axis::covering(points().map(|point| point.0), self.scales.0, (LEFT, RIGHT));
        let y = Axis::covering(points().map(|point| point.1), self.scales.1, (BOTTOM, TOP));
        let bold = "font-size=\"14\" font-weight=\"600\" fill=\"#111\"";
        let (centred, right) = ("text-anchor=\"middle\"", "text-anchor=\"end\"");
        let mut svg = label(LEFT, TOP - 12.0, bold, self.title);
        svg += &label(LEFT.midpoint(RIGHT), BOTTOM + 36.0, centred, self.x_title);
        for (at, text) in x.ticks() {
            svg += &format!("<path d=\"M{at:.1} {TOP}V{BOTTOM}\" stroke=\"#e8e8e8\"/>\n");
            svg += &label(at, BOTTOM + 18.0, centred, &text);
        }
        for (at, text) in y.ticks() {
            svg += &format!("<path d=\"M{LEFT} {at:.1}H{RIGHT}\" stroke=\"#e8e8e8\"/>\n");
            svg += &label(LEFT - 8.0, at + 4.0, right, &text);
        }
        svg += &format!(
            "<path d=\"M{LEFT} {TOP}V{BOTTOM}H{RIGHT}\" fill=\"none\" stroke=\"#888\"/>\n"
        );
        for (curve, colour) in self.curves.iter().zip(COLOURS.iter().cycle()) {
            let placed: Vec<_> = curve.iter().map(|&(a, b)| (x.place(a), y.place(b))).collect();
            svg += &draw_curve(&placed, colour);
        }
        svg
    }
}

fn draw_curve(points: &[(f64, f64)], colour: &str) -> String {
    let corners: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let mut svg = format!(
        "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" \
         stroke-linejoin=\"round\"/>\n",
        corners.join(" ")
    );
    // On a dense curve the dots would only thicken the line.
    if points.len() <= 60 {
        for (x, y) in points {
            svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\" fill=\"{colour}\"/>\n");
        }
    }
    svg
}

struct Axis {
    scale: Scale,
    low: i64,
    high: i64,
    step: i64,
    pixels: (f64, f64),
}

impl Axis {
    fn covering(positions: impl Iterator<Item = f64>, scale: Scale, pixels: (f64, f64)) -> Self {
        let bounds = positions.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (least, most) = bounds.unwrap_or((0.0, 1.0));
        let least = if scale == Scale::Whole { 0.0 } else { least };
        let step = (0..18)
            .flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)))
            .find(|&step| (most - least) / step as f64 <= 7.0)
            .unwrap_or(i64::MAX);
        let low = (least / step as f64).floor() as i64 * step;
        let high = ((most / step as f64).ceil() as i64 * step).max(low + step);
        Self { scale, low, high, step, pixels }
    }

    fn place(&self, position: f64) -> f64 {
        let share = (position - self.low as f64) / (self.high - self.low) as f64;
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let positions = (self.low..=self.high).step_by(self.step as usize);
        positions.map(|at| (self.place(at as f64), self.scale.label(at)))
    }
}

impl Scale {
    fn label(self, position: i64) -> String {
        match (self, position) {
            (Self::Whole, _) => position.to_string(),
            (Self::Count, _) => power_of_ten(position),
            (Self::Seconds, -3..0) => format!("{} ms", power_of_ten(position + 3)),
            (Self::Seconds, _) => format!("{} s", power_of_ten(position)),
            (Self::Mebibytes, _) => format!("{} MiB", power_of_ten(position)),
        }
    }
}

fn power_of_ten(exponent: i64) -> String {
    if (0..=3).contains(&exponent) {
        return 10_i64.pow(exponent as u32).to_string();
    }
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |sign: char| sign.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    format!("10{}", exponent.to_string().chars().map(raise).collect::<String>())
}
