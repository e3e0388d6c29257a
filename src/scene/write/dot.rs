//! Graphviz's DOT. It holds the graph, ports included, and leaves the layout to Graphviz.

use super::visible;
use crate::layout::port_slot;
use crate::net::Port;
use crate::scene::figure::Inset;
use crate::scene::{Figure, Look, Node, Rgba, Scene, WireKind};

/// Each net of a figure that has several is a cluster.
pub fn dot(figure: &Figure, look: &Look) -> String {
    let inks = look.inks();
    let [paper, text, wire, border] =
        [inks.paper, inks.text, inks.wire, inks.border].map(|ink| ink.digits());
    let font = format!("fontname=\"DejaVu Sans\", fontcolor=\"#{text}\"");
    let mut out = format!(
        "digraph net {{\n  graph [bgcolor=\"#{paper}\", color=\"#{border}\", style=rounded, {font}];\n  \
         node [shape=plain, {font}];\n  edge [dir=both, color=\"#{wire}\", penwidth=1.4, {font}];\n"
    );
    for (index, inset) in figure.nets.iter().enumerate() {
        if figure.nets.len() == 1 {
            out += &statements(inset, "n", "  ");
        } else {
            let (title, body) =
                (escape(&inset.title), statements(inset, &format!("g{index}n"), "    "));
            out += &format!("  subgraph cluster_{index} {{\n    label=<{title} >;\n{body}  }}\n");
        }
    }
    out + "}\n"
}

fn statements(Inset { scene, marks, .. }: &Inset, prefix: &str, indent: &str) -> String {
    let (net, inks, mut out) = (scene.net(), scene.look().inks(), String::new());
    for node in scene.nodes() {
        out += &format!("{indent}{prefix}{} [label=<{}>];\n", node.id.0, table(scene, node));
    }
    for wire in scene.wires() {
        // An edge runs downwards, as the wire does in the scene.
        let mut ports = wire.ports;
        ports.sort_by(|a, b| scene.placement(a.node).at.y.total_cmp(&scene.placement(b.node).at.y));
        let [tail, head] = ports.map(|port| {
            if net.label(port.node).free_name().is_some() {
                return format!("{prefix}{}", port.node.0);
            }
            format!(
                "{prefix}{}:p{}:{}",
                port.node.0,
                port.index,
                if on_top(scene, port) { 'n' } else { 's' }
            )
        });
        let [from, to] = ports.map(|port| if net.is_principal(port) { "inv" } else { "none" });
        let coloured = |ink: Rgba, style| format!(", color=\"#{}\", {style}", ink.digits());
        let style = match scene.wire_kind(wire, marks) {
            WireKind::Plain => String::new(),
            WireKind::Bundle => format!(", color=\"#{0}:invis:#{0}\"", inks.wire.digits()),
            WireKind::Active => coloured(inks.active, "penwidth=3"),
            WireKind::Waiting => coloured(inks.active, "style=dashed"),
            WireKind::Stuck => coloured(inks.problem, "style=dashed, label=\" stuck\""),
            WireKind::Vicious => coloured(inks.problem, "style=dashed"),
        };
        out += &format!("{indent}{tail} -> {head} [arrowtail={from}, arrowhead={to}{style}];\n");
    }
    out
}

fn on_top(scene: &Scene, port: Port) -> bool {
    let faces_down = scene.placement(port.node).facing().y > 0.5;
    port_slot(scene.net(), port).is_some() == faces_down
}

/// The name is port `p0`, and each other port is a numbered cell in the row on the far side.
fn table(scene: &Scene, node: &Node) -> String {
    let (net, label) = (scene.net(), scene.net().label(node.id));
    let far: Vec<_> = net.ports(node.id).filter(|port| port_slot(net, *port).is_some()).collect();
    let cell = |(number, port): (u32, &Port)| {
        format!("<td port=\"p{}\"><font point-size=\"8\">{number}</font></td>", port.index)
    };
    let own = if far.len() < net.ports(node.id).len() { " port=\"p0\"" } else { "" };
    let (span, text) = (far.len().max(1), escape(&label.to_string()));
    let mut rows = vec![format!("<tr><td{own} colspan=\"{span}\" width=\"34\">{text}</td></tr>")];
    if let Some(first) = far.first() {
        let row = format!("<tr>{}</tr>", (1..).zip(&far).map(cell).collect::<String>());
        rows.insert(usize::from(!on_top(scene, *first)), row);
    }
    let (ink, fill) = (node.ink.digits(), scene.look().fill(label, node.ink).digits());
    format!(
        "<table style=\"rounded\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\" color=\"#{ink}\" bgcolor=\"#{fill}\">{}</table>",
        rows.concat()
    )
}

/// Graphviz reads backslashes even in an HTML-like label.
fn escape(text: &str) -> String {
    let text: String = text.chars().map(visible).collect();
    quick_xml::escape::partial_escape(&text).replace('\\', "\\\\").replace(']', "&#93;")
}
