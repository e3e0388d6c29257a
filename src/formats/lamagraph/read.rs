//! Lamagraph's JSON to a document.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Agent, AgentPort, File, integer};
use crate::document::{BranchSpans, Document, ItemKind, NetDefinition, SourceMap, Span, Spans};
use crate::formats::wiring::{self, Wire};
use crate::formats::{Note, Parsed, ReadError, counted, span_within};
use crate::net::{FreshNames, Label, Name, Net, NodeId, Port, Positions};

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    let file: File = serde_json::from_str(text).map_err(|error| not_a_net(text, &error))?;
    let place = |value: &str| span_within(text, value).unwrap_or_default();
    let (mut net, mut nodes, mut notes) = (Net::new(), Vec::new(), Vec::new());
    let (mut agents, mut ports) = (FxHashSet::default(), FxHashMap::default());
    for agent in &file.agents {
        let arity = agent.auxiliary_ports.len();
        let symbol = || Label::Symbol(agent.label.as_ref().into());
        let id =
            net.add(integer(&agent.label, arity).map_or_else(symbol, Label::Int), arity as u32 + 1);
        nodes.push(place(&agent.label));
        if !agents.insert(&*agent.id) {
            let help = "give each agent an id of its own";
            return Err(ReadError::at(place(&agent.id), "this id is already taken", help));
        }
        for (port, written) in ports_of(id, agent) {
            if ports.insert((&*agent.id, &*written.id), port).is_some() {
                let help = "give each port of an agent an id of its own";
                return Err(ReadError::at(place(&written.id), "this id is already taken", help));
            }
        }
    }
    let end = |agent: &str, port: &str| match ports.get(&(agent, port)) {
        Some(found) => Ok(*found),
        None if agents.contains(agent) => {
            let help = "an edge names a port by its `id`";
            Err(ReadError::at(place(port), format!("`{agent}` has no port `{port}`"), help))
        }
        None => {
            let help = "an edge names an agent by its `id`";
            Err(ReadError::at(place(agent), format!("no agent has the id `{agent}`"), help))
        }
    };
    let mut wires = Vec::new();
    for edge in &file.edges {
        let ends = [end(&edge.source, &edge.source_port)?, end(&edge.target, &edge.target_port)?];
        let span = place(&edge.source);
        if edge.active_pair == Some(true) && ends.iter().any(|end| end.index != 0) {
            let message = "this edge is marked as an active pair, but its ports say otherwise";
            notes.push(Note::at(span, format!("{message}; the ports were followed")));
        }
        wires.push(Wire { ends, bends: Vec::new(), span });
    }
    let mut drawing = wiring::draw(net, Positions::default(), wires, &mut notes);
    add_free_ports(std::sync::Arc::make_mut(&mut drawing.net), &file, &mut notes);

    let mut map = SourceMap::default();
    let branches = vec![BranchSpans { nodes, ..BranchSpans::default() }];
    map.push_absolute(Span::from(0..text.len()), Spans { branches, ..Spans::default() });
    let net = ItemKind::Net(NetDefinition { drawing, ..NetDefinition::default() });
    Ok(Parsed { document: Document::new([net.into()], Default::default(), None), map, notes })
}

fn ports_of<'a>(id: NodeId, agent: &'a Agent) -> impl Iterator<Item = (Port, &'a AgentPort<'a>)> {
    let ports = [&agent.principal_port].into_iter().chain(&agent.auxiliary_ports);
    (0..).map(move |index| id.port(index)).zip(ports)
}

fn add_free_ports(net: &mut Net, file: &File, notes: &mut Vec<Note>) {
    let mut taken: FxHashSet<Name> = net.free_ports().map(|(_, name)| name.clone()).collect();
    let (mut loose, mut unused_labels) = (Vec::new(), 0);
    for (port, written) in (0..).map(NodeId).zip(&file.agents).flat_map(|(id, it)| ports_of(id, it))
    {
        let label = written.label.as_deref().filter(|label| !label.is_empty()).map(Name::from);
        let is_loose = net.peer(port).is_none();
        let name = label.clone().filter(|label| is_loose && taken.insert(label.clone()));
        unused_labels += usize::from(label != name);
        loose.extend(is_loose.then_some((port, name)));
    }
    let integers = net.nodes().filter(|id| matches!(net.label(*id), Label::Int(_))).count();
    let unnamed = loose.iter().filter(|(_, name)| name.is_none()).count();
    for (count, noun, what) in [
        (integers, "label", "taken for an integer"),
        (unnamed, "port", "without an edge made free and named"),
        (unused_labels, "port label", "left out, since only a free port keeps its label"),
    ] {
        notes.extend((count > 0).then(|| Note::new(format!("{} {what}", counted(count, noun)))));
    }
    let mut fresh = FreshNames::avoiding(taken);
    for (port, name) in loose {
        let free = net.add_free(name.unwrap_or_else(|| fresh.fresh()));
        net.connect(port, free.principal());
    }
}

fn not_a_net(text: &str, error: &serde_json::Error) -> ReadError {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let at = text.floor_char_boundary(at);
    let message = error.to_string();
    let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
    let what = if error.is_data() { "a Lamagraph net" } else { "well-formed JSON" };
    let help = "a net is an object with a list of `agents` and a list of `edges`";
    ReadError::at((at..at).into(), format!("this is not {what}: {reason}"), help)
}
