//! A shape's outline and colour. Only looks hang on these, so an odd shape is no error.

use kurbo::{BezPath, Circle, Ellipse, Point, Rect, Shape as _};

use super::SCALE;
use super::values::{field, is_named, leaves, length, mentions, points};
use crate::document::Colour;
use crate::formats::markup::Part;

/// How closely curves are followed, in points.
pub const TOLERANCE: f64 = 0.1;

/// A shape of more pieces becomes a circle, since each of its agents would be drawn with them all.
const MOST_PIECES: usize = 2000;

#[derive(Clone, Default, PartialEq)]
pub struct Look {
    /// In points from the node's centre, as it was drawn.
    pub path: BezPath,
    pub fill: Option<Colour>,
    /// Whether some of it was guessed or left out.
    pub is_rough: bool,
}

fn is_figure(part: Part) -> bool {
    !part.is_attribute()
        && (is_named(part, &["circle", "polygon", "lines", "composite"])
            || field(part, &["shapestyle"]).is_some())
}

/// A figure, or wrappers around one.
pub fn is_shape(part: Part) -> bool {
    let mut parts = part.parts();
    is_figure(part) || (parts.next().is_some_and(is_shape) && parts.next().is_none())
}

impl Look {
    pub fn read(shape: Part) -> Self {
        let mut look = Self::default();
        let figures =
            shape.descendants().filter(|it| is_figure(*it) && !is_named(*it, &["composite"]));
        for figure in figures {
            look.fill = look.fill.or_else(|| fill(figure));
            look.path.extend(outline(figure).unwrap_or_default());
            look.is_rough |= !is_named(figure, &["circle", "polygon", "lines"]);
        }
        let is_too_fine = look.path.elements().len() > MOST_PIECES;
        look.is_rough |= is_too_fine;
        if look.path.is_empty() || is_too_fine {
            look.path = Circle::new(Point::ZERO, SCALE / 2.0).to_path(TOLERANCE);
        }
        look
    }
}

/// A style is a stroke's width and colour, then the fill.
fn fill(figure: Part) -> Option<Colour> {
    let colours =
        field(figure, &["shapestyle"])?.descendants().filter(|it| is_named(*it, &["rgb"]));
    let channels = leaves(colours.last()?).into_iter().map(|leaf| leaf.text.parse().ok());
    Some(Colour(channels.collect::<Option<Vec<u8>>>()?.try_into().ok()?))
}

fn outline(figure: Part) -> Option<BezPath> {
    let parts = figure.parts().filter(|part| !mentions(*part, "style"));
    let values: Vec<_> = parts.flat_map(leaves).collect();
    // A curve is cut into more pieces the larger it is.
    let size = |index: usize| length(values.get(index)?.text).filter(|it| it.abs() < 100.0 * SCALE);
    let frame = || Some(Rect::from_center_size(Point::ZERO, (size(0)?, size(1)?)));
    if is_named(figure, &["circle"]) {
        Some(Circle::new(Point::ZERO, size(0)?.abs()).to_path(TOLERANCE))
    } else if is_named(figure, &["polygon", "lines"]) {
        let mut corners = points(&values, figure).ok()?.into_iter();
        let mut path = BezPath::new();
        path.move_to(corners.next()?);
        corners.for_each(|corner| path.line_to(corner));
        if is_named(figure, &["polygon"]) {
            path.close_path();
        }
        Some(path)
    } else if mentions(figure, "round") {
        Some(frame()?.to_rounded_rect(size(2).unwrap_or(SCALE / 8.0)).to_path(TOLERANCE))
    } else if mentions(figure, "rect") {
        Some(frame()?.to_path(TOLERANCE))
    } else if mentions(figure, "ellips") {
        let mut path = Ellipse::from_rect(frame()?).to_path(TOLERANCE);
        path.close_path();
        Some(path)
    } else {
        None
    }
}
