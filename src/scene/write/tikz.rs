//! TikZ for a person to edit: agents are named nodes, ports are placed from their agents, and
//! wires run between ports, so that moving an agent takes its wires along.

use kurbo::{BezPath, PathEl, PathSeg, Point, Vec2};

use super::latex::escape;
use super::number;
use crate::layout::RADIUS;
use crate::net::{Label, Port};
use crate::scene::figure::Inset;
use crate::scene::paint::badge;
use crate::scene::shape::subpaths;
use crate::scene::{Figure, Font, Form, Look, Node, Palette, Rgba, Scene, Shape, Text, WireKind};

/// One unit of the scene, in millimetres and in TeX's points.
const MM: f64 = 0.2;
const PT: f64 = MM * 72.27 / 25.4;

/// Opens two boxes round a picture that may be larger than the page.
const SHRINK: &str = r"% These two boxes shrink the picture if it does not fit the page.
\noindent\resizebox{!}{\ifdim\height>0.9\textheight 0.9\textheight\else\height\fi}{%
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
";

const STYLES: &str = r"\begin{tikzpicture}[x=0.2mm, y=0.2mm, transform shape, line cap=round, line join=round,
  every node/.style={inner sep=0pt, text=ptext},
  agent/.style 2 args={draw=#1, fill=#2, line width=0.9pt},
  round/.style={circle, minimum size=9.6mm},
  box/.style n args={3}{minimum width=#1mm, minimum height=#2mm, rounded corners=#3mm},
  wire/.style={draw=pwire, line width=1pt},
  bundle/.style={wire, double=ppaper, double distance=1.2pt},
  active/.style={draw=pactive, line width=1.9pt, preaction={draw=pactive, opacity=0.18, line width=7pt}},
  waiting/.style={draw=pactive, line width=1.3pt, dashed},
  stuck/.style={draw=pproblem, line width=1.3pt, dashed},
  principal/.pic={\fill (5,0) -- (-5.6,6.2) -- (-5.6,-6.2) -- cycle;},
  first/.pic={\filldraw[line width=0.8pt] circle[radius=3.4];},
  auxiliary/.pic={\draw[fill=ppaper, line width=0.8pt] circle[radius=3.4];}]
  % \sized{points}{text} sets a label. \glyph gives pdfLaTeX a number for a letter that it lacks.
  \def\sized#1#2{\makebox[0pt]{\fontsize{#1}{#1}\selectfont#2}}
  \def\glyph#1#2{\ifdefined\Umathcode#1\else\texttt{\tiny U+#2}\fi}
";

/// One `tikzpicture`, to `\input`. It needs no library.
pub fn tikz(figure: &Figure, look: &Look) -> String {
    let mut writer = Writer { out: String::new(), colours: Vec::new() };
    let inks = look.inks();
    let named = [
        ("paper", inks.paper),
        ("text", inks.text),
        ("wire", inks.wire),
        ("active", inks.active),
        ("problem", inks.problem),
    ];
    writer.colours.extend(named.map(|(name, colour)| (format!("p{name}"), colour.digits())));
    if look.palette() == Palette::Dark {
        writer.shape(&Form::Rounded(super::page(figure).to_rounded_rect(0.0)).filled(inks.paper));
    }
    let mut done = 0;
    for (index, inset) in figure.nets.iter().enumerate() {
        figure.shapes[done..inset.shapes.start].iter().for_each(|shape| writer.shape(shape));
        let prefix = if figure.nets.len() == 1 { "n".to_owned() } else { format!("g{index}n") };
        writer.net(inset, &prefix);
        done = inset.shapes.end;
    }
    figure.shapes[done..].iter().for_each(|shape| writer.shape(shape));
    let define = |(name, digits): &(String, String)| {
        format!("  \\definecolor{{{name}}}{{HTML}}{{{digits}}}\n")
    };
    let colours: String = writer.colours.iter().map(define).collect();
    let mut picture = format!("{STYLES}{colours}{}\\end{{tikzpicture}}", writer.out);
    if figure.bounds.width() * MM > 115.0 || figure.bounds.height() * MM > 170.0 {
        picture = format!("{SHRINK}{picture}}}}}");
    }
    format!("% Needs \\usepackage{{tikz}}.\n{picture}\n")
}

struct Writer {
    out: String,
    /// Each name with its hexadecimal digits.
    colours: Vec<(String, String)>,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.out += &format!("  {line}\n");
    }

    fn colour(&mut self, colour: Rgba) -> String {
        let digits = colour.digits();
        let index = self.colours.iter().position(|known| known.1 == digits).unwrap_or_else(|| {
            self.colours.push((format!("p{}", self.colours.len() - 4), digits));
            self.colours.len() - 1
        });
        self.colours[index].0.clone()
    }

    fn net(&mut self, Inset { scene, marks, shift, .. }: &Inset, prefix: &str) {
        let net = scene.net();
        let name = |port: Port| format!("({prefix}{}-{})", port.node.0, port.index);
        self.line("% Agents, each with its ports");
        for node in scene.nodes() {
            let own = format!("({prefix}{})", node.id.0);
            self.node(scene, node, &own, *shift);
            let place = |port| {
                format!(
                    " +{} coordinate {}",
                    pair(scene.port(port).at - node.placement.at),
                    name(port)
                )
            };
            self.line(&format!(
                "  \\path {own}{};",
                net.ports(node.id).map(place).collect::<String>()
            ));
        }
        self.line("% Wires");
        let mut badges = Vec::new();
        for wire in scene.wires() {
            let (path, kind) = (scene.path(wire), scene.wire_kind(wire, marks));
            let style = match kind {
                WireKind::Plain => "wire",
                WireKind::Bundle => "bundle",
                WireKind::Active => "active",
                WireKind::Waiting => "waiting",
                WireKind::Stuck | WireKind::Vicious => "stuck",
            };
            let [from, to] = wire.ports.map(name);
            self.line(&format!("\\draw[{style}] {from}{};", curves(&path, *shift, Some(&to))));
            let inks = scene.look().inks();
            let at = scene.badge(wire, kind, &path);
            badges.extend(
                at.into_iter().flat_map(|at| badge(at + *shift, kind, inks.problem, inks.paper)),
            );
        }
        self.line("% The marks on ports");
        for (node, port) in
            scene.nodes().iter().flat_map(|node| net.ports(node.id).map(move |port| (node, port)))
        {
            let (ink, at) = (self.colour(node.ink), name(port));
            if net.is_principal(port) {
                let angle = number(-scene.port(port).out.atan2().to_degrees());
                self.line(&format!("\\pic[{ink}, rotate={angle}] at {at} {{principal}};"));
            } else if scene.has_dot(port) {
                let mark = if scene.is_flagged(port) { "first" } else { "auxiliary" };
                self.line(&format!("\\pic[{ink}] at {at} {{{mark}}};"));
            }
        }
        badges.iter().for_each(|shape| self.shape(shape));
    }

    fn node(&mut self, scene: &Scene, node: &Node, name: &str, shift: Vec2) {
        let (label, text) = (scene.net().label(node.id), scene.label(node));
        let (ink, fill) = (self.colour(node.ink), self.colour(scene.look().fill(label, node.ink)));
        let dashed = if matches!(label, Label::Any { .. }) { ", dashed" } else { "" };
        let (style, at) =
            (format!("agent={{{ink}}}{{{fill}}}{dashed}"), point(node.placement.at + shift));

        let outline = match scene.body(node).form() {
            Form::Circle(circle) if circle.radius == RADIUS => "round".to_owned(),
            Form::Rounded(rect) => {
                let [width, height, radius] = [rect.width(), rect.height(), rect.radii().top_left]
                    .map(|length| number(length * MM));
                format!("box={{{width}}}{{{height}}}{{{radius}}}")
            }
            form => {
                self.line(&format!("\\coordinate {name} at {at};"));
                let closed = form.closed_part();
                for part in closed.iter().filter(|part| !part.is_empty()) {
                    self.line(&format!("  \\fill[{fill}, shift={{{name}}}] {};", outline(part)));
                }
                let unfilled = if closed.is_some() { ", fill=none" } else { "" };
                self.line(&format!(
                    "  \\path[{style}{unfilled}, shift={{{name}}}] {};",
                    outline(&form)
                ));
                let (colour, at) = (self.colour(text.colour), point(text.at));
                return self.line(&format!(
                    "  \\path {name} +{at} node[text={colour}] {{{}}};",
                    sized(&text)
                ));
            }
        };
        self.line(&format!("\\node[{style}, {outline}] {name} at {at} {{{}}};", sized(&text)));
    }

    /// What is not part of a net: arrows, titles and frames.
    fn shape(&mut self, shape: &Shape) {
        let line = match shape {
            Shape::Text(text) => {
                let (colour, at) = (self.colour(text.colour), point(text.at));
                format!("\\node[text={colour}] at {at} {{{}}};", sized(text))
            }
            Shape::Drawn { form, fill, stroke } => {
                let fill = fill.map(|colour| format!("fill={}", self.colour(colour)));
                let stroke = stroke.map(|pen| {
                    format!(
                        "draw={}, line width={}pt",
                        self.colour(pen.colour),
                        number(pen.width * PT)
                    )
                });
                let style: Vec<_> = fill.into_iter().chain(stroke).collect();
                format!("\\path[{}] {};", style.join(", "), outline(form))
            }
        };
        self.line(&line);
    }
}

/// In TikZ, y grows upwards.
fn pair(by: Vec2) -> String {
    let [x, y] = [by.x, -by.y].map(|length| number((length * 10.0).round() / 10.0));
    format!("({x},{y})")
}

fn point(at: Point) -> String {
    pair(at.to_vec2())
}

fn outline(form: &Form) -> String {
    match form {
        Form::Circle(circle) => {
            format!("{} circle[radius={}]", point(circle.center), number(circle.radius))
        }
        Form::Rounded(rect) => {
            let (radius, corner) = (number(rect.radii().top_left * MM), point(rect.origin()));
            format!(
                "[rounded corners={radius}mm] {corner} rectangle +{}",
                pair(rect.rect().size().to_vec2())
            )
        }
        Form::Path(path) => {
            let part = |elements: &[PathEl]| {
                let start = point(elements[0].end_point().unwrap_or_default());
                let cycle =
                    if elements.last() == Some(&PathEl::ClosePath) { " -- cycle" } else { "" };
                format!(
                    "{start}{}{cycle}",
                    curves(&elements.iter().copied().collect(), Vec2::ZERO, None)
                )
            };
            subpaths(path).map(part).collect::<Vec<_>>().join(" ")
        }
    }
}

/// All of a path but its start, with `end` for its last point. Controls are relative to their ends.
fn curves(path: &BezPath, shift: Vec2, end: Option<&str>) -> String {
    let count = path.segments().count();
    let segment = |(index, segment): (usize, PathSeg)| {
        let curve = segment.to_cubic();
        let to = end
            .filter(|_| index + 1 == count)
            .map_or_else(|| point(curve.p3 + shift), str::to_owned);
        if matches!(segment, PathSeg::Line(_)) {
            return format!(" -- {to}");
        }
        format!(
            " .. controls +{} and +{} .. {to}",
            pair(curve.p1 - curve.p0),
            pair(curve.p2 - curve.p3)
        )
    };
    path.segments().enumerate().map(segment).collect()
}

fn sized(text: &Text) -> String {
    let font = match text.font {
        Font::Plain => "\\sffamily",
        Font::Bold => "\\sffamily\\bfseries",
        Font::Mono => "\\ttfamily",
    };
    // TeX's fonts are narrower than the one that the size was chosen for.
    format!(
        "\\sized{{{}}}{{{font} {}}}",
        (text.size * PT * 1.12).round().max(5.0),
        escape(&text.text)
    )
}
