//! How the map draws a symbol and an arrow.

use egui::epaint::{CubicBezierShape, TextShape};
use egui::{Color32, FontId, Pos2, Shape, Stroke, Vec2};
use egui_graphs::{DisplayEdge, DisplayNode, DrawContext, EdgeProps, Node, NodeProps};
use petgraph::Directed;
use petgraph::stable_graph::DefaultIx;

use crate::gui::theme::{body, bold, colours};
use crate::net::Name;
use crate::program::Origin;

const RADIUS: f32 = 28.0;

/// How near to an arrow the pointer counts as on it.
const REACH: f32 = 6.0;

#[derive(Clone)]
pub struct Symbol {
    pub name: Name,
    pub colour: Color32,
}

#[derive(Clone)]
pub struct Creation {
    /// The first rule that does it.
    pub rule: Origin,
    pub title: String,
}

#[derive(Clone)]
pub struct SymbolShape(NodeProps<Symbol>);

#[derive(Clone)]
pub struct CreationShape(Creation);

type SymbolNode = Node<Symbol, Creation, Directed, DefaultIx, SymbolShape>;

impl From<NodeProps<Symbol>> for SymbolShape {
    fn from(props: NodeProps<Symbol>) -> Self {
        Self(props)
    }
}

impl From<EdgeProps<Creation>> for CreationShape {
    fn from(props: EdgeProps<Creation>) -> Self {
        Self(props.payload)
    }
}

impl DisplayNode<Symbol, Creation, Directed, DefaultIx> for SymbolShape {
    fn closest_boundary_point(&self, direction: Vec2) -> Pos2 {
        self.0.location() + direction.normalized() * RADIUS
    }

    fn shapes(&mut self, draw: &DrawContext) -> Vec<Shape> {
        let (colours, Symbol { name, colour }) = (colours(draw.ctx), &self.0.payload);
        let (centre, zoom) = (draw.meta.canvas_to_screen_pos(self.0.location()), draw.meta.zoom);
        let fill = colours.canvas.lerp_to_gamma(*colour, if self.0.hovered { 0.35 } else { 0.16 });
        let size = (78.0 / name.chars().count() as f32).clamp(9.0, 14.0) * zoom;
        let mut shapes = vec![
            Shape::circle_filled(centre, RADIUS * zoom, fill),
            Shape::circle_stroke(centre, RADIUS * zoom, (2.0 * zoom.min(1.0), *colour)),
        ];
        if size >= 5.0 || self.0.hovered {
            shapes.push(text(draw, centre, name, bold(size.round().clamp(7.0, 60.0))).into());
        }
        shapes
    }

    fn update(&mut self, props: &NodeProps<Symbol>) {
        self.0 = props.clone();
    }

    fn is_inside(&self, at: Pos2) -> bool {
        at.distance(self.0.location()) <= RADIUS
    }
}

impl DisplayEdge<Symbol, Creation, Directed, DefaultIx, SymbolShape> for CreationShape {
    fn shapes(&mut self, from: &SymbolNode, to: &SymbolNode, draw: &DrawContext) -> Vec<Shape> {
        let (colours, zoom) = (colours(draw.ctx), draw.meta.zoom);
        let pointer = draw.ctx.pointer_hover_pos().map(|at| draw.meta.screen_to_canvas_pos(at));
        let is_hovered = pointer.is_some_and(|at| self.is_inside(from, to, at));
        let is_lit = is_hovered || from.hovered() || to.hovered();
        let own = from.payload().colour;
        let colour = if is_lit { own } else { colours.canvas.lerp_to_gamma(own, 0.6) };
        let points = curve(from, to).map(|at| draw.meta.canvas_to_screen_pos(at));
        let along = (points[3] - points[2]).normalized() * 10.0 * zoom;
        let (tip, base) = (points[3], points[3] - along);
        let stroke = Stroke::new(if is_lit { 2.4 } else { 1.5 } * zoom.clamp(0.5, 1.5), colour);
        let line = [points[0], points[1], points[2], base];
        let line = CubicBezierShape::from_points_stroke(line, false, Color32::TRANSPARENT, stroke);
        let head = vec![tip, base + along.rot90() * 0.45, base - along.rot90() * 0.45];
        let mut shapes =
            vec![line.clone().into(), Shape::convex_polygon(head, colour, Stroke::NONE)];
        if is_hovered {
            let title =
                text(draw, line.sample(0.5) - Vec2::new(0.0, 16.0), &self.0.title, body(13.0));
            shapes.push(Shape::rect_filled(
                title.visual_bounding_rect().expand(5.0),
                5,
                colours.accent_soft,
            ));
            shapes.push(title.into());
        }
        shapes
    }

    fn update(&mut self, _: &EdgeProps<Creation>) {}

    fn is_inside(&self, from: &SymbolNode, to: &SymbolNode, at: Pos2) -> bool {
        use kurbo::ParamCurveNearest;
        let point = |at: Pos2| kurbo::Point::new(at.x.into(), at.y.into());
        let [a, b, c, d] = curve(from, to).map(point);
        kurbo::CubicBez::new(a, b, c, d).nearest(point(at), 0.5).distance_sq.sqrt() <= REACH.into()
    }

    fn extra_bounds(&self, from: &SymbolNode, to: &SymbolNode) -> Option<(Pos2, Pos2)> {
        let bounds = egui::Rect::from_points(&curve(from, to));
        Some((bounds.min, bounds.max))
    }
}

/// An arrow bows to its left, so that the one coming back is distinct. A loop points outward.
pub fn curve(from: &SymbolNode, to: &SymbolNode) -> [Pos2; 4] {
    let (start, end) = (from.location(), to.location());
    let (leaving, arriving, length) = if from.id() == to.id() {
        let outward = start.to_vec2().angle();
        (outward - 0.5, outward + 0.5, 44.0)
    } else {
        let angle = (end - start).angle();
        (
            angle - 0.22,
            angle + std::f32::consts::PI + 0.22,
            (start.distance(end) - 2.0 * RADIUS).max(12.0) / 3.0,
        )
    };
    let (leaving, arriving) = (Vec2::angled(leaving), Vec2::angled(arriving));
    [
        start + leaving * RADIUS,
        start + leaving * (RADIUS + length),
        end + arriving * (RADIUS + length),
        end + arriving * (RADIUS + 1.0),
    ]
}

fn text(draw: &DrawContext, centre: Pos2, text: &str, font: FontId) -> TextShape {
    let colour = colours(draw.ctx).text;
    let galley = draw.painter.layout_no_wrap(text.into(), font, colour);
    TextShape::new(centre - galley.size() / 2.0, galley, colour)
}
